//! From fields to flights. `read` tells the steps in order.
//!
//! All bad cells are reported at once, and a list with any is refused. What is only doubtful gets a warning.

mod dates;
mod doubts;
mod log;
mod maker;
mod needs;
mod notation;
mod repeats;
mod routes;
mod rows;
mod timing;
mod wakes;

use std::collections::HashSet;
use std::path::Path;
use std::sync::Arc;

use holdshort_framework::{Clock, Error, Flight, Location, Problem, ProblemBuilder, Result, Seconds};

use super::columns::{self, BadCells, Fields, airport, names};
use super::formats::{Source, Table};
use super::notes::Notes;
use super::reading::Reading;
use super::text::counted;
use super::times::{Bare, DAY, ListClock};
pub use log::{Logged, log_needs};
use maker::{Maker, OF_THE_MOMENT};
pub use needs::{Needs, OF_RUNWAYS};
use rows::FlightRows;
pub use timing::CLOCK_COLUMN;
use timing::Times;
use wakes::Wakes;

pub struct List {
    pub flights: Vec<Flight>,
    pub clock: Arc<ListClock>,
    pub notes: Notes,
    /// The settings that it was read with, and those that spare its guesses.
    pub reading: Reading,
    /// In a log, what is known of each flight beside its time on the runway, which is its `ready`.
    pub logged: Vec<Logged>,
}

impl List {
    pub fn into_builder(self) -> ProblemBuilder {
        Problem::builder(self.flights).clock(self.clock)
    }

    /// The account of its guesses and its warnings, as lines for standard error; none for a clean list.
    pub fn report(&self, path: &Path, names_file: bool) -> Vec<String> {
        let account = self.notes.account();
        let title = (!account.is_empty())
            .then(|| format!("note: read {} from {}", counted(self.flights.len(), "flight"), path.display()));
        let file = if names_file { format!("{}: ", path.display()) } else { String::new() };
        let warnings = self.notes.warnings().iter().map(|warning| format!("warning: {file}{warning}"));
        title.into_iter().chain(account.iter().map(|line| format!("  {line}"))).chain(warnings).collect()
    }
}

/// The flights with only such columns as are read again to the same result without a flag.
pub fn as_understood(flights: &[Flight], clock: &dyn Clock, needed: &[String]) -> Vec<Flight> {
    let is_plain = |name: &str| {
        let is_taken = names::could_start(name) || names::fields().any(|field| names::could_be(name, field));
        ["wake", "type", "sid", "queue", "entrance", "exot", "movement", "runway", "stand"].contains(&name)
            || OF_THE_MOMENT.contains(&name)
            || needed.iter().any(|column| column.eq_ignore_ascii_case(name))
            || !(is_taken || name == CLOCK_COLUMN)
    };
    let mut plain_names: HashSet<&str> = flights.iter().flat_map(Flight::columns).map(|(name, _)| name).collect();
    plain_names.retain(|name| is_plain(name));
    let plain = flights.iter().map(|flight| {
        let mut plain = Flight::new(flight.id(), flight.ready()).with_weight(flight.weight());
        plain = plain.with_ctot(flight.ctot()).with_departed(flight.departed());
        plain = plain.with_earliest(flight.earliest()).with_latest(flight.latest());
        let (own, others): (Vec<_>, Vec<_>) =
            flight.columns().partition(|(name, _)| names::fields().any(|it| it == *name));
        let kept = own.into_iter().chain(others).filter(|(name, _)| plain_names.contains(name));
        let shown = clock.counts_from_midnight().then(|| clock.write(flight.ready()));
        plain = kept.fold(plain, |plain, (name, value)| plain.with(name, value));
        // A list in minutes is written in seconds, and nothing in it says what it was.
        for column in ["target", "expected", "rolling_until"].into_iter().filter(|_| !clock.counts_from_midnight()) {
            if let Ok(time) = clock.read(flight.get(column), flight.ready()) {
                plain = plain.with(column, time.to_string());
            }
        }
        shown.into_iter().fold(plain, |plain, time| plain.with(CLOCK_COLUMN, time))
    });
    plain.collect()
}

pub fn read(path: &Path, reading: &Reading, needs: &Needs<'_>) -> Result<List> {
    read_from(Source::open(path)?, reading, needs)
}

/// The same for the content of a file, which goes by `name` in messages.
pub fn read_bytes(name: &Path, bytes: Vec<u8>, reading: &Reading, needs: &Needs<'_>) -> Result<List> {
    read_from(Source::of_bytes(bytes, &Location::file(name.display().to_string())), reading, needs)
}

