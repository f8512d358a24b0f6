//! The one table of what each content can be used for, and what it puts in doubt if it is left unread.

use super::profile::{Content, Profile, Side};
use super::words::{ARRIVED, NO_SLOT, NOT_FLOWN, ROUTE, SLOT};
use crate::lists::text::{is_digits, says, some_of};

pub struct Meaning {
    /// The field that it could fill.
    pub field: &'static str,
    /// Whether a column is taken for that field where no header is, and no other column could be.
    pub is_sure: fn(&Profile<'_>) -> bool,
    pub doubt: fn(&Profile<'_>, &Circumstances<'_>) -> Option<Doubt>,
}

/// What else a doubt goes by.
pub struct Circumstances<'a> {
    pub profiles: &'a [Profile<'a>],
    pub rows: usize,
    /// The flights' times say on which day each is.
    pub knows_days: bool,
    pub has_runways: bool,
    /// The fields for which `--default` stands in.
    pub defaults: Vec<&'a str>,
}

pub struct Doubt {
    /// What the column seems to hold, and what becomes of that.
    pub cause: String,
    pub remedy: String,
    /// If it is right, the plan has flights that are not on this runway on this day.
    pub crowds: bool,
}

impl Content {
    pub fn meaning(self) -> Meaning {
        let of = |field, is_sure, doubt| Meaning { field, is_sure, doubt };
        match self {
            Self::Movements => of("movement", |_| false, arrivals),
            Self::Weekdays => of("", |_| false, weekdays),
            Self::Dates => of("date", |_| false, several_days),
            Self::DayNumbers => of("", |_| false, several_days),
            Self::Times => of("ready", |_| false, |it, day| several_days(it, day).or_else(|| slots(it, day))),
            Self::Stands => of("stand", |_| true, |_, _| None),
            Self::Runways => of("runway", |_| false, runways),
            Self::Types => of("type", |_| true, |it, day| passed_over(it, day, "wake", "type", "aircraft types")),
            Self::WakeLetters => {
                of("wake", |_| false, |it, day| passed_over(it, day, "wake", "wake", "wake categories"))
            }
            Self::Statuses => of("", |_| false, statuses),
            Self::Airports => of("", |_| false, airports),
            Self::Routes => {
                of("sid", |it| it.says(ROUTE), |it, day| passed_over(it, day, "sid", "sid", "departure routes"))
            }
            Self::FlightNumbers => of("id", |_| false, |_, _| None),
        }
    }
}

fn doubt(cause: String, remedy: String) -> Option<Doubt> {
    Some(Doubt { cause, remedy, crowds: true })
}

fn doubt_of_a_detail(cause: String, remedy: String) -> Option<Doubt> {
    Some(Doubt { cause, remedy, crowds: false })
}

fn some_values(it: &Profile<'_>) -> String {
    some_of(it.values.keys(), 3)
}

fn arrivals(it: &Profile<'_>, day: &Circumstances<'_>) -> Option<Doubt> {
    let (header, [departure, arrival]) = (it.header, it.movements()?);
    let (arrival, maps) =
        (arrival?, departure.map(|value| format!(" --map \"movement:{value}=departure\"")).unwrap_or_default());
    let lands = format!("`--column \"movement={header}\" --map \"movement:{arrival}=arrival\"{maps}` lands them");
    let keeps =
        departure.map(|value| format!("`--where \"{header}={value}\"` keeps the departures, and ")).unwrap_or_default();
    let layout = if day.has_runways { "" } else { "on a layout with runways " };
    doubt("seems to mark arrivals, which are planned as take-offs too".into(), format!("{keeps}{layout}{lands}"))
}

fn weekdays(it: &Profile<'_>, day: &Circumstances<'_>) -> Option<Doubt> {
    let (header, first) = (it.header, it.commonest());
    let is_named = |value: &str| says(value, "daily");
    let one = first.split([',', ' ', '/', ';', '-', '.']).find(|part| !part.is_empty()).unwrap_or(first);
    let one = if is_digits(one) { one.trim_start_matches('0').get(..1).unwrap_or(one) } else { one };
    let daily: String = it
        .values
        .keys()
        .filter(|value| is_named(value) && **value != one)
        .map(|value| format!(" --where \"{header}~{value}\""))
        .collect();
    let varies = it.values.len() > 1 || (it.filled() < day.rows && it.says("mon*"));
    (varies && !day.knows_days).then_some(())?;
    doubt(
        format!("holds days of the week ({}), but all flights are put on one day", some_values(it)),
        format!("`--where \"{header}~{one}\"{daily}` picks one"),
    )
}

