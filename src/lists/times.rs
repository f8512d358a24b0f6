//! Decides from the whole column of first times how the list writes time, and on which day each flight is.

use std::collections::HashMap;

use holdshort_framework::{Error, Result, Seconds};
use indexmap::IndexSet;

use super::bad_cells::BadCells;
use super::clock::{Bare, ListClock, Stamp, bad, no_date};
use super::container::Row;
use super::date::{self, Order};
use super::fields::{Field, Fields, plain};
use super::moment::{ClockTime, DAY, Face, Moment};
use super::number::{self, Marks};

const HOUR: Seconds = 3600;
const FORMATS: [(&str, Bare); 7] = [
    ("seconds", Bare::Seconds),
    ("minutes", Bare::Minutes),
    ("unix", Bare::Unix),
    ("unix-ms", Bare::UnixMillis),
    ("hhmm", Bare::Hhmm),
    ("hhmmss", Bare::Hhmmss),
    ("excel", Bare::Excel),
];

pub struct Times {
    pub clock: ListClock,
    /// Each row's first time, and the UTC offset that it was written in; `None` for a bad cell.
    pub starts: Vec<Option<(Seconds, Option<Seconds>)>>,
    days: HashMap<String, Option<i64>>,
}

/// The column of first times, and the other columns that bear on how to read it.
pub struct TimeColumns<'a> {
    pub fields: &'a Fields<'a>,
    pub rows: &'a [&'a Row],
    pub start: &'a Field<'a>,
    pub others: &'a [Field<'a>],
}

impl Times {
    pub fn read(
        columns: &TimeColumns<'_>,
        format: Option<&str>,
        bad_cells: &mut BadCells,
        notes: &mut Vec<String>,
    ) -> Result<Self> {
        let TimeColumns { fields, rows, start, others } = *columns;
        let cells = || [start].into_iter().chain(others).flat_map(|field| rows.iter().map(|row| field.text(row)));
        let marks = Marks::of(cells());
        let texts: Vec<_> = rows.iter().map(|row| marks.remove(start.text(row))).collect();
        let moments: Vec<Option<Moment>> = texts.iter().map(|text| Moment::read(text)).collect();
        let (stated, pattern) = stated_format(format)?;
        let bare = match stated {
            Some(bare) => bare,
            None => decide(start, &moments, hint_of(columns)?, notes),
        };

        let (date_field, row_dates) = if bare.is_clock() { dates_of(fields, rows)? } else { Default::default() };
        let in_cells = cells().filter_map(|text| Some(as_clock(Moment::read(text))?.date?.0));
        let dates: IndexSet<&str> = in_cells.chain(row_dates.iter().map(String::as_str)).collect();
        let order = [format.unwrap_or_default(), &start.header, &date_field].into_iter().find_map(date::stated_order);
        let order = order.or(pattern.as_ref().map(|_| Order::DayFirst));
        let order = order.map_or_else(|| date::settle_order(&Vec::from_iter(dates)), Ok)?;
        let is_unix = matches!(bare, Bare::Unix | Bare::UnixMillis);
        let (first_day, zone) = (is_unix.then_some(0), is_unix.then_some(0));
        let clock = ListClock {
            bare,
            marks,
            order,
            pattern,
            first_day,
            zone,
            face: Face::default(),
            around: Default::default(),
        };
        let mut times = Self { clock, starts: Vec::new(), days: HashMap::new() };

        let mut stamps: Vec<Option<Stamp>> = Vec::new();
        for (index, row) in rows.iter().enumerate() {
            let mut stamp = bad_cells.keep(times.stamp(start.text(row)), &start.header, row, start.text(row));
            if let (Some(Stamp::Clock { day: day @ None, .. }), Some(date)) = (&mut stamp, row_dates.get(index)) {
                *day = bad_cells.keep(times.day(date).ok_or_else(no_date), &date_field, row, date);
                stamp = stamp.filter(|stamp| matches!(stamp, Stamp::Clock { day: Some(_), .. }));
            }
            stamps.push(stamp);
        }
        let near = if bare.is_clock() { times.choose_zero(&stamps, &moments, notes) } else { 0 };
        for (stamp, row) in stamps.into_iter().zip(rows) {
            let placed = stamp.map(|stamp| times.place_start(stamp, near));
            times.starts.push(placed.and_then(|placed| bad_cells.keep(placed, &start.header, row, start.text(row))));
        }
        Ok(times)
    }

    /// Another time of a flight. Without a date it lies from 6 hours before the flight's first time to 18 after.
    pub fn other(
        &mut self,
        field: &str,
        text: &str,
        (start, start_zone): (Seconds, Option<Seconds>),
    ) -> Result<Seconds> {
        let (day, since_midnight, zone) = match self.stamp(text)? {
            Stamp::Count(seconds) => return Ok(seconds),
            Stamp::Clock { day, since_midnight, zone } => (day, since_midnight, zone),
        };
        let time = self
            .clock
            .place(Stamp::Clock { day, since_midnight, zone: zone.or(start_zone) }, start.saturating_add(6 * HOUR))?;
        if day.is_none() && since_midnight == 0 && (time - start).abs() > 3 * HOUR {
            let remedy =
                format!("if it stands for no time, give `--map {field}:{text}=`; if midnight is meant, write 2400");
            return Err(bad("midnight, hours away from its flight", &remedy));
        }
        Ok(time)
    }

