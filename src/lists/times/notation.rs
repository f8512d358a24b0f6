//! What the bare numbers of a column of times stand for, judged from all its cells.

use holdshort_framework::{Error, Result};

use super::date::{self, SERIALS};
use super::moment::{ClockTime, Moment};
use super::{duration, pattern};
use crate::lists::text::{MINUTES, SECONDS, has_word, plain};

/// What a bare number is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Bare {
    Seconds,
    Minutes,
    Unix,
    UnixMillis,
    Hhmm,
    Hhmmss,
    /// The day of the month, the hour and the minute.
    Ddhhmm,
    /// Hours and minutes, with a point between them.
    Dotted,
    /// Days and their fraction, as spreadsheets count.
    Excel,
}

/// The names of `--time-format`.
const NAMES: [(&str, Bare); 8] = [
    ("seconds", Bare::Seconds),
    ("minutes", Bare::Minutes),
    ("unix", Bare::Unix),
    ("unix-ms", Bare::UnixMillis),
    ("hhmm", Bare::Hhmm),
    ("hhmmss", Bare::Hhmmss),
    ("ddhhmm", Bare::Ddhhmm),
    ("excel", Bare::Excel),
];

impl Bare {
    pub fn is_clock(self) -> bool {
        !matches!(self, Self::Seconds | Self::Minutes | Self::Unix | Self::UnixMillis)
    }

    /// What `--time-format` calls it.
    pub fn name(self) -> Option<&'static str> {
        NAMES.iter().find(|(_, bare)| *bare == self).map(|(name, _)| *name)
    }

    pub fn in_words(self) -> &'static str {
        match self {
            Self::Seconds => "seconds",
            Self::Minutes => "minutes",
            Self::Unix => "unix time",
            Self::UnixMillis => "unix time in milliseconds",
            Self::Hhmm | Self::Hhmmss => "clock times",
            Self::Ddhhmm => "day, hour and minute",
            Self::Dotted => "hours.minutes",
            Self::Excel => "days as a spreadsheet counts them",
        }
    }

    /// A cell taken apart, with the forms that only this notation makes clock times.
    pub fn moment(self, text: &str) -> Option<Moment<'_>> {
        let own = match self {
            Self::Ddhhmm => ClockTime::day_hour_minute(text),
            Self::Dotted => ClockTime::dotted(text),
            _ => None,
        };
        let compact = || ClockTime::compact(text).filter(|_| self.is_clock());
        own.or_else(compact).map(Moment::Clock).or_else(|| Moment::read(text))
    }
}

/// What `--time-format` says: what bare numbers are, and the user's own pattern.
pub fn stated(format: &str) -> Result<(Bare, Option<String>)> {
    let named = NAMES.iter().find(|(name, _)| plain(name) == plain(format)).map(|(_, bare)| *bare);
    let is_clock =
        date::stated_order(format).is_some() || ["iso", "iso8601", "clock", "hmm"].contains(&&*plain(format));
    match named {
        _ if format.trim() == "%s" => Ok((Bare::Unix, None)),
        _ if format.contains('%') => pattern::check(format).map(|()| (Bare::Hhmm, Some(format.to_owned()))),
        Some(bare) => Ok((bare, None)),
        None if is_clock => Ok((Bare::Hhmm, None)),
        None => {
            Err(Error::unknown("time format", format, NAMES.map(|(name, _)| name).iter().chain(&["dmy", "mdy", "ymd"])))
        }
    }
}

/// How firmly the cells support a notation.
pub enum Sureness {
    /// They can mean nothing else.
    Plain,
    Guessed,
    /// Another reading fits too. This says which, with its flag.
    Doubtful(&'static str),
}

/// A column of first times.
pub struct Column<'a> {
    pub header: &'a str,
    /// It is called `ready`, where plain numbers are seconds.
    pub is_own: bool,
    pub cells: &'a [&'a str],
    /// What the other columns, or the cells' format in a workbook, suggest.
    pub hint: Option<Bare>,
}

