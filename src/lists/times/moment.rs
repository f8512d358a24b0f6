//! One cell that holds a time, taken apart. What a bare number means is for the whole column to show.

use holdshort_framework::Seconds;

use super::date::{self, Order};
use crate::lists::number;
use crate::lists::text::is_digits;

pub const HOUR: Seconds = 3600;
pub const DAY: Seconds = 86_400;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Moment<'a> {
    /// `padded` is the number of its digits if it starts with a needless zero.
    Bare {
        number: i64,
        padded: Option<usize>,
    },
    Clock(ClockTime<'a>),
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct ClockTime<'a> {
    /// The date's text, and what joins it to the time.
    pub date: Option<(&'a str, &'a str)>,
    /// More than a day where the cell says that it is on the next, as `24:10` and `00:10+1` do.
    pub since_midnight: Seconds,
    /// Seconds east of UTC, and how that was written.
    pub zone: Option<(Seconds, &'a str)>,
    pub face: Face,
}

/// How a time of day is written.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Face {
    pub colons: bool,
    pub seconds: bool,
    pub twelve_hours: bool,
}

impl<'a> Moment<'a> {
    pub fn read(text: &'a str) -> Option<Self> {
        let digits = number::without_zero_fraction(text);
        match number::whole(text) {
            Some(number) => {
                let is_padded =
                    digits.len() > 1 && digits.starts_with('0') && digits.bytes().all(|byte| byte.is_ascii_digit());
                Some(Self::Bare { number, padded: is_padded.then_some(digits.len()) })
            }
            None => ClockTime::read(text).map(Self::Clock),
        }
    }

    pub fn clock(self) -> Option<ClockTime<'a>> {
        if let Self::Clock(time) = self { Some(time) } else { None }
    }
}

impl<'a> ClockTime<'a> {
    fn read(text: &'a str) -> Option<Self> {
        // Straight after a date and a time with colons, `+1` is an offset from UTC.
        if let Some(time) = Self::after_date(text)
            && time.face.colons
            && time.zone.is_some_and(|(_, zone)| zone.starts_with(['+', '-']))
        {
            return Some(time);
        }
        let (text, days) = without_day_mark(text);
        let time = Self::read_time_of_day(text).or_else(|| Self::compact(text)).or_else(|| Self::after_date(text));
        let time = time.or_else(|| Self::after_day_of_month(text))?;
        Some(Self { since_midnight: time.since_midnight + days * DAY, ..time })
    }

    fn after_date(text: &'a str) -> Option<Self> {
        let joints = text.match_indices([' ', 'T', '_', ':', '/']).map(|(at, _)| at).filter(|&at| at >= 5).take(8);
        joints.into_iter().find_map(|at| {
            let (date, time) = (text[..at].trim_end_matches([',', ' ']), text[at + 1..].trim_start());
            let parts = date.split(|c: char| !c.is_alphanumeric()).filter(|part| !part.is_empty()).count();
            let is_date = match &text[at..=at] {
                ":" | "/" => parts == 1 && !date.contains('T'),
                // The year of `11 Jul 2013` is no time of day.
                _ => parts != 2 || date.len() == 8 && !date.contains(' ') || time.contains(':'),
            };
            let joint = &text[date.len()..text.len() - time.len()];
            let time = Self::read_time_of_day(time).or_else(|| Self::dotted(time)).filter(|_| is_date)?;
            Some(Self { date: Some((date, joint)), ..time })
        })
    }

    /// `21/0615` or `21 06:15`.
    fn after_day_of_month(text: &'a str) -> Option<Self> {
        let (day, time) =
            text.split_once([' ', '/']).filter(|(day, time)| day.len() <= 2 && is_digits(day) && time.len() >= 4)?;
        Some(Self { date: Some((day, &text[day.len()..=day.len()])), ..Self::read_time_of_day(time)? })
    }

