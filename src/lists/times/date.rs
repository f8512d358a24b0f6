//! Dates in their usual spellings, and whether the day, the month or the year comes first.

use holdshort_framework::{Error, Result};
use jiff::civil::Date;
use jiff::fmt::strtime::BrokenDownTime;

use crate::lists::text::{bad, is_digits};

const EPOCH: Date = jiff::civil::date(1970, 1, 1);
/// Stand in for a year that a list does not give.
pub const LEAP_YEAR: i16 = 1904;
const COMMON_YEAR: i16 = 1906;
/// Days from the spreadsheets' zero to 1970.
pub const SERIAL_EPOCH: i64 = 25_569;
/// The spreadsheets' numbers for the days from 1954 to 2119.
pub const SERIALS: std::ops::Range<f64> = 20_000.0..80_000.0;

/// `{}` stands for the year, which has four digits or two.
const CERTAIN: &[&str] = &[
    "%Y-%m-%d",
    "%Y/%m/%d",
    "%Y.%m.%d",
    "%Y-%b-%d",
    "%Y-%B-%d",
    "%d %b {}",
    "%d-%b-{}",
    "%d/%b/{}",
    "%d%b{}",
    "%d %B {}",
    "%b %d, {}",
    "%B %d, {}",
    "%b %d {}",
    "%B %d {}",
    "%a, %d %b {}",
    "%a %d %b {}",
    "%A, %B %d, {}",
    "%A, %d %B {}",
];
const WITHOUT_YEAR: &[&str] = &["%d%b", "%d %b", "%d-%b", "%d %B", "%b %d", "%B %d", "%d.%m."];

#[derive(Clone, Copy, PartialEq)]
pub enum Order {
    Dmy,
    Mdy,
    Ymd,
    /// Dates with dots have the day first, unless the user or a header states one of these.
    StatedMdy,
    StatedYmd,
}

impl Order {
    /// The patterns with marks between the parts, and the one of six digits.
    fn patterns(self) -> (&'static [&'static str], &'static str) {
        match self {
            Self::Dmy => (&["%d.%m.{}", "%d/%m/{}", "%d-%m-{}"], "%d%m%y"),
            Self::Mdy => (&["%d.%m.{}", "%m/%d/{}", "%m-%d-{}"], "%m%d%y"),
            Self::Ymd => (&["%d.%m.{}", "%y/%m/%d", "%y-%m-%d"], "%y%m%d"),
            Self::StatedMdy => (&["%m.%d.{}", "%m/%d/{}", "%m-%d-{}"], "%m%d%y"),
            Self::StatedYmd => (&["%y.%m.%d", "%y/%m/%d", "%y-%m-%d"], "%y%m%d"),
        }
    }
}

/// A date, or as much of it as a cell gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Day {
    /// Days since 1970.
    Known(i64),
    /// Without a year, and perhaps without a month.
    Partial { month: Option<i8>, day: i8 },
}

impl Day {
    /// The day that fits and is nearest to `near`, both since 1970.
    pub fn nearest(self, near: i64) -> Option<i64> {
        let (month, day) = match self {
            Self::Known(day) => return Some(day),
            Self::Partial { month, day } => (month, day),
        };
        let fits = |date: Date| date.day() == day && month.is_none_or(|month| date.month() == month);
        let around = (0..=183).flat_map(|apart| [near + apart, near - apart]);
        around.into_iter().find(|&number| date_of(number).is_some_and(fits))
    }
}

/// The day, and the pattern that writes a date the same way.
pub fn read(text: &str, order: Order) -> Option<(Day, String)> {
    let whole = |pattern: &str, text: &str| {
        // `%Y` takes a short year too, which would read 11/07/13 as a day in the year 11.
        let date = Date::strptime(pattern, text).ok().filter(|date| date.year() >= 1899)?;
        Some((Day::Known(day_of(date)), pattern.to_owned()))
    };
    if let Some(digits) = date_of_flight(text) {
        return whole("%y%m%d", digits).map(|(day, _)| (day, "%Y-%m-%d".into()));
    }
    if is_digits(text) {
        return match text.len() {
            1 | 2 => text
                .parse()
                .ok()
                .filter(|day| (1..=31).contains(day))
                .map(|day| (Day::Partial { month: None, day }, "%d".into())),
            5 => text
                .parse()
                .ok()
                .filter(|&serial: &i64| SERIALS.contains(&(serial as f64)))
                .map(|serial| (Day::Known(serial - SERIAL_EPOCH), "%Y-%m-%d".into())),
            6 => whole(order.patterns().1, text),
            8 => whole("%Y%m%d", text).or_else(|| whole(&order.patterns().1.replace("%y", "%Y"), text)),
            _ => None,
        };
    }
    if !text.contains(|c: char| c.is_ascii_digit()) {
        return None;
    }
    let without_year = |pattern: &&str| {
        let parts = BrokenDownTime::parse(pattern, text).ok()?;
        let in_leap_year = Date::new(LEAP_YEAR, parts.month()?, parts.day()?).ok()?;
        Some((Day::Partial { month: parts.month(), day: in_leap_year.day() }, (*pattern).to_owned()))
    };
    let mut patterns =
        CERTAIN.iter().chain(order.patterns().0).flat_map(|it| ["%Y", "%y"].map(|year| it.replace("{}", year)));
    WITHOUT_YEAR.iter().find_map(without_year).or_else(|| patterns.find_map(|pattern| whole(&pattern, text)))
}

