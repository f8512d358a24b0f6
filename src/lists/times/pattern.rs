//! Times in the user's own pattern. Every part that the pattern reads counts, or the cell is refused.

use holdshort_framework::{Error, Result};
use jiff::civil::{Date, Time};
use jiff::fmt::strtime::BrokenDownTime;

use super::date::{self, Day, LEAP_YEAR, no_date};
use crate::lists::text::{bad, is_digits};

/// What a pattern has read: the day, the seconds since its midnight, and the offset from UTC.
pub struct Parts {
    pub day: Option<Day>,
    pub since_midnight: i64,
    pub zone: Option<i64>,
}

/// Whether a pattern has one of these conversions, whatever flags stand before it.
fn has_any(pattern: &str, letters: &str) -> bool {
    let conversions = pattern.split('%').skip(1).filter_map(|rest| rest.chars().find(char::is_ascii_alphabetic));
    conversions.into_iter().any(|letter| letters.contains(letter))
}

/// Refuses a pattern with a part that would be lost.
pub fn check(pattern: &str) -> Result<()> {
    if has_any(pattern, "QZ") {
        return Err(Error::new(format!("the pattern `{pattern}` reads a time zone's name, and those are not known"))
            .with_remedy("if all times are in one zone, write its name into the pattern; `%z` reads offsets"));
    }
    Ok(())
}

/// Whether it reads a weekday, a month or a year, but no day that those could belong to.
pub fn has_date_without_day(pattern: &str) -> bool {
    has_any(pattern, "aAuwbBhmyYUVW") && !has_any(pattern, "dejDF")
}

/// Under `%H.%M`, `9.3` may be 9:03 or 9:30, and `10` may be 0:10 or 10:00.
pub fn has_lost_zeros(pattern: &str, text: &str) -> bool {
    let (hours, minutes) = text.split_once(['.', ',']).unwrap_or((text, ""));
    ["%H.%M", "%H,%M"].contains(&pattern) && is_digits(hours) && hours.len() <= 2 && minutes.len() < 2
}

/// `None` if the text is not in this pattern.
pub fn read(pattern: &str, text: &str) -> Option<Result<Parts>> {
    let parts = BrokenDownTime::parse(pattern, text).ok()?;
    let Some(time) = parts.to_time().ok().filter(|_| parts.hour().is_some()) else {
        return Some(Err(bad("without an hour under this pattern", "give a `--time-format` with `%H`")));
    };
    let since_midnight = time.duration_since(Time::midnight()).as_secs_f64().round() as i64;
    let zone = parts.offset().map(|offset| offset.seconds().into());
    Some(day(&parts).map(|day| Parts { day, since_midnight, zone }))
}

/// A date alone, by the part of the pattern before its time.
pub fn read_date(pattern: &str, text: &str) -> Option<Day> {
    let end = ["%H", "%I", "%R", "%T", "%-H", "%-I"].iter().filter_map(|hour| pattern.find(hour)).min();
    let pattern = pattern[..end.unwrap_or(pattern.len())].trim_end_matches([' ', 'T']);
    day(&BrokenDownTime::parse(pattern, text).ok()?).ok()?
}

fn day(parts: &BrokenDownTime) -> Result<Option<Day>> {
    Ok(match (parts.year(), parts.month(), parts.day(), parts.day_of_year()) {
        (_, _, None, None) => None,
        (Some(_), Some(_), Some(_), _) | (Some(_), _, _, Some(_)) => {
            Some(Day::Known(date::day_of(parts.to_date().map_err(|_| no_date())?)))
        }
        (_, month, Some(day), _) => {
            Date::new(LEAP_YEAR, month.unwrap_or(1), day).map_err(|_| no_date())?;
            Some(Day::Partial { month, day })
        }
        // Any leap year keeps the days of one year apart.
        (None, _, None, Some(number)) => {
            Some(Day::Known(date::day_of(jiff::civil::date(LEAP_YEAR - 1, 12, 31)) + i64::from(number)))
        }
    })
}
