//! Taxi times, from the stand to the holding area.

use holdshort_framework::{Result, Seconds};

use super::clock::{Bare, bad};
use super::container::Row;
use super::fields::Field;
use super::moment::Moment;

use super::times::{MINUTES, SECONDS, names_unit};

/// No taxi takes this long.
const LONGEST: Seconds = 4 * 3600;

/// Whether the column's usual number is too great for minutes; `None` if it has no bare numbers.
pub fn looks_like_seconds(field: &Field<'_>, rows: &[&Row]) -> Option<bool> {
    let numbers = rows.iter().filter_map(|row| field.text(row).replace(',', ".").parse::<f64>().ok());
    let (long, short): (Vec<f64>, Vec<f64>) = numbers.partition(|&number| number > 90.0);
    (long.len() + short.len() > 0).then_some(long.len() >= short.len())
}

/// The seconds that a bare number of the column stands for.
pub fn unit(field: &Field<'_>, rows: &[&Row], times: Bare, notes: &mut Vec<String>) -> Seconds {
    let named = names_unit(&field.header, SECONDS).then_some(1).or(names_unit(&field.header, MINUTES).then_some(60));
    match (named, times, looks_like_seconds(field, rows)) {
        (Some(unit), ..) => unit,
        (_, Bare::Seconds, _) | (.., None) => 1,
        (.., Some(are_seconds)) => {
            let (unit, name) = if are_seconds { (1, "seconds") } else { (60, "minutes") };
            let header = &field.header;
            notes.push(format!(
                "the taxi times under `{header}` were read as {name}; a header that ends in (s) or (min) says which"
            ));
            unit
        }
    }
}

/// `12`, `12.5`, `12 min`, `720 s`, `00:12` or `12:30`.
pub fn seconds(text: &str, unit: Seconds) -> Result<Seconds> {
    let digits = text.trim_end_matches(char::is_alphabetic);
    let unit = match &text[digits.len()..] {
        "" => Some(unit),
        word => names_unit(word, SECONDS).then_some(1).or((word == "m" || names_unit(word, MINUTES)).then_some(60)),
    };
    let seconds = match Moment::read(text) {
        Some(Moment::Clock(time)) if time.face.colons && time.date.is_none() => {
            let is_minutes_and_seconds = !time.face.seconds && time.since_midnight >= 3 * 3600;
            Some(if is_minutes_and_seconds { time.since_midnight / 60 } else { time.since_midnight })
        }
        _ => {
            let number = digits.trim().replace(',', ".").parse::<f64>().ok().filter(|number| number.is_finite());
            number.zip(unit).map(|(number, unit)| (number * unit as f64).round() as Seconds)
        }
    };
    let error = || bad("not a taxi time", "write minutes, or a time such as 00:12, of at most four hours");
    seconds.filter(|seconds| (0..=LONGEST).contains(seconds)).ok_or_else(error)
}
