//! How one list writes its times: reads any further time the same way, and writes results like that.

use holdshort_framework::{Clock, Error, Result, Seconds};

use super::date::{self, Day, Order, SERIAL_EPOCH, no_date};
use super::duration;
use super::moment::{ClockTime, DAY, Face, Moment};
use super::notation::Bare;
use super::pattern::{self, Parts};
use crate::lists::number::Marks;
use crate::lists::text::{CANCELLED, bad, is_digits, says};

/// A time before it is put on the list's own scale.
#[derive(Clone, Copy)]
pub enum Stamp {
    Count(Seconds),
    Clock { day: Option<Day>, since_midnight: Seconds, zone: Option<Seconds> },
}

impl Stamp {
    /// Without a date, but with its own word on the day, as `24:10` and `00:10+1`: the seconds since the midnight.
    pub fn on_another_day(self) -> Option<Seconds> {
        match self {
            Self::Clock { day: None, since_midnight, .. } if !(0..=DAY).contains(&since_midnight) => {
                Some(since_midnight)
            }
            _ => None,
        }
    }
}

#[derive(Clone)]
pub struct ListClock {
    pub bare: Bare,
    pub marks: Marks,
    pub order: Order,
    /// The user's own pattern.
    pub pattern: Option<String>,
    /// The day, since 1970, whose midnight is 0. `None` if the list has no dates.
    pub first_day: Option<i64>,
    /// The offset from UTC that all times are brought to.
    pub zone: Option<Seconds>,
    pub face: Face,
    /// What is written before a time: the date's pattern with its joint, as in the earliest cell.
    pub date_pattern: String,
    /// What is written after it.
    pub zone_text: String,
}

impl ListClock {
    pub fn new(bare: Bare, marks: Marks, order: Order, pattern: Option<String>) -> Self {
        let unix_zero = matches!(bare, Bare::Unix | Bare::UnixMillis).then_some(0);
        let (face, date_pattern, zone_text) = Default::default();
        Self { bare, marks, order, pattern, first_day: unix_zero, zone: unix_zero, face, date_pattern, zone_text }
    }

    /// Whether the text is in the user's own pattern.
    pub fn fits_pattern(&self, text: &str) -> bool {
        self.pattern
            .as_ref()
            .is_some_and(|it| pattern::read(it, text).is_some() || pattern::read_date(it, text).is_some())
    }

    /// Whether the user's pattern reads a part of a date that names no day.
    pub fn pattern_loses_a_part(&self) -> bool {
        self.pattern.as_deref().is_some_and(pattern::has_date_without_day)
    }

    pub fn day(&self, text: &str) -> Option<Day> {
        let by_pattern = self.pattern.as_ref().and_then(|pattern| pattern::read_date(pattern, text));
        by_pattern.or_else(|| Some(date::read(text, self.order)?.0))
    }

    /// Takes a cell apart. `day_of` does what [`Self::day`] does, perhaps from a cache.
    pub fn stamp(&self, text: &str, day_of: &mut impl FnMut(&str) -> Option<Day>) -> Result<Stamp> {
        if self.pattern.as_ref().is_some_and(|pattern| pattern::has_lost_zeros(pattern, text)) {
            let remedy = "write the minutes with two digits; in a spreadsheet, give the column the format `0.00`";
            return Err(bad("a time that may have lost zeros at its end", remedy));
        }
        if let Some(parts) = self.pattern.as_ref().and_then(|pattern| pattern::read(pattern, text)) {
            return parts.map(|Parts { day, since_midnight, zone }| Stamp::Clock { day, since_midnight, zone });
        }
        if let (Bare::Excel, Ok(days)) = (self.bare, text.replace(',', ".").parse::<f64>()) {
            return serial(days);
        }
        if let Some(seconds) = if self.bare == Bare::Seconds { duration::read_any(text) } else { duration::read(text) }
        {
            let of_the_day = Stamp::Clock { day: None, since_midnight: seconds, zone: None };
            return Ok(if self.bare.is_clock() { of_the_day } else { Stamp::Count(seconds) });
        }
        let text = self.marks.remove(text);
        let time = match (self.bare.moment(&text).ok_or_else(|| unreadable(&text))?, self.bare) {
            (Moment::Bare { number, .. }, Bare::Seconds | Bare::Unix) => return Ok(Stamp::Count(number)),
            (Moment::Bare { number, .. }, Bare::Minutes) => return Ok(Stamp::Count(number.saturating_mul(60))),
            (Moment::Bare { number, .. }, Bare::UnixMillis) => {
                return Ok(Stamp::Count(number.saturating_add(500) / 1000));
            }
            (Moment::Bare { number, padded }, bare) => {
                let has_seconds = padded.map_or(bare == Bare::Hhmmss, |digits| digits > 4);
                let remedy = "correct it; if the numbers are seconds, give `--time-format seconds`";
                ClockTime::from_digits(number, has_seconds).ok_or_else(|| bad("not a time of day", remedy))?
            }
            (Moment::Clock(_), Bare::Seconds | Bare::Minutes) => {
                let remedy = "write all times one way; if the bare numbers are clock times, give `--time-format hhmm`";
                return Err(bad("a clock time, while the flights' first times are counted from zero", remedy));
            }
            (Moment::Clock(time), _) => time,
        };
        let day = time.date.map(|(date, _)| day_of(date).ok_or_else(no_date)).transpose()?;
        Ok(Stamp::Clock { day, since_midnight: time.since_midnight, zone: time.zone.map(|(offset, _)| offset) })
    }

