//! How a flight list writes its times.

use crate::settings::{Error, Result};

/// A time or a duration, in whole seconds.
pub type Seconds = i64;

/// No time lies further from zero than this: some three thousand years.
pub(crate) const FURTHEST: Seconds = 100_000_000_000;

/// Reads and writes times as a flight list does, for closures, plugins' columns and messages.
pub trait Clock: Send + Sync {
    /// The time that `text` stands for. A time of day falls on the day that puts it nearest to `near`.
    fn read(&self, text: &str, near: Seconds) -> Result<Seconds>;

    /// A time as the list would write it.
    fn write(&self, time: Seconds) -> String;

    /// Whether `text` is a time of day without a date, so that a closure from then holds on every day.
    fn is_time_of_day(&self, _text: &str) -> bool {
        false
    }

    /// Whether times are seconds since a midnight, so that they can be shown as times of day.
    fn counts_from_midnight(&self) -> bool {
        false
    }
}

/// Times are plain numbers of seconds.
pub(crate) struct PlainSeconds;

impl Clock for PlainSeconds {
    fn read(&self, text: &str, _: Seconds) -> Result<Seconds> {
        text.trim().parse().map_err(|_| {
            Error::new(format!("`{text}` is not a number of seconds"))
                .with_remedy("the flights have their times in seconds, so write this one in seconds too")
        })
    }

    fn write(&self, time: Seconds) -> String {
        time.to_string()
    }
}

pub(crate) fn in_range(time: Seconds) -> Result<Seconds> {
    if (-FURTHEST..=FURTHEST).contains(&time) {
        return Ok(time);
    }
    Err(Error::new(format!("the time {time} is out of range"))
        .with_remedy(format!("times are whole seconds, at most {FURTHEST} from zero")))
}
