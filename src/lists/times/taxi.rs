//! Taxi times, from the stand to the holding area.

use holdshort_framework::{Result, Seconds};

use super::moment::{DAY, Moment};
use super::notation::Bare;
use crate::lists::text::{MINUTES, SECONDS, bad, has_word};

/// No taxi takes this long.
const LONGEST: Seconds = 4 * 3600;

/// The seconds that a bare number stands for, by the size of the column's numbers; `None` if it has none.
pub fn unit_by_size<'a>(cells: impl Iterator<Item = &'a str>) -> Option<Seconds> {
    let numbers: Vec<f64> = cells.filter_map(|cell| cell.replace(',', ".").parse().ok()).collect();
    let long = numbers.iter().filter(|&&number| number > 90.0).count();
    let greatest = numbers.iter().copied().reduce(f64::max)?;
    let is_part_of_a_day = greatest > 0.0 && greatest * DAY as f64 <= LONGEST as f64;
    Some(if is_part_of_a_day {
        DAY
    } else if 2 * long >= numbers.len() {
        1
    } else {
        60
    })
}

/// The seconds that a bare number stands for, and its unit in words if that is a guess.
pub fn unit<'a>(header: &str, cells: impl Iterator<Item = &'a str>, times: Bare) -> (Seconds, Option<&'static str>) {
    match unit_by_size(cells) {
        _ if has_word(header, SECONDS) => (1, None),
        _ if has_word(header, MINUTES) => (60, None),
        Some(DAY) => (DAY, Some("parts of a day")),
        None => (1, None),
        _ if times == Bare::Seconds => (1, None),
        Some(1) => (1, Some("seconds")),
        Some(_) => (60, Some("minutes")),
    }
}

/// `12`, `12.5`, `12 min`, `720 s`, `00:12`, `12:30`, or a program's duration.
pub fn seconds(text: &str, unit: Seconds) -> Result<Seconds> {
    let digits = text.trim_end_matches(char::is_alphabetic);
    let unit = match &text[digits.len()..] {
        "" => Some(unit),
        word => has_word(word, SECONDS).then_some(1).or((word == "m" || has_word(word, MINUTES)).then_some(60)),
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
    super::duration::read_any(text).or(seconds).filter(|seconds| (0..=LONGEST).contains(seconds)).ok_or_else(error)
}
