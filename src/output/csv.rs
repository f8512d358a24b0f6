//! CSV that spreadsheets read as data, never as formulas.

use holdshort_framework::{Clock, Flight};
use indexmap::IndexSet;

use super::plan::{Plan, entrance_of, in_words};
use crate::lists::CLOCK_COLUMN;

/// Rows of cells as CSV. A cell that a spreadsheet would run gets an apostrophe in front.
pub fn write<R: IntoIterator<Item: AsRef<str>>>(rows: impl IntoIterator<Item = R>) -> String {
    let mut writer = csv::WriterBuilder::new().flexible(true).from_writer(Vec::new());
    for row in rows {
        let cells = row.into_iter().map(|cell| match cell.as_ref() {
            cell if cell.trim_start().starts_with(['=', '+', '-', '@'])
                && !cell.parse::<f64>().is_ok_and(f64::is_finite) =>
            {
                format!("'{cell}")
            }
            cell => cell.to_owned(),
        });
        writer.write_record(cells).expect("writing to memory cannot fail");
    }
    String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned()
}

pub fn plan(plan: &Plan) -> String {
    let is_used = |column: usize| match column {
        8 | 9 => plan.stand_waiting().is_some(),
        10 | 11 => plan.problem.layout().has_runways(),
        _ => true,
    };
    let header = [
        "order",
        "id",
        "takeoff",
        "entrance",
        "ready",
        "delay",
        "gained",
        "reason",
        "tsat",
        "stand_wait",
        "movement",
        "runway",
    ];
    let rows = plan.rows().zip(1..).map(|((departure, line), place): (_, usize)| {
        [
            place.to_string(),
            departure.id.clone(),
            plan.time(departure.takeoff),
            entrance_of(departure),
            plan.time(line.flight.ready()),
            line.delay.to_string(),
            line.gained.to_string(),
            in_words(&line.hold),
            plan.start_up_in_words(line),
            line.stand_wait().map(|seconds| seconds.to_string()).unwrap_or_default(),
            departure.operation.to_string(),
            departure.runway.clone().unwrap_or_default(),
        ]
    });
    write(
        [header.map(String::from)]
            .into_iter()
            .chain(rows)
            .map(|row| row.into_iter().enumerate().filter_map(|(column, cell)| is_used(column).then_some(cell))),
    )
}

/// A flight list that `solve` reads back as the same flights, with times in seconds. Empty columns are left out.
pub fn flights(flights: &[Flight]) -> String {
    list(flights, None)
}

/// The same with times of day, which are easier to edit, if those cannot be misread.
pub fn flights_to_edit(flights: &[Flight], clock: &dyn Clock) -> String {
    let of_flight = |it: &Flight| [Some(it.ready()), it.ctot(), it.earliest(), it.latest(), it.departed()];
    let times = flights.iter().flat_map(of_flight).flatten();
    let is_short = times.clone().max().zip(times.clone().min()).is_some_and(|(last, first)| last - first < 11 * 3600);
    let is_of_first_day =
        |time| (1..86_400).contains(&time) && clock.write(time).chars().all(|c| c.is_ascii_digit() || c == ':');
    let is_plain = clock.counts_from_midnight() && is_short && times.into_iter().all(is_of_first_day);
    list(flights, is_plain.then_some(clock))
}

fn list(flights: &[Flight], clock: Option<&dyn Clock>) -> String {
    type Number = fn(&Flight) -> Option<i64>;
    let numbers: [(&str, Number); 6] = [
        ("ready", |flight| Some(flight.ready())),
        ("ctot", Flight::ctot),
        ("earliest", Flight::earliest),
        ("latest", Flight::latest),
        ("takeoff", Flight::departed),
        ("weight", |flight| Some(flight.weight().into()).filter(|&weight| weight != 1)),
    ];
    let is_typed = |name: &str| {
        name.eq_ignore_ascii_case("id") || numbers.iter().any(|(typed, _)| name.eq_ignore_ascii_case(typed))
    };
    let is_needless = |name: &str| is_typed(name) || (clock.is_some() && name == CLOCK_COLUMN);
    let written =
        |name: &str, number: i64| clock.filter(|_| name != "weight").map_or(number.to_string(), |it| it.write(number));
    let texts: IndexSet<&str> =
        flights.iter().flat_map(Flight::columns).map(|(name, _)| name).filter(|name| !is_needless(name)).collect();
    let used = numbers
        .iter()
        .filter(|(name, number)| *name == "ready" || flights.iter().any(|flight| number(flight).is_some()));
    let used: Vec<_> = used.collect();
    let header = ["id"].into_iter().chain(used.iter().map(|(name, _)| *name)).chain(texts.iter().copied());
    let header = header.map(|name| if name == "exot" && clock.is_some() { "exot (s)" } else { name });
    let rows = flights.iter().map(|flight| {
        let numbers =
            used.iter().map(|(name, number)| number(flight).map(|number| written(name, number)).unwrap_or_default());
        [flight.id().to_owned()]
            .into_iter()
            .chain(numbers)
            .chain(texts.iter().map(|name| flight.get(name).to_owned()))
            .collect()
    });
    write([header.map(str::to_owned).collect::<Vec<String>>()].into_iter().chain(rows))
}