impl Column<'_> {
    pub fn notation(&self) -> (Bare, Sureness) {
        self.by_shape().unwrap_or_else(|| self.by_numbers())
    }

    fn all(&self, test: impl Fn(&str) -> bool) -> bool {
        !self.cells.is_empty() && self.cells.iter().all(|cell| test(cell))
    }

    /// The notations that show in the form of every cell.
    fn by_shape(&self) -> Option<(Bare, Sureness)> {
        let decimal = |cell: &str| cell.replace(',', ".").parse::<f64>().ok();
        let has_fractions = self.cells.iter().any(|cell| decimal(cell).is_some_and(|number| number.fract() != 0.0));
        let has_unit = has_word(self.header, SECONDS) || has_word(self.header, MINUTES);
        // Ten digits are Unix time until 2038, and plain seconds under `ready`.
        let is_compact = |cell: &str| {
            ClockTime::compact(cell).is_some() && (cell.len() != 10 || (!self.is_own && cell > "2147483647"))
        };
        let has_lengths = self.cells.iter().any(|cell| duration::read(cell).is_some());
        if has_lengths && self.all(|cell| duration::read_any(cell).is_some()) {
            Some((Bare::Seconds, Sureness::Plain))
        } else if has_unit {
            None
        } else if self.all(is_compact) {
            Some((Bare::Hhmm, Sureness::Guessed))
        } else if !self.is_own && self.all(|cell| ClockTime::dotted(cell).is_some()) {
            Some((Bare::Dotted, Sureness::Guessed))
        } else if has_fractions && self.all(|cell| decimal(cell).is_some_and(|number| SERIALS.contains(&number))) {
            let is_fine = self.cells.iter().any(|cell| cell.len() > 9);
            (is_fine || !self.is_own).then_some((Bare::Excel, Sureness::Guessed))
        } else if has_fractions && self.all(|cell| decimal(cell).is_some_and(|number| (0.0..1.0).contains(&number))) {
            self.cells.iter().any(|cell| cell.len() > 6).then_some((Bare::Excel, Sureness::Guessed))
        } else {
            self.as_day_hour_minute()
        }
    }

    /// `210615Z` is the 21st at 06:15 in aviation, and 21:06:15 elsewhere.
    fn as_day_hour_minute(&self) -> Option<(Bare, Sureness)> {
        let digits = |cell: &str| cell.bytes().take_while(u8::is_ascii_digit).count();
        let has_zone = self.all(|cell| cell.ends_with(['Z', 'z']));
        let is_padded = self.cells.iter().any(|cell| cell.starts_with('0'));
        let fits = self.all(|cell| digits(cell) == 6 && ClockTime::day_hour_minute(cell).is_some());
        if !fits || (self.is_own && !has_zone && !is_padded) {
            return None;
        }
        let is_time = |cell: &str| cell[..6].parse().is_ok_and(|number| ClockTime::from_digits(number, true).is_some());
        Some(if !self.all(is_time) {
            (Bare::Ddhhmm, Sureness::Guessed)
        } else if self.all(|cell| &cell[4..6] == "00")
            || (!has_zone && (self.is_own || is_padded) && !self.all(|cell| cell[..2] == self.cells[0][..2]))
        {
            (Bare::Hhmmss, Sureness::Doubtful("if they are day, hour and minute, give `--time-format ddhhmm`"))
        } else {
            (Bare::Ddhhmm, Sureness::Doubtful("if they are hour, minute and second, give `--time-format hhmmss`"))
        })
    }

    fn by_numbers(&self) -> (Bare, Sureness) {
        let (mut numbers, mut padding, mut has_clocks) = (Vec::new(), None, false);
        for moment in self.cells.iter().filter_map(|cell| Moment::read(cell)) {
            match moment {
                Moment::Bare { number, padded } => {
                    numbers.push(number);
                    padding = padding.max(padded);
                }
                Moment::Clock(_) => has_clocks = true,
            }
        }
        let (least, most) = (numbers.iter().min().copied().unwrap_or(0), numbers.iter().max().copied().unwrap_or(0));
        let valid = numbers.iter().filter(|&&number| ClockTime::from_digits(number, false).is_some()).count();
        // Four in ten counts of seconds are no time of day, so a long column with few such is clock times with slips.
        let look_like_clocks = valid == numbers.len() || (numbers.len() >= 20 && valid * 10 >= numbers.len() * 9);
        let unless_own = || if self.is_own { Sureness::Plain } else { Sureness::Guessed };
        match padding {
            _ if numbers.is_empty() => (if has_clocks { Bare::Hhmm } else { Bare::Seconds }, Sureness::Plain),
            _ if least >= 100_000_000_000 && !self.is_own => (Bare::UnixMillis, Sureness::Guessed),
            _ if least >= 100_000_000 => (Bare::Unix, unless_own()),
            _ if has_clocks => (Bare::Hhmm, Sureness::Guessed),
            _ if has_word(self.header, SECONDS) => (Bare::Seconds, Sureness::Plain),
            _ if has_word(self.header, MINUTES) => (Bare::Minutes, Sureness::Guessed),
            Some(5..) => (Bare::Hhmmss, Sureness::Guessed),
            Some(_) => (Bare::Hhmm, Sureness::Guessed),
            None if self.hint == Some(Bare::Hhmm) && valid == numbers.len() => (Bare::Hhmm, Sureness::Guessed),
            None if self.is_own || self.hint == Some(Bare::Seconds) => (Bare::Seconds, unless_own()),
            None if (most >= 100 && look_like_clocks) || has_word(self.header, &["hhmm"]) => {
                (Bare::Hhmm, Sureness::Guessed)
            }
            None => (
                Bare::Seconds,
                Sureness::Doubtful(
                    "they are no times of day; `--time-format` says what they are, and `--column ready=HEADER` chooses another column",
                ),
            ),
        }
    }
}