fn several_days(it: &Profile<'_>, day: &Circumstances<'_>) -> Option<Doubt> {
    let (header, days) = (it.header, it.dates());
    let remedy = match it.content? {
        _ if days.len() < 2 || day.knows_days => return None,
        Content::DayNumbers => format!("`--where \"{header}={}\"` picks one", days[0]),
        _ => format!("`--column \"date={header}\"` reads it"),
    };
    doubt(
        format!("holds several days ({}), but is unread, so all flights are put on one day", some_of(days, 3)),
        remedy,
    )
}

/// Few flights have a slot, and all have their other times.
fn slots(it: &Profile<'_>, day: &Circumstances<'_>) -> Option<Doubt> {
    (it.says(SLOT) || (2 * it.filled() <= day.rows && it.values.len() < 1000 && !it.says(NO_SLOT))).then_some(())?;
    doubt_of_a_detail(
        "holds times that may be slots, but is unread".into(),
        format!("`--column \"ctot={}\"` reads them", it.header),
    )
}

fn runways(it: &Profile<'_>, day: &Circumstances<'_>) -> Option<Doubt> {
    (it.values.len() > 1 && it.side() != Some(Side::Destination)).then_some(())?;
    let (header, first) = (it.header, it.commonest());
    let reads = format!("`--column \"runway={header}\"` keeps each flight to its own");
    let (outcome, remedy) = match day.has_runways {
        true => ("any flight may use any", reads),
        false => (
            "all flights are planned on one",
            format!("`--where \"{header}={first}\"` picks one, and on a layout with runways {reads}"),
        ),
    };
    doubt(format!("holds several runways ({}), but {outcome}", some_values(it)), remedy)
}

fn passed_over(it: &Profile<'_>, day: &Circumstances<'_>, needed: &str, field: &str, what: &str) -> Option<Doubt> {
    (it.values.len() > 1 && day.defaults.contains(&needed)).then_some(())?;
    doubt_of_a_detail(
        format!("seems to hold {what}, but `--default` stands in for all"),
        format!("`--column \"{field}={}\"` reads them", it.header),
    )
}

fn statuses(it: &Profile<'_>, day: &Circumstances<'_>) -> Option<Doubt> {
    let (header, values) = (it.header, || it.values.keys());
    if let Some(value) =
        values().find(|value| value.len() <= 9 && says(value, NOT_FLOWN) && !says(value, "cnl cnx cxl canx canc"))
    {
        return doubt(
            format!("has the status `{value}`, which may mean cancelled"),
            format!("`--where \"{header}!={value}\"` leaves those out"),
        );
    }
    // A list that knows where its flights come from, or what each does, has other doubts if any.
    let is_told = |other: &Profile<'_>| {
        other.content == Some(Content::Movements)
            || (other.content == Some(Content::Airports) && other.side().is_some())
    };
    let arrived = values().find(|value| says(value, ARRIVED)).filter(|_| !day.profiles.iter().any(is_told))?;
    doubt(
        format!("has the status `{arrived}`, so it may list arrivals, which are planned as take-offs"),
        format!("`--where \"{header}!={arrived}\"` leaves those out"),
    )
}

fn airports(it: &Profile<'_>, day: &Circumstances<'_>) -> Option<Doubt> {
    let all = || day.profiles.iter().filter(|other| other.content == Some(Content::Airports));
    let names_origin =
        |other: &Profile<'_>| other.side() == Some(Side::Origin) || (other.side().is_none() && other.values.len() == 1);
    let count = |code: &str| all().filter_map(|other| other.values.get(code)).sum::<usize>();
    let home = all().map(Profile::commonest).rev().max_by_key(|code| count(code))?;
    let cause = match it.side() {
        Some(Side::Destination) if it.values.len() == 1 && day.rows >= 8 && !all().any(names_origin) => {
            return doubt(
                format!("says that all flights go to {home}, so they may be arrivals, which are planned as take-offs"),
                format!("on a layout with runways `--airport \"{home}\"` lands them"),
            );
        }
        _ if it.values.len() == 1 => return None,
        Some(Side::Origin) => "shows flights from several airports",
        None if !all().any(names_origin) => "holds several airports, from which the flights may come",
        _ => return None,
    };
    let where_to = if it.side().is_none() {
        format!(", `--column \"sid={}\"` takes them for destinations", it.header)
    } else {
        String::new()
    };
    doubt(
        format!("{cause} ({}), but all are planned as take-offs from one", some_values(it)),
        format!("`--airport \"{home}\"` keeps the flights of that one{where_to}"),
    )
}