    /// A list without dates has one day, from which a mark such as `+1` counts.
    fn own_day(&self, stamp: Stamp) -> Option<Seconds> {
        stamp.on_another_day().filter(|_| self.first_day.is_none())
    }

    /// Puts a stamp on the list's scale. What it leaves open of its date is filled in to bring it nearest to `near`.
    pub fn locate(&self, stamp: Stamp, near: Seconds) -> Result<Seconds> {
        let (day, since_midnight, zone) = match stamp {
            Stamp::Count(seconds) => return Ok(seconds),
            Stamp::Clock { day, since_midnight, zone } => (day, since_midnight, zone),
        };
        let shift = match (zone, self.zone) {
            (Some(own), Some(common)) => common - own,
            (None | Some(0), _) => 0,
            _ => {
                let cause = "a time with a UTC offset, while the flights' first times have none";
                return Err(bad(cause, "give all an offset, or name that of the others with `--zone +02:00`"));
            }
        };
        let (time, near) = (since_midnight + shift, near.clamp(-DAY << 24, DAY << 24));
        match (day, self.first_day) {
            (Some(day), Some(first)) => {
                Ok((day.nearest(first + near.div_euclid(DAY)).ok_or_else(no_date)? - first) * DAY + time)
            }
            _ => Ok(time + (near - time + DAY / 2).div_euclid(DAY) * DAY),
        }
    }
}

/// A spreadsheet's days: a time of day, or a date and time.
fn serial(days: f64) -> Result<Stamp> {
    let day = match days {
        0.0..2.0 => None,
        _ if date::SERIALS.contains(&days) => Some(Day::Known(days as i64 - SERIAL_EPOCH)),
        _ => {
            let remedy = "give another `--time-format`, such as `%H.%M` for 6.15";
            return Err(bad("neither a part of a day nor a spreadsheet's date of our time", remedy));
        }
    };
    let since_midnight = (if day.is_some() { days.fract() } else { days } * DAY as f64).round() as Seconds;
    Ok(Stamp::Clock { day, since_midnight, zone: None })
}

fn unreadable(text: &str) -> Error {
    if says(text, CANCELLED) {
        bad("not a time", "`--drop cancelled` leaves such rows out")
    } else if is_digits(text.trim_start_matches('-')) {
        bad("a number that overflows", "times are whole seconds, of at most 11 digits")
    } else if ClockTime::dotted(text).is_some() {
        bad("not clearly a whole number", "write whole seconds; for hours and minutes, give `--time-format %H.%M`")
    } else if text.replace(',', ".").parse::<f64>().is_ok_and(f64::is_finite) {
        let remedy =
            "write whole seconds without separators; for days as a spreadsheet counts them, give `--time-format excel`";
        bad("not clearly a whole number", remedy)
    } else {
        bad("not a time", "correct it, say what it stands for with `--map`, or give its pattern with `--time-format`")
    }
}

impl Clock for ListClock {
    fn counts_from_midnight(&self) -> bool {
        !matches!(self.bare, Bare::Seconds | Bare::Minutes)
    }

    fn is_time_of_day(&self, text: &str) -> bool {
        let stamp = self.stamp(text.trim(), &mut |date| self.day(date));
        stamp.is_ok_and(|stamp| matches!(stamp, Stamp::Clock { day: None, .. }) && self.own_day(stamp).is_none())
    }

    fn read(&self, text: &str, near: Seconds) -> Result<Seconds> {
        let stamp = self.stamp(text.trim(), &mut |date| self.day(date));
        stamp.and_then(|stamp| self.locate(stamp, self.own_day(stamp).unwrap_or(near))).map_err(|error| {
            Error::new(format!("`{text}` is {}", error.cause()))
                .with_remedy("write it as the flights' times are written")
        })
    }

    fn write(&self, time: Seconds) -> String {
        match self.bare {
            Bare::Seconds | Bare::Minutes | Bare::Unix => time.to_string(),
            Bare::UnixMillis => time.saturating_mul(1000).to_string(),
            _ => {
                let day = self.first_day.filter(|_| !self.date_pattern.is_empty());
                let date = day.map(|first| date::write(first + time.div_euclid(DAY), &self.date_pattern));
                let (date, time) = (date.unwrap_or_default(), self.face.write(time.rem_euclid(DAY)));
                let joint = if time.contains(':') && date.ends_with(|c: char| c.is_ascii_digit()) { " " } else { "" };
                format!("{date}{joint}{time}{}", self.zone_text)
            }
        }
    }
}
