//! Gives a list its clock, and puts each flight's times on their day.

use std::collections::HashMap;

use holdshort_framework::{Clock, Error, Result, Seconds};
use indexmap::IndexSet;

use super::dates::Dates;
use super::notation::{doubt_pattern, guess_notation, is_own, unless_running_number};
use super::rows::FlightRows;
use crate::lists::columns::{BadCells, Field, names};
use crate::lists::notes::Notes;
use crate::lists::number::Marks;
use crate::lists::reading::Reading;
use crate::lists::text::{UTC, bad, is_among, says};
use crate::lists::times::date::{self, Day, Order, no_date};
use crate::lists::times::notation::{self, Column};
use crate::lists::times::{Bare, ClockTime, DAY, Face, HOUR, ListClock, Moment, Stamp, read_zone};

/// The column in which `read` shows each `ready` as the list wrote it, beside the seconds.
pub const CLOCK_COLUMN: &str = "clock";

/// The fields that hold a time beside a flight's first.
pub const OTHER_TIMES: [&str; 5] = ["ctot", "earliest", "latest", "takeoff", "edct"];
/// A list in time order that steps back by more than this has gone on to the next day.
pub const STEP_BACK: Seconds = 4 * HOUR;

/// A time without a date lies from 6 hours before the time that it belongs to until 18 hours after: around this.
const USUAL_LAG: Seconds = 6 * HOUR;

/// A flight's first time, and the UTC offset that it was written in.
#[derive(Clone, Copy)]
pub struct Start {
    pub time: Seconds,
    zone: Option<Seconds>,
    /// Of its row's day, from which a mark such as `+1` counts.
    midnight: Seconds,
    /// It has such a mark itself.
    pub is_marked: bool,
}

pub struct Times<'a> {
    pub clock: ListClock,
    /// By row; `None` for a bad cell.
    pub starts: Vec<Option<Start>>,
    /// In the order of [`OTHER_TIMES`].
    pub others: Vec<Field<'a>>,
    days: HashMap<String, Option<Day>>,
    /// The day that a program has stamped on all times, beside their true dates.
    stamped: Option<Day>,
    /// What `--zone` says.
    zone: Option<Seconds>,
}

impl<'a> Times<'a> {
    pub fn read(rows: &FlightRows<'a>, reading: &Reading, bad_cells: &mut BadCells, notes: &mut Notes) -> Result<Self> {
        let other = |name: &&str| match rows.fields.get(name)? {
            field if field.name == rows.start.name => Ok(field.moved_to(None, rows.fields.table)),
            field => Ok(unless_running_number(rows, field, notes)),
        };
        let others: Vec<Field> = OTHER_TIMES.iter().map(other).collect::<Result<_>>()?;
        others.iter().for_each(|field| rows.fields.account_for(field, notes));
        let cells = || {
            [&rows.start]
                .into_iter()
                .chain(&others)
                .flat_map(|field| rows.texts(field))
                .filter(|text| !rows.is_no_time(text))
        };
        let (format, marks) = (reading.time_format.as_deref(), Marks::of(cells()));
        let (bare, pattern) = match format {
            Some(format) => notation::stated(format)?,
            None => (guess_notation(rows, &others, marks, notes)?, None),
        };
        notes.times.insert(0, format!("read as {}", pattern.as_deref().unwrap_or(bare.in_words())));

        let has_all_rows = reading.filter.is_empty() && rows.rows.len() == rows.fields.table.rows.len();
        let dates = if bare.is_clock() { Dates::read(rows, has_all_rows, notes)? } else { Dates::default() };
        let in_cells = cells().filter_map(|text| Some(bare.moment(text)?.clock()?.date?.0));
        let written: IndexSet<&str> = in_cells.chain(dates.texts.iter().map(String::as_str)).collect();
        let is_compact = cells().any(|text| bare.is_clock() && ClockTime::compact(text).is_some());
        let stated =
            [format.unwrap_or_default(), &rows.start.header, &dates.header].into_iter().find_map(date::stated_order);
        let stated = stated.or(is_compact.then_some(Order::Ymd));
        let mut clock = ListClock::new(bare, marks, Order::Dmy, pattern);
        let unclear: Vec<&str> = written.into_iter().filter(|date| !clock.fits_pattern(date)).collect();
        clock.order = stated.map_or_else(|| date::settle_order(&unclear), Ok)?;
        doubt_pattern(&clock, cells().chain(dates.texts.iter().map(String::as_str)), notes);

        let is_bare = |text: &str| Moment::read(text).and_then(Moment::clock).is_none_or(|time| !time.face.colons);
        let is_ordered = |order| unclear.iter().all(|text| date::read(text, order).is_some());
        notes.guesses.time_format = match (is_ordered(Order::Dmy), is_ordered(Order::Mdy)) {
            (true, false) if bare == Bare::Hhmm => Some("dmy".into()),
            (false, true) if bare == Bare::Hhmm => Some("mdy".into()),
            // These show in any list that has them, and another list may be written otherwise.
            _ if matches!(bare, Bare::Unix | Bare::UnixMillis) || !cells().any(is_bare) => None,
            _ => bare.name().map(str::to_owned),
        };
        let unknown_zone =
            |text| Error::new(format!("`{text}` is no offset from UTC")).with_remedy("write it as `--zone +02:00`");
        let zone = reading.zone.as_ref().map(|text| read_zone(text).ok_or_else(|| unknown_zone(text))).transpose()?;
        let mut times = Self { others, zone, ..Self::new(clock) };
        times.stamped = times.stamped_day(rows, &dates, notes);
        times.locate_starts(rows, &rows.start, &dates, bad_cells, notes);
        if reading.in_order {
            times.follow_the_order();
        }
        Ok(times)
    }

