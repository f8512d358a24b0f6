//! Holds the finished flights against the list, and warns of what is allowed but most likely not meant.

mod sense;
mod unread;

use std::collections::HashMap;

use holdshort_framework::{Clock, Flight, Operation, Seconds};
use indexmap::IndexSet;

use super::maker::EDCT_WINDOW;
use super::needs::{Needs, OF_RUNWAYS};
use super::rows::FlightRows;
use super::timing::Times;
use crate::lists::columns::Field;
use crate::lists::columns::meanings::Doubt;
use crate::lists::notes::Notes;
use crate::lists::text::{UTC, counted, says, some_of};
use crate::lists::times::{DAY, HOUR, Moment, date};

/// In the order of the list's other times.
const OTHER_TIMES: [fn(&Flight) -> Option<Seconds>; 5] =
    [Flight::ctot, Flight::earliest, Flight::latest, Flight::departed, |flight| Some(flight.latest()? - EDCT_WINDOW)];

struct Review<'a> {
    rows: &'a FlightRows<'a>,
    times: &'a Times<'a>,
    flights: &'a [Flight],
    needs: &'a Needs<'a>,
}

pub fn raise<'a>(
    rows: &'a FlightRows<'a>,
    times: &'a Times<'a>,
    flights: &'a [Flight],
    needs: &'a Needs<'a>,
    notes: &mut Notes,
) {
    // A time so far out is refused with its row when the problem is built.
    if flights.is_empty() || flights.iter().any(|flight| flight.ready().unsigned_abs() > 1 << 48) {
        return;
    }
    let review = Review { rows, times, flights, needs };
    let unread = review.unread(&notes.read);
    let of_column = |(header, doubt): &(&str, Doubt)| {
        format!("`{header}` {}; {}, and `--ignore \"{header}\"` leaves it", doubt.cause, doubt.remedy)
    };
    let doubts = [
        unread.iter().map(of_column).collect(),
        review.too_busy(&unread),
        review.nothing_left(),
        review.dates_alone(),
        review.far_dates(),
        Some(review.half_days()).filter(|doubts| !doubts.is_empty()).unwrap_or_else(|| review.out_of_order()),
        review.day_counted_twice(),
        review.turn_of_the_year(),
        review.put_on_another_day(),
        review.mixed_zones(),
        review.far_times(),
        review.ruled_columns(),
    ];
    doubts.into_iter().flatten().for_each(|doubt| notes.warn(doubt));
}