/// The six digits of a flight plan's `DOF/240321`, wherever that stands in the text.
pub fn date_of_flight(text: &str) -> Option<&str> {
    text.split_once("DOF/")?.1.get(..6).filter(|digits| is_digits(digits))
}

/// The date in a cell that may hold a time of day too, or a flight plan's other remarks.
pub fn part_of(text: &str) -> &str {
    let with_time = || Some(super::Moment::read(text)?.clock()?.date?.0);
    let of_flight_plan = || text.find("DOF/").filter(|_| date_of_flight(text).is_some()).map(|at| &text[at..at + 10]);
    of_flight_plan().or_else(with_time).unwrap_or(text)
}

pub fn is_date(text: &str) -> bool {
    (3..40).contains(&text.len())
        && [Order::Dmy, Order::Mdy, Order::Ymd].iter().any(|&order| read(text, order).is_some())
}

/// The days since 1970 of a date that is written in full.
pub fn known(text: &str, order: Order) -> Option<i64> {
    match read(text, order)?.0 {
        Day::Known(day) => Some(day),
        Day::Partial { .. } => None,
    }
}

pub fn no_date() -> Error {
    bad("not a date that exists", "correct it, or give its pattern, as with `--time-format \"%d/%m/%Y %H:%M\"`")
}

pub fn day_of(date: Date) -> i64 {
    date.duration_since(EPOCH).as_hours() / 24
}

fn date_of(day: i64) -> Option<Date> {
    EPOCH.checked_add(jiff::SignedDuration::from_hours(day.clamp(-1 << 30, 1 << 30) * 24)).ok()
}

pub fn write(day: i64, pattern: &str) -> String {
    date_of(day).map_or_else(|| format!("day {day}"), |date| date.strftime(pattern).to_string())
}

/// The order that a header or a format spells out, as in `Date (MM/DD/YYYY)`.
pub fn stated_order(text: &str) -> Option<Order> {
    let letters: String = text.to_lowercase().chars().filter(char::is_ascii_alphabetic).collect();
    let forms =
        [(["ddmmy", "dmy"], Order::Dmy), (["mmddy", "mdy"], Order::StatedMdy), (["yymmdd", "ymd"], Order::StatedYmd)];
    let spelt = forms.into_iter().find(|(forms, _)| forms.iter().any(|form| letters.contains(form)));
    spelt.map(|(_, order)| order).or(["dof", "dateofflight"].contains(&&*letters).then_some(Order::Ymd))
}

/// The order under which most of `dates` exist. Where several do, they must give the same days between the dates.
pub fn settle_order(dates: &[&str]) -> Result<Order> {
    /// Six digits fit several orders far more often, and then the one that keeps the list this short is meant.
    const USUAL_DAYS: i64 = 27;
    let has_six_digits = dates.iter().any(|date| date.len() == 6 && is_digits(date));
    let orders = if has_six_digits { &[Order::Ymd, Order::Dmy, Order::Mdy][..] } else { &[Order::Dmy, Order::Mdy] };
    let days_apart = |order| {
        let days: Vec<i64> = dates.iter().filter_map(|date| known(date, order)).collect();
        days.iter().map(|day| day - days[0]).collect::<Vec<i64>>()
    };
    let mut readings: Vec<(Order, Vec<i64>)> = orders.iter().map(|&order| (order, days_apart(order))).collect();
    let most = readings.iter().map(|(_, days)| days.len()).max();
    readings.retain(|(_, days)| Some(days.len()) == most);
    let is_short = |(_, days): &(Order, Vec<i64>)| days.iter().all(|apart| apart.abs() <= USUAL_DAYS);
    if has_six_digits && readings.iter().any(is_short) {
        readings.retain(is_short);
    }
    let (order, days) = &readings[0];
    let Some((rival, _)) = readings.iter().find(|(_, others)| others != days) else { return Ok(*order) };
    let example = dates.iter().find(|date| known(date, *order) != known(date, *rival)).unwrap_or(&"");
    Err(unclear_order(example))
}

pub fn unclear_order(example: &str) -> Error {
    Error::new(format!("in `{example}` either the day or the month could come first, and it matters"))
        .with_remedy("say which, with `--time-format dmy`, `--time-format mdy` or `--time-format ymd`")
}

/// Whether a day lies in the years that [`amid`] makes up, which no list of flights is from.
pub fn is_made_up(day: i64) -> bool {
    date_of(day).is_some_and(|date| date.year() <= COMMON_YEAR + 1)
}

/// A day in the midst of these dates without a year. Its year and month are made up so that they all fit.
pub fn amid(days: &[Day]) -> Option<i64> {
    let partial = days.iter().filter_map(|day| match *day {
        Day::Partial { month, day } => Some((month, day)),
        Day::Known(_) => None,
    });
    let mut partial: Vec<(Option<i8>, i8)> = partial.collect();
    partial.sort_unstable();
    let &(month, last) = partial.last()?;
    let of = |year, month, day| Date::new(year, month, day).ok().map(day_of);
    if let Some(month) = month {
        return of(if partial.contains(&(Some(2), 29)) { LEAP_YEAR } else { COMMON_YEAR }, month, last);
    }
    let runs_into_next_month = partial.windows(2).any(|pair| pair[1].1 - pair[0].1 > 15);
    match last {
        _ if !runs_into_next_month => of(COMMON_YEAR, 7, partial[0].1.midpoint(last)),
        28 => of(COMMON_YEAR, 2, last),
        29 => of(LEAP_YEAR, 2, last),
        30 => of(COMMON_YEAR, 4, last),
        _ => of(COMMON_YEAR, 7, last),
    }
}