    fn new(clock: ListClock) -> Self {
        Self { clock, starts: Vec::new(), others: Vec::new(), days: HashMap::new(), stamped: None, zone: None }
    }

    /// Whether it is a list in plain seconds, of which nothing is in doubt.
    pub fn are_plain(&self, rows: &FlightRows<'_>) -> bool {
        is_own(&rows.start) && self.clock.bare == Bare::Seconds
    }

    /// Programs give bare times the day on which they run. That shows as one day for all, far from the list's own dates.
    fn stamped_day(&self, rows: &FlightRows<'_>, dates: &Dates, notes: &mut Notes) -> Option<Day> {
        let own = dates.texts.first().and(rows.texts(&rows.start).next()).map(date::part_of)?;
        let is_everywhere = rows.texts(&rows.start).all(|text| text != own && text.starts_with(own));
        let Day::Known(day) = self.clock.day(own).filter(|_| is_everywhere)? else { return None };
        let listed: IndexSet<&String> = dates.texts.iter().collect();
        let apart = listed
            .iter()
            .filter_map(|text| self.clock.day(text)?.nearest(day))
            .map(|other| (other - day).abs())
            .max()?;
        let (start, header) = (&rows.start.header, &dates.header);
        if apart > 1 {
            notes.warn(format!("all times under `{start}` are on {own}, but `{header}` has other days, which were followed; `--ignore \"{header}\"` keeps {own}"));
        } else if listed.len() > 1 {
            notes.warn(format!("`{header}` has several days, but all times under `{start}` are on {own}, which was followed; take the date out of those cells if it is wrong"));
        }
        (apart > 1).then_some(Day::Known(day))
    }

    /// Puts each flight on the first day on which it does not step back behind the row before.
    fn follow_the_order(&mut self) {
        let (mut before, mut date) = (None, None);
        for start in self.starts.iter_mut().flatten() {
            // A new date in the list holds, whatever came before it.
            before.take_if(|_| date != Some(start.midnight));
            date = Some(start.midnight);
            let lacking =
                before.map_or(0, |before: Seconds| before.saturating_sub(STEP_BACK).saturating_sub(start.time)).max(0);
            let later = (lacking as u64).next_multiple_of(DAY as u64) as Seconds;
            (start.time, start.midnight) = (start.time.saturating_add(later), start.midnight.saturating_add(later));
            before = Some(start.time);
        }
    }