fn read_from(source: Source, reading: &Reading, needs: &Needs<'_>) -> Result<List> {
    let file = source.file.clone();
    read_source(source, &reading.with_its_file()?, needs).map_err(|error| error.at(&file))
}

fn read_source(source: Source, reading: &Reading, needs: &Needs<'_>) -> Result<List> {
    let (mut notes, mut bad_cells) = (Notes::default(), BadCells::default());
    let (mut table, body) = Table::open(source, reading, &names::vocabulary(reading, &needs.columns), &mut notes)?;
    let compared_as_times = columns::select_rows(&mut table, body, reading, &mut notes)?;
    if table.rows.is_empty() {
        notes.warn("the list has no flights, so there is nothing to plan".into());
    }
    if table.headers.is_empty() {
        table.headers.push("ready".into());
    }
    // An arrival's times in a log of several airports are those of its take-off elsewhere.
    let keeps_arrivals = (needs.has_runways() || needs.is_lenient) && !needs.is_log;
    airport::select(&mut table, reading, &needs.columns, keeps_arrivals, &mut notes)?;
    needs.is_log.then(|| log::forget_takeoffs_elsewhere(&mut table, reading, needs)).transpose()?;
    let mut fields = Fields::new(&table, reading, &needs.columns)?;
    fields.is_log = needs.is_log;
    let rows = FlightRows::choose(&fields, reading, &mut bad_cells, &mut notes)?;
    let times = Times::read(&rows, reading, &mut bad_cells, &mut notes)?;
    if rows.start.column.is_some_and(|column| compared_as_times.contains(&column)) {
        check_comparison(&rows.start.header, times.clock.bare, reading)?;
    }
    let wakes = Wakes::new(&rows, needs, &mut notes)?;
    let mut maker = Maker::new(&rows, needs, times, wakes, &mut notes)?;
    let mut flights = maker.flights(&mut bad_cells, &mut notes);
    let logged = match needs.is_log {
        true => log::read(&rows, &mut maker.times, bad_cells, &mut notes)?,
        false => bad_cells.finish(&table.file).map(|()| Vec::new())?,
    };
    // A row without a time is left out later, and must raise no doubts of its own until then.
    for index in (1..logged.len()).filter(|&index| !logged[index].is_timed) {
        flights[index] = flights[index].clone().with_ready(flights[index - 1].ready());
    }
    doubts::raise(&rows, &maker.times, &flights, needs, &mut notes);
    let shown_clock = maker.times.shown_clock(&rows);
    // `calibrate` writes `aobt` in seconds like `ready`, which the shown clock would take for a time of day.
    for flight in flights.iter_mut().filter(|_| shown_clock.is_some()) {
        if let Ok(seconds @ 0..) = flight.get("aobt").parse::<Seconds>() {
            *flight = flight.clone().with("aobt", format!("PT{seconds}S"));
        }
    }
    let clock = shown_clock.unwrap_or(maker.times.clock);

    let readies = flights.iter().map(Flight::ready);
    if let Some((first, last)) = readies.clone().min().zip(readies.max()) {
        let is_long = clock.first_day.is_none() && clock.counts_from_midnight() && last - first >= DAY;
        let span = if is_long { format!(", over {} days", (last - first) / DAY + 1) } else { String::new() };
        let state = if needs.is_log { "on the runway" } else { "ready" };
        notes.times.push(format!("{state} from {} to {}{span}", clock.write(first), clock.write(last)));
    }
    let reading = std::mem::take(&mut notes.guesses).then(reading);
    Ok(List { flights, clock: Arc::new(clock), reading, logged, notes })
}

/// `--where` goes by single cells, before the whole column shows what they are. Refuses where the two may differ.
fn check_comparison(header: &str, bare: Bare, reading: &Reading) -> Result<()> {
    let (cause, remedy) = match bare {
        Bare::Seconds | Bare::Minutes => ("counts from zero", "compare it with a number, or give `--time-format hhmm`"),
        Bare::Ddhhmm | Bare::Hhmmss if reading.time_format.is_none() => {
            ("has six digits", "say what those are, with `--time-format ddhhmm` or `--time-format hhmmss`")
        }
        _ => return Ok(()),
    };
    Err(Error::new(format!("`--where` compares `{header}` with a clock time, but it {cause}")).with_remedy(remedy))
}
