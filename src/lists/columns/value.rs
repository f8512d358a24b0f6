//! Compares a cell with a value that a flag names by what they mean, however each is spelt.

use std::cmp::Ordering;

use crate::lists::number;
use crate::lists::text::{is_digits, is_no_value};
use crate::lists::times::date::{self, Order, SERIAL_EPOCH, SERIALS};
use crate::lists::times::{Bare, ClockTime, DAY, Moment};

/// All that a text could mean.
#[derive(Clone, Copy, Default)]
pub struct Value {
    number: Option<f64>,
    /// Since 1970.
    pub day: Option<i64>,
    since_midnight: Option<i64>,
    zone: Option<i64>,
}

impl Value {
    /// `bare` is what `--time-format` says that bare numbers are.
    pub fn read(text: &str, order: Order, bare: Option<Bare>) -> Self {
        let decimal = || text.replace(',', ".").parse::<f64>().ok().filter(|number| number.is_finite());
        let number = number::whole(text).map(|whole| whole as f64).or_else(decimal).filter(|_| !is_code(text));
        let moment = bare.filter(|bare| bare.is_clock()).map_or_else(|| Moment::read(text), |bare| bare.moment(text));
        let compact = || ClockTime::compact(text).filter(|_| text.len() > 10);
        let Some(time) = moment.and_then(Moment::clock).or_else(compact).or_else(|| ClockTime::dotted(text)) else {
            let day = date::known(text, order);
            return Self { number, day, ..Self::default() }.with_bare_time(bare);
        };
        let day = time.date.and_then(|(date, _)| date::known(date, order));
        Self { number, day, since_midnight: Some(time.since_midnight), zone: time.zone.map(|(offset, _)| offset) }
    }

    fn with_bare_time(self, bare: Option<Bare>) -> Self {
        let Some(number) = self.number else { return self };
        let instant = |seconds: f64| Self {
            day: Some((seconds.round() as i64).div_euclid(DAY)),
            since_midnight: Some((seconds.round() as i64).rem_euclid(DAY)),
            ..self
        };
        match bare {
            Some(Bare::Seconds | Bare::Minutes) => self,
            _ if number >= 1e11 => Self { zone: Some(0), ..instant(number / 1000.0) },
            _ if number >= 1e8 => Self { zone: Some(0), ..instant(number) },
            _ if number.fract() != 0.0 && SERIALS.contains(&number) => {
                instant((number - SERIAL_EPOCH as f64) * DAY as f64)
            }
            _ if number.fract() != 0.0 && number < 1.0 => Self { day: None, ..instant(number * DAY as f64) },
            _ if number.fract() != 0.0 => self,
            _ => {
                let time = ClockTime::from_digits(number as i64, bare == Some(Bare::Hhmmss));
                Self { since_midnight: time.map(|time| time.since_midnight), ..self }
            }
        }
    }

    /// How a cell stands to the value that was asked for. A date matches every time on it, a time every day.
    fn compare(&self, wanted: &Self) -> Option<Ordering> {
        if let (Some(own), Some(other)) = (self.number, wanted.number)
            && (self.day.is_none() || wanted.day.is_none())
        {
            return own.partial_cmp(&other);
        }
        let shift = self.zone.zip(wanted.zone).map_or(0, |(own, other)| other - own);
        match (wanted.day, wanted.since_midnight) {
            (Some(day), Some(time)) => Some((self.day? * DAY + self.since_midnight? + shift).cmp(&(day * DAY + time))),
            (Some(day), None) => Some(self.day?.cmp(&day)),
            (None, Some(time)) if shift != 0 => Some((self.since_midnight? + shift).rem_euclid(DAY).cmp(&time)),
            (None, Some(time)) => Some(self.since_midnight?.cmp(&time)),
            (None, None) => None,
        }
    }

    /// Its hour, if it is a time without a date.
    pub fn hour_of_any_day(&self) -> Option<i64> {
        self.since_midnight.filter(|_| self.day.is_none()).map(|time| time / 3600)
    }

    pub fn is_text(&self) -> bool {
        self.number.is_none() && self.day.is_none() && self.since_midnight.is_none()
    }

    /// Whether it is written as a time of day, and not as a number.
    pub fn is_clock_time(&self) -> bool {
        self.number.is_none() && self.since_midnight.is_some()
    }
}

/// `None` if the two cannot be compared. `read` is called only if the cell's meaning is needed.
pub fn compare(cell: &str, read: impl FnOnce() -> Value, text: &str, wanted: &Value) -> Option<Ordering> {
    if is_same(cell, text) {
        Some(Ordering::Equal)
    } else if is_no_value(cell) || text.is_empty() {
        (text.is_empty() && is_no_value(cell)).then_some(Ordering::Equal)
    } else if wanted.is_text() {
        Some(cell.to_lowercase().cmp(&text.to_lowercase()))
    } else {
        read().compare(wanted)
    }
}

/// Whether a cell holds a value that a flag names: in any case, and with or without zeros before a number.
pub fn is_same(cell: &str, value: &str) -> bool {
    fn unpadded(text: &str) -> &str {
        let rest = text.trim_start_matches('0');
        if rest.get(..1).is_some_and(is_digits) { rest } else { text }
    }
    unpadded(cell).eq_ignore_ascii_case(unpadded(value))
        || (!is_code(cell) && !is_code(value) && number::whole(value).is_some_and(|it| number::whole(cell) == Some(it)))
}

/// A stand such as `2E1`. Programs write powers of ten with a sign.
fn is_code(text: &str) -> bool {
    text.contains(['e', 'E']) && !text.contains(['+', '-', '.'])
}