    /// The clock of a list in seconds that shows the same times in the column `clock`, as `read` writes it.
    pub fn shown_clock(&self, rows: &FlightRows<'a>) -> Option<ListClock> {
        let shown =
            rows.fields.get(CLOCK_COLUMN).ok().filter(|it| it.column.is_some() && !self.clock.bare.is_clock())?;
        let cells: Vec<&str> = rows.texts(&shown).collect();
        let (guess, _) =
            Column { header: CLOCK_COLUMN, is_own: false, cells: &cells, hint: Some(Bare::Hhmm) }.notation();
        let orders = [Order::Dmy, Order::Mdy, Order::Ymd];
        let ways = [guess, Bare::Hhmmss, Bare::Ddhhmm].into_iter().flat_map(|bare| orders.map(|order| (bare, order)));
        ways.into_iter().find_map(|(bare, order)| {
            let clock = ListClock::new(bare, Marks::Unclear, order, None);
            let mut again = Self::new(clock);
            let mut bad_cells = BadCells::default();
            again.locate_starts(rows, &shown, &Dates::default(), &mut bad_cells, &mut Notes::default());
            let is_dated = again.clock.first_day.is_some();
            let agree = |(own, shown): (&Option<Start>, &Option<Start>)| {
                own.zip(*shown).is_some_and(|(own, shown)| {
                    own.time == shown.time || (!is_dated && (own.time - shown.time) % DAY == 0)
                })
            };
            let is_same = bad_cells.is_empty() && self.starts.iter().zip(&again.starts).all(agree);
            (is_same && again.clock.counts_from_midnight()).then_some(again.clock)
        })
    }

    /// Another time of a flight.
    pub fn other(
        &mut self,
        Field { name: field, header, .. }: &Field<'_>,
        text: &str,
        start: Start,
    ) -> Result<Seconds> {
        let (day, since_midnight, zone) = match self.stamp(header, text)? {
            Stamp::Count(seconds) => return Ok(seconds),
            Stamp::Clock { day, since_midnight, zone } => (day, since_midnight, zone.or(start.zone)),
        };
        let stamp = Stamp::Clock { day, since_midnight, zone };
        let near = stamp.on_another_day().map_or(start.time.saturating_add(USUAL_LAG), |own| start.midnight + own);
        let time = self.clock.locate(stamp, near)?;
        if day.is_none() && since_midnight == 0 && (time - start.time).abs() > 3 * HOUR {
            let remedy =
                format!("if it stands for no time, give `--map {field}:{text}=`; if midnight is meant, write 2400");
            return Err(bad("midnight, hours away from its flight", &remedy));
        }
        Ok(time)
    }

    fn stamp(&mut self, header: &str, text: &str) -> Result<Stamp> {
        let (days, clock) = (&mut self.days, &self.clock);
        let mut stamp =
            clock.stamp(text, &mut |date| *days.entry(date.to_owned()).or_insert_with(|| clock.day(date)))?;
        if let Stamp::Clock { day, zone, .. } = &mut stamp {
            day.take_if(|day| Some(*day) == self.stamped);
            *zone = zone.or(self.zone.map(|zone| if says(header, UTC) { 0 } else { zone }));
        }
        Ok(stamp)
    }

    fn locate_starts(
        &mut self,
        rows: &FlightRows<'a>,
        start: &Field<'_>,
        dates: &Dates,
        bad_cells: &mut BadCells,
        notes: &mut Notes,
    ) {
        let scheduled = self.scheduled_column(rows, start);
        // The stamp that says on which day a flight is, and its own time if that is another.
        let (mut anchors, mut actuals) = (Vec::new(), Vec::new());
        for (index, row) in rows.rows.iter().enumerate() {
            let own = bad_cells.keep(self.stamp(&start.header, start.text(row)), &start.header, row, start.text(row));
            let is_open = |stamp: &Stamp| matches!(stamp, Stamp::Clock { day: None, since_midnight: 0..=DAY, .. });
            let planned = scheduled
                .filter(|_| own.as_ref().is_some_and(is_open))
                .and_then(|at| self.stamp(&start.header, row.cell(at)).ok());
            let planned = planned.filter(is_open);
            actuals.push(own.filter(|_| planned.is_some()));
            let mut anchor = planned.or(own);
            if let (Some(Stamp::Clock { day: day @ None, .. }), Some(date)) = (&mut anchor, dates.texts.get(index)) {
                let found = *self.days.entry(date.clone()).or_insert_with(|| self.clock.day(date));
                *day = bad_cells.keep(found.ok_or_else(no_date), &dates.header, row, date);
                anchor = anchor.filter(|stamp| matches!(stamp, Stamp::Clock { day: Some(_), .. }));
            }
            anchors.push(anchor);
        }
        complete_dates(&mut anchors, notes);
        let near = if self.clock.bare.is_clock() { self.choose_zero(&anchors, rows, start, notes) } else { 0 };
        let mut moved = Vec::new();
        for ((anchor, actual), &row) in anchors.into_iter().zip(actuals).zip(&rows.rows) {
            let located = anchor.map(|anchor| {
                let planned = self.locate_start(anchor, near)?;
                let Some(actual) = actual else { return Ok(planned) };
                let time = self.clock.locate(actual, planned.time + USUAL_LAG)?;
                moved.extend((time.div_euclid(DAY) != planned.time.div_euclid(DAY)).then_some(row));
                Ok(Start { time, ..planned })
            });
            self.starts.push(located.and_then(|located| bad_cells.keep(located, &start.header, row, start.text(row))));
        }
        if let Some(column) = scheduled.filter(|_| !moved.is_empty()) {
            let (header, names) = (&rows.fields.table.headers[column], rows.names(moved));
            notes.note_guess();
            notes.times.push(format!("across midnight from their `{header}`: {names}"));
            self.count_from_first_day();
        }
    }

