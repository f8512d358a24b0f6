//! One cell that holds a time, taken apart. What a bare number means is for the whole column to show.

use holdshort_framework::Seconds;

use super::number;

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
}

impl<'a> ClockTime<'a> {
    fn read(text: &'a str) -> Option<Self> {
        if let Some(time) = Self::read_time_of_day(text) {
            return Some(time);
        }
        let joints = text.match_indices([' ', 'T', '_']).map(|(at, _)| at).filter(|&at| at >= 6).take(8);
        joints.into_iter().find_map(|at| {
            let (date, time) = (text[..at].trim_end_matches([',', ' ']), text[at + 1..].trim_start());
            // The year of `11 Jul 2013` is no time of day.
            let has_three_parts =
                date.len() == 8 || date.split(|c: char| !c.is_alphanumeric()).filter(|it| !it.is_empty()).count() >= 3;
            let joint = &text[date.len()..text.len() - time.len()];
            Some(Self {
                date: Some((date, joint)),
                ..Self::read_time_of_day(time).filter(|_| has_three_parts || time.contains(':'))?
            })
        })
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
            (all, None, ..) => Self::from_digits(all.parse().ok().filter(|_| all.len() >= 3)?, all.len() > 4)?,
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

fn read_zone(text: &str) -> Option<Seconds> {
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