    /// A date and a time in one run of digits: `202403210615`, with or without seconds, or `2403210615`.
    pub fn compact(text: &'a str) -> Option<Self> {
        let date_length = match text.bytes().take_while(u8::is_ascii_digit).count() {
            10 => 6,
            12 | 14 if text.starts_with("19") || text.starts_with("20") => 8,
            _ => return None,
        };
        let (date, time) = text.split_at(date_length);
        date::known(date, Order::Ymd)?;
        Some(Self { date: Some((date, "")), ..Self::read_time_of_day(time)? })
    }

    /// The day of the month, the hour and the minute: `210615Z`.
    pub fn day_hour_minute(text: &'a str) -> Option<Self> {
        let digits = text.bytes().take_while(u8::is_ascii_digit).count();
        // A spreadsheet drops the zero in front.
        let (day, time) = text.split_at_checked(digits.checked_sub(4).filter(|length| (1..=2).contains(length))?)?;
        date::read(day, Order::Dmy)?;
        Some(Self { date: Some((day, "")), ..Self::read_time_of_day(time)? })
    }

    /// `6.15` or `06.15.30`.
    pub fn dotted(text: &str) -> Option<Self> {
        let (text, days) = without_day_mark(text);
        let parts: Vec<&str> = text.split('.').collect();
        let time = match parts[..] {
            _ if !parts.iter().all(|part| is_digits(part)) => None,
            [hours, minutes] => Self::from_parts(hours, minutes, None),
            [hours, minutes, seconds] => Self::from_parts(hours, minutes, Some(seconds)),
            _ => None,
        }?;
        Some(Self { since_midnight: time.since_midnight + days * DAY, ..time })
    }

    fn read_time_of_day(text: &'a str) -> Option<Self> {
        let end = text.find(|c: char| !c.is_ascii_digit() && !":.,h".contains(c)).unwrap_or(text.len());
        let (digits, rest) = text.split_at(end);
        let half_day = ["am", "pm", "a.m.", "p.m."].iter().enumerate().find_map(|(index, mark)| {
            let trimmed = rest.trim_start();
            trimmed.get(..mark.len())?.eq_ignore_ascii_case(mark).then(|| (index as i64 % 2, &trimmed[mark.len()..]))
        });
        let rest = half_day.map_or(rest, |(_, rest)| rest);
        let zone = if rest.is_empty() { None } else { Some((read_zone(rest.trim())?, rest)) };

        let digits = digits.trim_end_matches('h');
        let mut parts = digits.split([':', 'h']);
        let time = match (parts.next()?, parts.next(), parts.next(), parts.next()) {
            (hours, None, ..) if half_day.is_some() && hours.len() <= 2 => Self::from_parts(hours, "00", None)?,
            (all, None, ..) => {
                Self::from_digits(all.parse().ok().filter(|_| (3..=6).contains(&all.len()))?, all.len() > 4)?
            }
            (hours, Some(minutes), seconds, None) => Self::from_parts(hours, minutes, seconds)?,
            _ => return None,
        };
        let Some((half, _)) = half_day else { return Some(Self { zone, ..time }) };
        let since_midnight = Some(time.since_midnight).filter(|&time| time < 13 * 3600)? % (DAY / 2) + half * DAY / 2;
        Some(Self { since_midnight, zone, face: Face { twelve_hours: true, colons: true, ..time.face }, date: None })
    }

    /// Hours run past 24 in timetables, for the small hours of the next day. A fraction of a second rounds.
    fn from_parts(hours: &str, minutes: &str, seconds: Option<&str>) -> Option<Self> {
        let below = |text: &str, end: i64| text.parse().ok().filter(|&number: &i64| text.len() <= 2 && number < end);
        let (whole, fraction) = seconds.map_or(("0", ""), |text| text.split_once(['.', ',']).unwrap_or((text, "")));
        let rounding = fraction.bytes().all(|byte| byte.is_ascii_digit()).then_some(i64::from(fraction >= "5"))?;
        let minutes = below(minutes, 60).filter(|_| minutes.len() == 2)?;
        let since_midnight = below(hours, 36)? * 3600 + minutes * 60 + below(whole, 60)? + rounding;
        Some(Self {
            since_midnight,
            face: Face { colons: true, seconds: seconds.is_some(), twelve_hours: false },
            ..Self::default()
        })
    }