    /// A list's dates are those of its timetable, so a time that is not the timetable's may be on the next day.
    fn scheduled_column(&self, rows: &FlightRows<'a>, start: &Field<'_>) -> Option<usize> {
        let is_own =
            is_among(&start.header, names::SCHEDULED) || !self.clock.bare.is_clock() || start.name == CLOCK_COLUMN;
        rows.fields
            .columns()
            .find(|(_, header)| !is_own && is_among(header, names::SCHEDULED))
            .map(|(column, _)| column)
    }

    fn count_from_first_day(&mut self) {
        let days = self.starts.iter().flatten().map(|start| start.time.div_euclid(DAY));
        let (first, last) = (days.clone().min().unwrap_or(0), days.max().unwrap_or(0));
        self.starts
            .iter_mut()
            .flatten()
            .for_each(|start| (start.time, start.midnight) = (start.time - first * DAY, start.midnight - first * DAY));
        self.clock.first_day = self.clock.first_day.map(|day| day + first);
        if last > first && self.clock.date_pattern.is_empty() {
            self.clock.date_pattern = "%Y-%m-%d ".into();
        }
    }

    /// Sets the day and zone that times count from, and how they are written. Returns the middle of the list's day.
    fn choose_zero(
        &mut self,
        stamps: &[Option<Stamp>],
        rows: &FlightRows<'a>,
        start: &Field<'_>,
        notes: &mut Notes,
    ) -> Seconds {
        struct Written {
            day: Option<i64>,
            since_midnight: Seconds,
            zone: Option<Seconds>,
            row: usize,
        }
        let written = stamps.iter().enumerate().filter_map(|(row, stamp)| match (*stamp)? {
            Stamp::Clock { day, since_midnight, zone } => {
                Some(Written { day: day.and_then(|day| day.nearest(0)), since_midnight, zone, row })
            }
            Stamp::Count(_) => None,
        });
        let written: Vec<Written> = written.collect();
        let instant =
            |it: &&Written| (it.day.is_none(), it.day.unwrap_or(0) * DAY + it.since_midnight - it.zone.unwrap_or(0));
        let Some(earliest) = written.iter().min_by_key(instant) else { return 0 };
        (self.clock.first_day, self.clock.zone) =
            (earliest.day, earliest.zone.or(written.iter().find_map(|it| it.zone)));
        self.write_like(start.text(rows.rows[earliest.row]));
        if self.clock.date_pattern.is_empty()
            && written.iter().any(|it| it.day != earliest.day || it.since_midnight > DAY)
        {
            self.clock.date_pattern =
                if self.clock.first_day.is_some_and(date::is_made_up) { "%d/" } else { "%Y-%m-%d " }.into();
        }
        let common = self.clock.zone.unwrap_or(0);
        if written.iter().any(|it| it.zone.is_some_and(|zone| zone != common)) {
            notes.note_guess();
            notes
                .times
                .push("the UTC offsets differ, so results and closures without one are in the first flight's".into());
        }
        let times = written.iter().map(|it| it.since_midnight + common - it.zone.unwrap_or(common));
        // A list that marks the next day means this one wherever it does not.
        let marks_days = written.iter().any(|it| !(0..=DAY).contains(&it.since_midnight));
        let opening = if marks_days || earliest.day.is_some() { 0 } else { day_starts_at(times.collect()) };
        if opening > 0 {
            notes.note_guess();
            notes.times.push(format!(
                "the list crosses midnight, so times before {} are on the next day",
                self.clock.face.write(opening % DAY)
            ));
        }
        opening + DAY / 2 - 1
    }