impl Review<'_> {
    fn names(&self, test: impl Fn(usize, &Flight) -> bool) -> String {
        let chosen = self.flights.iter().enumerate().filter(|(index, flight)| test(*index, flight));
        self.rows.names(chosen.map(|(index, _)| self.rows.rows[index]))
    }

    fn nothing_left(&self) -> Vec<String> {
        let takeoff = self.times.others.iter().find(|field| field.name == "takeoff");
        let takeoff = takeoff.filter(|_| self.flights.iter().all(|flight| flight.departed().is_some()));
        let doubt = |header: &String| {
            format!(
                "by `{header}` every flight has left already, so there is nothing to plan; `--ignore \"{header}\"` plans them afresh"
            )
        };
        takeoff.map(|field| doubt(&field.header)).into_iter().collect()
    }

    fn dates_alone(&self) -> Vec<String> {
        let mut starts = self.times.starts.iter().flatten();
        let is_dated = self.times.clock.bare.is_clock() && self.times.clock.first_day.is_some();
        if !is_dated || self.flights.len() < 2 || !starts.all(|start| start.time % DAY == 0) {
            return Vec::new();
        }
        let header = &self.rows.start.header;
        vec![format!(
            "every time under `{header}` is midnight, as if it held only dates; `--column ready=HEADER` chooses another column"
        )]
    }

    /// A few flights that are months away from all the others mostly have a slip in their date.
    fn far_dates(&self) -> Vec<String> {
        let mut readies: Vec<Seconds> = self.flights.iter().map(Flight::ready).collect();
        readies.sort_unstable();
        let (middle, bulk) = (readies[readies.len() / 2], readies[readies.len() * 3 / 4] - readies[readies.len() / 4]);
        let names = self.names(|_, flight| (flight.ready() - middle).abs() > 20 * DAY + 4 * bulk);
        if !self.times.clock.bare.is_clock() || names.is_empty() {
            return Vec::new();
        }
        vec![format!(
            "these flights are weeks away from the others: {names}; check their dates, and `--time-format dmy` or `mdy`"
        )]
    }

    fn is_marked(&self, index: usize) -> bool {
        self.times.starts[index].is_some_and(|start| start.is_marked)
    }

    /// From the row before.
    fn step(&self, index: usize) -> Seconds {
        self.flights[index].ready() - self.flights[index.max(1) - 1].ready()
    }

    /// A list that runs from 12:30 to 1:05 is on a clock of twelve hours.
    fn half_days(&self) -> Vec<String> {
        let fits = self.flights.iter().all(|flight| (HOUR..13 * HOUR).contains(&flight.ready().rem_euclid(DAY)));
        let is_wrap = |index: usize| (9 * HOUR..12 * HOUR).contains(&(-self.step(index)).rem_euclid(DAY));
        let is_in_order = (0..self.flights.len()).all(|index| self.step(index).abs() < 8 * HOUR || is_wrap(index));
        let (names, clock) = (self.names(|index, _| is_wrap(index)), &self.times.clock);
        if !clock.bare.is_clock() || clock.face.twelve_hours || !fits || !is_in_order || names.is_empty() {
            return Vec::new();
        }
        vec![format!(
            "these follow noon in the list, but were read as small hours: {names}; write AM and PM, or 24 hours"
        )]
    }

    fn day_counted_twice(&self) -> Vec<String> {
        let names = self.names(|index, _| self.is_marked(index) && (22 * HOUR..26 * HOUR).contains(&self.step(index)));
        if self.times.clock.first_day.is_none() || names.is_empty() {
            return Vec::new();
        }
        vec![format!(
            "these are a day after the row before: {names}; if their date is the next day's already, remove the `+1`"
        )]
    }

    fn turn_of_the_year(&self) -> Vec<String> {
        let is_made_up = self.times.clock.first_day.is_some_and(date::is_made_up);
        if !is_made_up || self.flights.iter().all(|flight| flight.ready() < 300 * DAY) {
            return Vec::new();
        }
        vec!["the dates have no year, and were put into one; if they run over its turn, add the years".into()]
    }

    /// A time without a date goes to the day that brings it near its flight, which is doubtful if it is still far.
    fn is_on_another_day(&self, flight: usize, time: Option<Seconds>, text: &str) -> bool {
        let (Some(time), ready) = (time, self.flights[flight].ready()) else { return false };
        let (is_far, says_its_day) =
            (!(-HOUR..=6 * HOUR).contains(&(time - ready)), text.contains('+') || text.starts_with("24"));
        is_far
            && time.div_euclid(DAY) != ready.div_euclid(DAY)
            && !says_its_day
            && self.times.clock.is_time_of_day(text)
    }

    fn put_on_another_day(&self) -> Vec<String> {
        let mut doubts = Vec::new();
        for (field, time_of) in self.times.others.iter().zip(OTHER_TIMES) {
            let names = self.names(|index, flight| {
                self.is_on_another_day(index, time_of(flight), field.text(self.rows.rows[index]))
            });
            if !names.is_empty() {
                let header = &field.header;
                doubts.push(format!("`{header}` was put on the day before or after its flight for {names}; a date or `+1` in the cell says which day is meant"));
            }
        }
        doubts
    }

    /// Times in UTC, by their header or their cells, beside times that name no zone.
    fn mixed_zones(&self) -> Vec<String> {
        let fields = || [&self.rows.start].into_iter().chain(&self.times.others).filter(|field| field.column.is_some());
        let has_zone = |text: &str| match Moment::read(text) {
            Some(Moment::Clock(time)) => time.zone.is_some(),
            Some(Moment::Bare { number, .. }) => (900_000_000..2_500_000_000).contains(&number),
            None => false,
        };
        let any = |field: &Field<'_>, test: &dyn Fn(&str) -> bool| {
            self.rows.texts(field).any(|text| !self.rows.is_no_time(text) && test(text))
        };
        let utc = fields().find(|field| says(&field.header, UTC) || any(field, &has_zone));
        // Flight plans are in UTC throughout, and mark only some of their times so.
        let is_local = |field: &&Field<'_>| {
            !says(&field.header, UTC)
                && any(field, &|text| !has_zone(text) && (text.contains(':') || says(&field.header, "local lt")))
        };
        let is_open = self.rows.fields.reading.zone.is_none()
            && self.times.clock.zone.is_none_or(|zone| zone == 0)
            && self.times.clock.counts_from_midnight();
        let doubt = |(utc, local): (&Field<'_>, &Field<'_>)| {
            format!(
                "`{}` has times in UTC, and `{}` has times without a zone, which were read alike; `--zone +02:00` gives their offset, and `--zone UTC` confirms this",
                utc.header, local.header
            )
        };
        utc.zip(fields().find(is_local)).filter(|_| is_open).map(doubt).into_iter().collect()
    }

    /// Slots and limits that are hours from their flights are in another zone or unit, or no times at all.
    fn far_times(&self) -> Vec<String> {
        let mut doubts = Vec::new();
        for (field, time_of) in self.times.others.iter().zip(OTHER_TIMES).filter(|_| !self.times.are_plain(self.rows)) {
            let is_slot = ["ctot", "edct"].contains(&&*field.name);
            let usual = if is_slot { -HOUR..=4 * HOUR } else { -3 * HOUR..=12 * HOUR };
            let text = |index: usize| field.text(self.rows.rows[index]);
            let time = |index: usize| time_of(&self.flights[index]).filter(|_| !text(index).is_empty());
            let is_far = |index: usize| {
                time(index).is_some_and(|time| !usual.contains(&time.saturating_sub(self.flights[index].ready())))
            };
            let (all, far): (Vec<usize>, Vec<usize>) = (
                (0..self.flights.len()).filter(|&it| time(it).is_some()).collect(),
                (0..self.flights.len()).filter(|&it| is_far(it)).collect(),
            );
            let (name, header, start) = (&field.name, &field.header, &self.rows.start.header);
            if 2 * far.len() > all.len()
                && (field.is_guessed() || (self.times.clock.counts_from_midnight() && start != "ready"))
            {
                let (far, all) = (far.len(), all.len());
                doubts.push(format!("{far} of the {all} times under `{header}` are hours away from `{start}`; if it is no `{name}`, give `--ignore \"{header}\"`"));
            } else if let Some(&first) =
                far.iter().find(|&&it| is_slot && !self.is_on_another_day(it, time(it), text(it)))
            {
                let names = self.names(|index, _| is_far(index));
                doubts.push(format!("`{header}` is hours or more away from its flight for {names}; it may be in another zone, or stand for no slot, which `--map \"{name}:{}=\"` says", text(first)));
            }
        }
        doubts
    }

    /// Empty cells in the columns that rules read, and values there that differ only in spelling.
    fn ruled_columns(&self) -> Vec<String> {
        let mut doubts = Vec::new();
        let (rules, operations) = (self.needs.rules, self.needs.operations_among(self.rows));
        let read_of = Operation::ALL.map(|own| rules.separation_columns(own, &operations));
        for column in rules.columns_for(&operations).iter().collect::<IndexSet<_>>() {
            let is_read =
                |flight: &Flight| read_of[self.needs.operation(flight.get("movement")) as usize].contains(column);
            let without = self.flights.iter().filter(|flight| flight.get(column).is_empty() && is_read(flight));
            let without: Vec<&str> = without.map(Flight::id).collect();
            let may_be_empty = self.needs.has_runways() && OF_RUNWAYS.contains(&column.as_str());
            if !without.is_empty() && !self.needs.is_lenient && !self.needs.is_log && !may_be_empty {
                let (count, names) = (counted(without.len(), "flight"), some_of(&without, 10));
                doubts.push(format!("{count} without a `{column}` got the most cautious gaps: {names}"));
            }
            let values: IndexSet<&str> = self.flights.iter().map(|flight| flight.get(column)).collect();
            let mut spellings = HashMap::new();
            let twins = values
                .iter()
                .find_map(|value| Some((spellings.insert(value.to_lowercase().replace(' ', ""), value)?, value)));
            doubts.extend(twins.map(|(one, other)| {
                format!("`{one}` and `{other}` count as two values of `{column}`; `--map \"{column}:{other}={one}\"` makes them one")
            }));
        }
        doubts
    }
}