    fn stamp(&mut self, text: &str) -> Result<Stamp> {
        let (days, order) = (&mut self.days, self.clock.order);
        self.clock.stamp(text, &mut |date| cached_day(days, date, order))
    }

    fn day(&mut self, date: &str) -> Option<i64> {
        cached_day(&mut self.days, date, self.clock.order)
    }

    /// Sets the day and zone that times count from, and how they are written. Returns the middle of the list's day.
    fn choose_zero(
        &mut self,
        stamps: &[Option<Stamp>],
        moments: &[Option<Moment>],
        notes: &mut Vec<String>,
    ) -> Seconds {
        let clocks = stamps.iter().enumerate().filter_map(|(index, stamp)| match (*stamp)? {
            Stamp::Clock { day, since_midnight, zone } => Some((day, since_midnight, zone, index)),
            Stamp::Count(_) => None,
        });
        let clocks: Vec<_> = clocks.collect();
        let instant = |&&(day, time, zone, _): &&(Option<i64>, Seconds, Option<Seconds>, usize)| {
            (day.is_none(), day.unwrap_or(0) * DAY + time - zone.unwrap_or(0))
        };
        let Some(&(day, _, zone, earliest)) = clocks.iter().min_by_key(instant) else { return 0 };
        (self.clock.first_day, self.clock.zone) = (day, zone.or(clocks.iter().find_map(|it| it.2)));
        self.clock.face = Face {
            colons: self.clock.bare == Bare::Excel || moments[earliest].is_none(),
            seconds: self.clock.bare == Bare::Hhmmss,
            twelve_hours: false,
        };
        if let Some(ClockTime { date, zone, face, .. }) = as_clock(moments[earliest]) {
            let date = date.and_then(|(date, joint)| Some(date::read(date, self.clock.order)?.1 + joint));
            (self.clock.face, self.clock.around) =
                (face, (date.unwrap_or_default(), zone.map_or("", |zone| zone.1).into()));
        }
        if self.clock.around.0.is_empty() && clocks.iter().any(|it| it.0 != day) {
            self.clock.around.0 = "%Y-%m-%d ".into();
        }
        let common = self.clock.zone.unwrap_or(0);
        let opening = day_starts_at(clocks.iter().map(|it| it.1 + common - it.2.unwrap_or(common)).collect());
        if day.is_none() && opening > 0 {
            notes.push(format!(
                "the list crosses midnight: times before {} are on the next day",
                self.clock.face.write(opening % DAY)
            ));
        }
        opening + DAY / 2 - 1
    }

    fn place_start(&self, stamp: Stamp, near: Seconds) -> Result<(Seconds, Option<Seconds>)> {
        match (stamp, self.clock.first_day, self.clock.zone) {
            (Stamp::Clock { day: None, .. }, Some(_), _) => {
                Err(bad("a time without a date, among times with one", "add its date"))
            }
            (Stamp::Clock { zone: None, .. }, _, Some(common)) if common != 0 => {
                Err(bad("a time without a UTC offset, among times with one", "add its offset"))
            }
            // 24:10 says itself that it is on the next day.
            (Stamp::Clock { day: None, since_midnight: late @ DAY.., zone }, ..) => {
                Ok((self.clock.place(stamp, late)?, zone))
            }
            (Stamp::Clock { zone, .. }, ..) => Ok((self.clock.place(stamp, near)?, zone)),
            (Stamp::Count(seconds), ..) => Ok((seconds, None)),
        }
    }
}

fn cached_day(days: &mut HashMap<String, Option<i64>>, date: &str, order: Order) -> Option<i64> {
    *days.entry(date.to_owned()).or_insert_with(|| Some(date::read(date, order)?.0))
}