    fn write_like(&mut self, text: &str) {
        let clock = &mut self.clock;
        let moment = clock.bare.moment(text).filter(|_| !clock.fits_pattern(text) || !text.contains('.'));
        let colons = clock.bare == Bare::Excel || moment.is_none();
        clock.face = Face { colons, seconds: clock.bare == Bare::Hhmmss, twelve_hours: false };
        if let Some(ClockTime { date, zone, face, .. }) = moment.and_then(Moment::clock) {
            let date = date.and_then(|(date, joint)| Some(date::read(date, clock.order)?.1 + joint));
            (clock.face, clock.date_pattern) = (face, date.unwrap_or_default());
            clock.zone_text = zone.map_or("", |(_, text)| text).into();
        }
    }

    fn locate_start(&self, stamp: Stamp, near: Seconds) -> Result<Start> {
        let (time, zone) = match (stamp, self.clock.first_day, self.clock.zone) {
            (Stamp::Clock { day: None, .. }, Some(_), _) => {
                return Err(bad("a time without a date, among times with one", "add its date"));
            }
            (Stamp::Clock { zone: None, .. }, _, Some(common)) if common != 0 => {
                return Err(bad(
                    "a time without a UTC offset, among times with one",
                    "add its offset, or give it with `--zone +02:00`",
                ));
            }
            // 24:10 says itself that it is on the next day.
            (Stamp::Clock { day: None, since_midnight: own @ (..0 | DAY..), zone }, ..) => {
                (self.clock.locate(stamp, own)?, zone)
            }
            (Stamp::Clock { zone, .. }, ..) => (self.clock.locate(stamp, near)?, zone),
            (Stamp::Count(seconds), ..) => (seconds, None),
        };
        let (midnight, is_marked) = match stamp {
            Stamp::Clock { day, since_midnight, .. } => {
                (day.map_or(0, |_| time - since_midnight), !(0..=DAY).contains(&since_midnight))
            }
            Stamp::Count(_) => (0, false),
        };
        Ok(Start { time, zone, midnight, is_marked })
    }
}

/// Gives the dates without a year or a month those of the full dates beside them, or else made-up ones that fit.
fn complete_dates(stamps: &mut [Option<Stamp>], notes: &mut Notes) {
    let days =
        stamps.iter().flatten().filter_map(|stamp| if let Stamp::Clock { day, .. } = stamp { *day } else { None });
    let days: Vec<Day> = days.collect();
    let Some(made_up) = date::amid(&days) else { return };
    let near = days.iter().find_map(|day| if let Day::Known(day) = day { Some(*day) } else { None }).unwrap_or(made_up);
    let mut completed = HashMap::new();
    for stamp in stamps.iter_mut().flatten() {
        if let Stamp::Clock { day: Some(partial), .. } = stamp {
            let found = *completed.entry(*partial).or_insert_with(|| partial.nearest(near));
            *partial = found.map_or(*partial, Day::Known);
        }
    }
    let of_month = |wanted: fn(i8) -> bool| {
        days.iter().any(|day| matches!(day, Day::Partial { month: None, day } if wanted(*day)))
    };
    let of_year = |wanted: (i8, i8)| days.contains(&Day::Partial { month: Some(wanted.0), day: wanted.1 });
    let month_turns =
        of_month(|day| day >= 28) && !of_month(|day| day == 31 || (8..22).contains(&day)) && of_month(|day| day < 8);
    if near == made_up && (month_turns || (of_year((2, 28)) && of_year((3, 1)) && !of_year((2, 29)))) {
        notes.warn("the dates do not show how long their month is, so it was taken to end with the last day listed; add the full dates if it does not".into());
    }
}

/// The time of day at which a list without dates begins: midnight, unless a long gap shows that it runs across that.
fn day_starts_at(mut times: Vec<Seconds>) -> Seconds {
    times.sort_unstable();
    let over_midnight = times.first().zip(times.last()).map_or(0, |(first, last)| first + DAY - last);
    let longest = times.windows(2).max_by_key(|pair| pair[1] - pair[0]);
    longest.filter(|pair| pair[1] - pair[0] > (8 * HOUR).max(2 * over_midnight)).map_or(0, |pair| pair[1])
}