    /// HHMM or HHMMSS.
    pub fn from_digits(number: i64, has_seconds: bool) -> Option<Self> {
        let (hhmm, seconds) = if has_seconds { (number / 100, number % 100) } else { (number, 0) };
        let since_midnight = ((0..=2400).contains(&hhmm) && number >= 0 && hhmm % 100 < 60 && seconds < 60)
            .then(|| hhmm / 100 * 3600 + hhmm % 100 * 60 + seconds)?;
        Some(Self { since_midnight, face: Face { seconds: has_seconds, ..Face::default() }, ..Self::default() })
    }
}

/// A time without a timetable's mark for another day, such as `+1`, and the days that the mark adds.
///
/// An offset from UTC has two digits, or stands after a zone's name or a date and time.
fn without_day_mark(text: &str) -> (&str, i64) {
    const MARKS: [(&str, i64); 7] = [("+1", 1), ("+2", 2), ("-1", -1), ("⁺¹", 1), ("⁺²", 2), ("+1d", 1), ("+1 day", 1)];
    let unbracketed = text.strip_suffix(')').unwrap_or(text);
    let marked = MARKS.iter().find_map(|(mark, days)| Some((unbracketed.strip_suffix(mark)?, *days)));
    match marked {
        Some((time, days)) if !time.contains('T') => (time.trim_end_matches(['(', ' ']), days),
        _ => (text, 0),
    }
}

/// Whether a time lies on a day that databases and spreadsheets write for "none".
pub fn is_epoch(text: &str) -> bool {
    const DAYS: [&str; 12] = [
        "1970-01-01",
        "1969-12-31",
        "1900-01-01",
        "1899-12-30",
        "1899-12-31",
        "0001-01-01",
        "0000-00-00",
        "9999-12-31",
        "01/01/1970",
        "1/1/1970",
        "01.01.1970",
        "1970/01/01",
    ];
    DAYS.iter().any(|day| text.starts_with(day))
}

/// Seconds east of UTC.
pub fn read_zone(text: &str) -> Option<Seconds> {
    let upper = text.to_ascii_uppercase();
    let offset = ["UTC", "GMT", "Z"].iter().find_map(|name| upper.strip_prefix(name)).unwrap_or(&upper);
    if offset.is_empty() {
        return Some(0);
    }
    let sign = if offset.starts_with('-') { -1 } else { 1 };
    let digits = offset.strip_prefix(['+', '-'])?.replace(':', "");
    let number: i64 =
        digits.parse().ok().filter(|_| digits.len() <= 4 && digits.bytes().all(|byte| byte.is_ascii_digit()))?;
    let (hours, minutes) = if digits.len() <= 2 { (number, 0) } else { (number / 100, number % 100) };
    (hours <= 14 && minutes < 60).then_some(sign * (hours * 3600 + minutes * 60))
}

impl Face {
    pub fn write(self, since_midnight: Seconds) -> String {
        let (hours, minutes, seconds) = (since_midnight / 3600, since_midnight / 60 % 60, since_midnight % 60);
        let has_seconds = self.seconds || seconds != 0;
        // Six bare digits among four would be misread.
        let colon = if self.colons || has_seconds != self.seconds { ":" } else { "" };
        let rest = if has_seconds { format!("{minutes:02}{colon}{seconds:02}") } else { format!("{minutes:02}") };
        match self.twelve_hours {
            true => format!("{}:{rest} {}", (hours + 11) % 12 + 1, if hours < 12 { "AM" } else { "PM" }),
            false => format!("{hours:02}{colon}{rest}"),
        }
    }
}
