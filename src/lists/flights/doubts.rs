//! Holds the finished flights against the list, and warns of what is allowed but most likely not meant.

use std::collections::HashMap;

use holdshort_framework::{Clock, Flight, Operation, Seconds};
use indexmap::IndexSet;

use super::needs::{Needs, OF_RUNWAYS};
use super::rows::FlightRows;
use super::timing::Times;
use crate::lists::notes::Notes;
use crate::lists::text::{counted, has_word, is_among, some_of};
use crate::lists::times::{DAY, HOUR, date};

/// In the order of the list's other times.
const OTHER_TIMES: [fn(&Flight) -> Option<Seconds>; 4] =
    [Flight::ctot, Flight::earliest, Flight::latest, Flight::departed];

struct Review<'a> {
    rows: &'a FlightRows<'a>,
    times: &'a Times<'a>,
    flights: &'a [Flight],
    needs: &'a Needs<'a>,
}

pub fn raise(rows: &FlightRows<'_>, times: &Times<'_>, flights: &[Flight], needs: &Needs<'_>, notes: &mut Notes) {
    // A time so far out is refused with its row when the problem is built.
    if flights.is_empty() || flights.iter().any(|flight| flight.ready().unsigned_abs() > 1 << 48) {
        return;
    }
    let review = Review { rows, times, flights, needs };
    let doubts = [
        review.nothing_left(),
        review.dates_alone(),
        review.far_dates(),
        review.late_night(),
        review.half_days(),
        review.day_counted_twice(),
        review.turn_of_the_year(),
        review.put_on_another_day(),
        review.mixed_zones(),
        review.arrivals(),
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

    /// In a list in order of time, a step back from late evening to the small hours under one date is a step forward.
    fn late_night(&self) -> Vec<String> {
        let step = |index: usize| self.step(index);
        let is_wrap = |index: usize| (-DAY..-20 * HOUR).contains(&step(index)) && !self.is_marked(index);
        let is_in_order = (0..self.flights.len()).all(|index| step(index) > -2 * HOUR || is_wrap(index));
        let is_newest_first = self.flights.len() > 2 && (0..self.flights.len()).all(|index| step(index) <= 0);
        let names = self.names(|index, _| is_wrap(index));
        if !self.times.clock.bare.is_clock() || !is_in_order || is_newest_first || names.is_empty() {
            return Vec::new();
        }
        vec![format!(
            "these follow a late evening in the list, but were put early on the same day: {names}; write `+1` after a time on the next day"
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
    fn put_on_another_day(&self) -> Vec<String> {
        let (clock, mut doubts) = (&self.times.clock, Vec::new());
        for (field, time_of) in self.times.others.iter().zip(OTHER_TIMES) {
            let names = self.names(|index, flight| {
                let (Some(time), text) = (time_of(flight), field.text(self.rows.rows[index])) else { return false };
                let is_far = !(-HOUR..=6 * HOUR).contains(&(time - flight.ready()));
                let says_its_day = text.contains('+') || text.starts_with("24");
                is_far
                    && time.div_euclid(DAY) != flight.ready().div_euclid(DAY)
                    && !says_its_day
                    && clock.is_time_of_day(text)
            });
            if !names.is_empty() {
                let header = &field.header;
                doubts.push(format!("`{header}` was put on the day before or after its flight for {names}; a date or `+1` in the cell says which day is meant"));
            }
        }
        doubts
    }

    fn mixed_zones(&self) -> Vec<String> {
        let fields = || [&self.rows.start].into_iter().chain(&self.times.others).map(|field| &field.header);
        let utc = fields().find(|header| has_word(header, &["utc", "z", "zulu", "gmt"]));
        let local = fields().find(|header| has_word(header, &["local", "lt"]));
        let doubt = |(utc, local)| {
            format!(
                "`{utc}` and `{local}` name different zones, but were read alike; add offsets to the cells, or `--ignore` one"
            )
        };
        utc.zip(local).filter(|_| self.times.clock.zone.is_none_or(|zone| zone == 0)).map(doubt).into_iter().collect()
    }

    fn arrivals(&self) -> Vec<String> {
        let is_read =
            |header: &str| self.needs.columns.iter().any(|it| is_among(header, it)) || is_among(header, "movement wtc");
        let mut doubts = Vec::new();
        let has_movements = self.rows.fields.get("movement").is_ok_and(|field| field.exists());
        if has_movements && (self.needs.has_runways() || self.needs.is_lenient) {
            return doubts;
        }
        for (column, header) in self.rows.fields.columns().filter(|(_, header)| !is_read(header)) {
            let (is_arrival, is_departure) =
                (|cell| is_among(cell, "a arr arrival"), |cell| is_among(cell, "d dep departure"));
            let mut cells = self.rows.cells(column);
            if cells.clone().all(|cell| is_arrival(cell) || is_departure(cell))
                && cells.clone().any(is_arrival)
                && let Some(departure) = cells.find(|cell| is_departure(cell))
            {
                doubts.push(format!(
                    "`{header}` seems to mark arrivals, which are planned as take-offs too; `--where \"{header}={departure}\"` keeps the departures, and on a layout with runways `--column \"movement={header}\"` lands them"
                ));
            }
        }
        doubts
    }

    /// Slots and limits that are mostly hours from their flights are in another zone or unit, or no times at all.
    fn far_times(&self) -> Vec<String> {
        let mut doubts = Vec::new();
        for (field, time_of) in self.times.others.iter().zip(OTHER_TIMES) {
            let lags = self.flights.iter().filter_map(|flight| Some(time_of(flight)?.saturating_sub(flight.ready())));
            let usual = if field.name == "ctot" { -HOUR..=4 * HOUR } else { -3 * HOUR..=12 * HOUR };
            let (all, far) = (lags.clone().count(), lags.filter(|lag| !usual.contains(lag)).count());
            if 2 * far > all
                && (field.is_guessed()
                    || (self.times.clock.counts_from_midnight() && self.rows.start.header != "ready"))
            {
                let (header, start) = (&field.header, &self.rows.start.header);
                doubts.push(format!(
                    "{far} of the {all} times under `{header}` are hours away from `{start}`; if it is no `{}`, give `--ignore \"{header}\"`",
                    field.name
                ));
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
            if !without.is_empty() && !self.needs.is_lenient && !may_be_empty {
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