fn as_clock(moment: Option<Moment<'_>>) -> Option<ClockTime<'_>> {
    if let Some(Moment::Clock(time)) = moment { Some(time) } else { None }
}

/// The time of day at which a list without dates begins: midnight, unless a long gap shows that it runs across that.
fn day_starts_at(mut times: Vec<Seconds>) -> Seconds {
    times.sort_unstable();
    let over_midnight = times.first().zip(times.last()).map_or(0, |(first, last)| first + DAY - last);
    let longest = times.windows(2).max_by_key(|pair| pair[1] - pair[0]);
    longest.filter(|pair| pair[1] - pair[0] > (8 * HOUR).max(2 * over_midnight)).map_or(0, |pair| pair[1])
}

fn stated_format(format: Option<&str>) -> Result<(Option<Bare>, Option<String>)> {
    let Some(format) = format else { return Ok((None, None)) };
    let named = FORMATS.iter().find(|(name, _)| plain(name) == plain(format)).map(|(_, bare)| *bare);
    let is_clock =
        date::stated_order(format).is_some() || ["iso", "iso8601", "clock", "hmm"].contains(&&*plain(format));
    match named {
        _ if format.contains('%') => Ok((Some(Bare::Hhmm), Some(format.to_owned()))),
        None if !is_clock => {
            Err(Error::unknown("time format", format, FORMATS.map(|it| it.0).iter().chain(&["dmy", "mdy"])))
        }
        _ => Ok((named.or(Some(Bare::Hhmm)), None)),
    }
}

/// Whether a header names one of these units, as in `taxi (min)`.
pub fn names_unit(header: &str, units: &[&str]) -> bool {
    header.split(|c: char| !c.is_alphabetic()).any(|word| units.iter().any(|unit| word.eq_ignore_ascii_case(unit)))
}

pub const SECONDS: &[&str] = &["s", "sec", "secs", "second", "seconds"];
pub const MINUTES: &[&str] = &["min", "mins", "minute", "minutes"];

/// What the other columns show about bare first times: a padded slot that they are clock times, long taxi times that
/// they are seconds.
fn hint_of(columns: &TimeColumns<'_>) -> Result<Option<Bare>> {
    let is_clock = |text: &str| match Moment::read(text) {
        Some(Moment::Bare { padded, .. }) => padded == Some(4),
        other => as_clock(other).is_some_and(|time| time.zone.is_some() && !time.face.colons),
    };
    let has_clocks = columns.others.iter().any(|field| columns.rows.iter().any(|row| is_clock(field.text(row))));
    let exot = columns.fields.get("exot")?;
    let in_seconds = columns.start.name == "tobt" && super::taxi::looks_like_seconds(&exot, columns.rows) == Some(true);
    Ok(has_clocks.then_some(Bare::Hhmm).or(in_seconds.then_some(Bare::Seconds)))
}

fn decide(start: &Field<'_>, moments: &[Option<Moment>], hint: Option<Bare>, notes: &mut Vec<String>) -> Bare {
    let bare = moments
        .iter()
        .filter_map(|it| if let Some(Moment::Bare { number, padded }) = *it { Some((number, padded)) } else { None });
    let (numbers, paddings): (Vec<i64>, Vec<Option<usize>>) = bare.unzip();
    let padding = paddings.into_iter().flatten().max();
    let (least, most) = (numbers.iter().min().copied().unwrap_or(0), numbers.iter().max().copied().unwrap_or(0));
    let has_clocks = moments.iter().any(|moment| as_clock(*moment).is_some());
    let valid = numbers.iter().filter(|&&number| ClockTime::from_digits(number, false).is_some()).count();
    let is_own_header = start.header.trim().eq_ignore_ascii_case("ready") || start.column.is_none();
    let decided = match padding {
        _ if least >= 100_000_000_000 && !is_own_header => Bare::UnixMillis,
        _ if least >= 100_000_000 => Bare::Unix,
        _ if has_clocks => Bare::Hhmm,
        _ if names_unit(&start.header, SECONDS) => Bare::Seconds,
        _ if names_unit(&start.header, MINUTES) => Bare::Minutes,
        Some(5..) => Bare::Hhmmss,
        Some(_) => Bare::Hhmm,
        None if hint == Some(Bare::Hhmm) && valid == numbers.len() => Bare::Hhmm,
        None if is_own_header || numbers.is_empty() || hint == Some(Bare::Seconds) => Bare::Seconds,
        // Four in ten counts of seconds are no time of day, so a long column with few such is clock times with slips.
        None if most >= 100 && (valid == numbers.len() || (numbers.len() >= 20 && valid * 10 >= numbers.len() * 9)) => {
            Bare::Hhmm
        }
        None if names_unit(&start.header, &["hhmm"]) => Bare::Hhmm,
        None => Bare::Seconds,
    };
    let is_by_hint = decided == Bare::Hhmm && padding.is_none() && !has_clocks;
    if (!is_own_header || is_by_hint) && !numbers.is_empty() {
        let name = FORMATS.iter().find(|(_, bare)| *bare == decided).map_or("", |(name, _)| name);
        notes.push(format!(
            "the numbers under `{}` were read as {name}; `--time-format` sets another way",
            start.header
        ));
    }
    decided
}

/// The header of the list's dates, and each row's date as text; nothing if it has none.
fn dates_of(fields: &Fields<'_>, rows: &[&Row]) -> Result<(String, Vec<String>)> {
    let (date, parts) = (fields.get("date")?, [fields.get("year")?, fields.get("month")?, fields.get("day")?]);
    if date.exists() {
        // A spreadsheet's date comes with a time of day.
        let texts = rows.iter().map(|row| number::without_zero_fraction(date.text(row)));
        let texts = texts
            .map(|text| as_clock(Moment::read(text)).and_then(|time| time.date).map_or(text, |date| date.0).to_owned());
        return Ok((date.header.clone(), texts.collect()));
    }
    let joined = |row: &&Row| parts.each_ref().map(|part| number::without_zero_fraction(part.text(row))).join("-");
    Ok((parts[2].header.clone(), rows.iter().filter(|_| parts.iter().all(Field::exists)).map(joined).collect()))
}
