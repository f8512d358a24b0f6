//! How one list writes its times: reads any further time the same way, and writes results like that.

use holdshort_framework::{Clock, Error, Result, Seconds};
use jiff::fmt::strtime::BrokenDownTime;

use super::date::{self, Order};
use super::moment::{ClockTime, DAY, Face, Moment};
use super::number::Marks;

/// Days from the spreadsheets' zero to 1970.
const EXCEL_EPOCH: i64 = 25_569;

/// What a bare number is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Bare {
    Seconds,
    Minutes,
    Unix,
    UnixMillis,
    Hhmm,
    Hhmmss,
    /// Days and their fraction, as spreadsheets count.
    Excel,
}

impl Bare {
    pub fn is_clock(self) -> bool {
        matches!(self, Self::Hhmm | Self::Hhmmss | Self::Excel)
    }
}

/// A time before it is put on the list's own scale.
#[derive(Clone, Copy)]
pub enum Stamp {
    Count(Seconds),
    Clock { day: Option<i64>, since_midnight: Seconds, zone: Option<Seconds> },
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
    /// The date's pattern with its joint, and the zone's text, as in the earliest cell.
    pub around: (String, String),
}

pub fn bad(cause: &str, remedy: &str) -> Error {
    Error::new(cause).with_remedy(remedy)
}

impl ListClock {
    /// Takes a cell apart. Causes are worded to follow "this is".
    pub fn stamp(&self, text: &str, day_of: &mut impl FnMut(&str) -> Option<i64>) -> Result<Stamp> {
        if let Some(stamp) = self.pattern.as_ref().and_then(|pattern| by_pattern(pattern, text)) {
            return Ok(stamp);
        }
        if let (Bare::Excel, Ok(days @ 0.0..3e6)) = (self.bare, text.replace(',', ".").parse::<f64>()) {
            let day = (days >= 2.0).then(|| days as i64 - EXCEL_EPOCH);
            let since_midnight = (if day.is_some() { days.fract() } else { days } * DAY as f64).round() as Seconds;
            return Ok(Stamp::Clock { day, since_midnight, zone: None });
        }
        let text = self.marks.remove(text);
        let time = match (Moment::read(&text).ok_or_else(|| unreadable(&text))?, self.bare) {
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
        Ok(Stamp::Clock { day, since_midnight: time.since_midnight, zone: time.zone.map(|zone| zone.0) })
    }

    /// Puts a stamp on the list's scale. Without a date, it falls on the day that brings it nearest to `near`.
    pub fn place(&self, stamp: Stamp, near: Seconds) -> Result<Seconds> {
        let (day, since_midnight, zone) = match stamp {
            Stamp::Count(seconds) => return Ok(seconds),
            Stamp::Clock { day, since_midnight, zone } => (day, since_midnight, zone),
        };
        let shift = match (zone, self.zone) {
            (Some(own), Some(common)) => common - own,
            (None | Some(0), _) => 0,
            _ => {
                return Err(bad(
                    "a time with a UTC offset, while the flights' first times have none",
                    "give all an offset, or none",
                ));
            }
        };
        let time = since_midnight + shift;
        match (day, self.first_day) {
            (Some(day), Some(first)) => Ok((day - first) * DAY + time),
            _ => Ok(time + (near.clamp(-DAY << 24, DAY << 24) - time + DAY / 2).div_euclid(DAY) * DAY),
        }
    }
}

pub fn no_date() -> Error {
    bad("not a date that exists", "correct it, or give its pattern, as with `--time-format \"%d/%m/%Y %H:%M\"`")
}

fn unreadable(text: &str) -> Error {
    let digits = text.trim_start_matches('-');
    if !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit()) {
        bad("a number that overflows", "times are whole seconds, of at most 11 digits")
    } else if text.replace(',', ".").parse::<f64>().is_ok_and(f64::is_finite) {
        let remedy =
            "write whole seconds without separators; for days as a spreadsheet counts them, give `--time-format excel`";
        bad("not clearly a whole number", remedy)
    } else {
        bad("not a time", "correct it, say what it stands for with `--map`, or give its pattern with `--time-format`")
    }
}

fn by_pattern(pattern: &str, text: &str) -> Option<Stamp> {
    let parts = BrokenDownTime::parse(pattern, text).ok()?;
    let time = parts.to_time().ok()?.duration_since(jiff::civil::Time::midnight());
    let (day, zone) = (parts.to_date().ok().map(date::day_of), parts.offset().map(|offset| offset.seconds().into()));
    Some(Stamp::Clock { day, since_midnight: time.as_secs(), zone })
}

impl Clock for ListClock {
    fn counts_from_midnight(&self) -> bool {
        !matches!(self.bare, Bare::Seconds | Bare::Minutes)
    }

    fn read(&self, text: &str, near: Seconds) -> Result<Seconds> {
        let stamp = self.stamp(text.trim(), &mut |date| Some(date::read(date, self.order)?.0));
        stamp.and_then(|stamp| self.place(stamp, near)).map_err(|error| {
            Error::new(format!("`{text}` is {}", error.cause()))
                .with_remedy("write it as the flights' times are written")
        })
    }

    fn write(&self, time: Seconds) -> String {
        match self.bare {
            Bare::Seconds | Bare::Minutes | Bare::Unix => time.to_string(),
            Bare::UnixMillis => time.saturating_mul(1000).to_string(),
            _ => {
                let (before, after) = &self.around;
                let day = self.first_day.filter(|_| !before.is_empty()).map(|first| first + time.div_euclid(DAY));
                let date = day.map(|day| date::write(day.clamp(-1 << 30, 1 << 30), before)).unwrap_or_default();
                format!("{date}{}{after}", self.face.write(time.rem_euclid(DAY)))
            }
        }
    }
}
