//! Keeps the flights of one airport, and lets origin and destination decide the movement.

use holdshort_framework::{Error, Result};

use super::fields::{Field, Fields};
use super::names::ENDS;
use super::profile::{Content, Profile, Side};
use super::words::NO_AIRPORT;
use crate::lists::formats::{Row, Table};
use crate::lists::notes::Notes;
use crate::lists::number::without_zero_fraction;
use crate::lists::reading::Reading;
use crate::lists::text::{counted, is_digits, says};
use crate::lists::times::{ClockTime, HOUR, Moment};

/// `MAN`, or `Manchester (MAN)`.
pub fn is_at(cell: &str, airport: &str) -> bool {
    let in_brackets = cell.strip_suffix(')').and_then(|rest| rest.rsplit_once('('));
    cell.eq_ignore_ascii_case(airport) || in_brackets.is_some_and(|(_, code)| code.eq_ignore_ascii_case(airport))
}

/// The columns that say where a flight starts and ends, and when.
struct Ends {
    origin: Option<usize>,
    destination: Option<usize>,
    start: usize,
    landing: Option<usize>,
    movement: Option<usize>,
    /// What holds of a take-off, and so for an arrival of the other airport.
    of_the_take_off: Vec<usize>,
    has_dates: bool,
}

/// Every row of the table names the airport somewhere. Arrivals stay only if it `keeps_arrivals`.
pub fn select(
    table: &mut Table,
    reading: &Reading,
    needed: &[String],
    keeps_arrivals: bool,
    notes: &mut Notes,
) -> Result<()> {
    let Some(airport) = &reading.airport else { return Ok(()) };
    let ends = Ends::of(&Fields::new(table, reading, needed)?, airport, notes)?;
    let has = |row: &Row, column: Option<usize>| column.is_some_and(|column| is_at(row.cell(column), airport));
    let lands = |row: &Row| !has(row, ends.origin) && has(row, ends.destination);
    let (all, arrivals) = (table.rows.len(), table.rows.iter().filter(|row| lands(row)).count());
    let is_placed = |row: &Row| has(row, ends.origin) || has(row, ends.destination);
    let placed = table.rows.iter().filter(|row| is_placed(row)).count();
    let elsewhere = |column: usize| table.rows.iter().filter(|row| !is_placed(row) && has(row, Some(column))).count();
    let board = (0..table.headers.len()).max_by_key(|&column| elsewhere(column));
    if let Some(board) = board.filter(|&column| elsewhere(column) > placed) {
        let (rows, header) = (counted(elsewhere(board), "row"), &table.headers[board]);
        notes.warn(format!(
            "{rows} that were left out have {airport} under `{header}`; if that names the board's airport, give `--where \"{header}={airport}\"` in place of `--airport`"
        ));
    }
    table.rows.retain(|row| has(row, ends.origin) || (keeps_arrivals && lands(row)));
    if all > table.rows.len() {
        let why = if keeps_arrivals || arrivals == 0 {
            String::new()
        } else {
            format!(", with {}, since the layout has no runways", counted(arrivals, "arrival"))
        };
        notes
            .left_out
            .push(format!("{} that do not leave from {airport}{why}", counted(all - table.rows.len(), "row")));
    }
    if table.rows.is_empty() {
        return Err(Error::new(format!("no flight leaves from {airport}"))
            .with_remedy("its arrivals need a layout with runways, such as `mixed-mode`"));
    }
    if !keeps_arrivals || arrivals == 0 {
        return Ok(());
    }
    let start = &table.headers[ends.start];
    match ends.landing {
        Some(landing) => notes.times.push(format!("`{}` stands in for `{start}` where a flight lands", table.headers[landing])),
        None if Side::of(start) == Some(Side::Origin) || says(start, "std etd atd eobt sobt tobt") => notes.warn(format!(
            "arrivals got their time from `{start}`, which may be when they leave the other airport; give the list a column of landing times, such as `ETA`"
        )),
        None => {}
    }
    let movement = ends.movement.unwrap_or(table.headers.len());
    table.headers.extend(ends.movement.is_none().then(|| "movement".to_owned()));
    for row in &mut table.rows {
        let landing = ends.landing.filter(|_| lands(row)).map(|column| ends.landing_time(row, column));
        let cell = |column: usize| match &landing {
            _ if column == movement => {
                if lands(row) {
                    "arrival"
                } else {
                    "departure"
                }
            }
            Some(landing) if column == ends.start => &landing[..],
            _ if lands(row) && ends.of_the_take_off.contains(&column) => "",
            _ => row.cell(column),
        };
        row.cells = (0..row.cells.len().max(movement + 1)).map(cell).collect();
    }
    Ok(())
}

impl Ends {
    fn of(fields: &Fields<'_>, airport: &str, notes: &mut Notes) -> Result<Self> {
        let names_it = |column: usize| fields.table.rows.iter().any(|row| is_at(row.cell(column), airport));
        let columns: Vec<_> =
            fields.columns().filter(|&(column, header)| names_it(column) && !says(header, NO_AIRPORT)).collect();
        let chosen = |name| fields.get(name).ok().filter(|field| field.is_chosen).and_then(|field| field.column);
        let first = |side| columns.iter().find(|(_, header)| Side::of(header) == Some(side)).map(|(column, _)| *column);
        let known = [chosen(ENDS[0]).or(first(Side::Origin)), chosen(ENDS[1]).or(first(Side::Destination))];
        let mut others =
            columns.iter().filter(|(column, header)| Side::of(header).is_none() && !known.contains(&Some(*column)));
        let [origin, destination] = known.map(|end| end.or_else(|| others.next().map(|(column, _)| *column)));
        if let Some((from, to)) = origin.zip(destination).filter(|_| [origin, destination] != known) {
            let [from, to] = [from, to].map(|column| &fields.table.headers[column]);
            notes.warn(format!(
        "`{from}` was taken as the origin and `{to}` as the destination; `--column origin=HEADER` and `--column destination=HEADER` say which they are"
    ));
        }
        notes.note_guess();
        for (end, column) in ENDS.into_iter().zip([origin, destination]) {
            notes.columns.extend(column.map(|column| format!("`{}` → {end}", fields.table.headers[column])));
        }
        let is_landing = |header: &str| {
            Side::of(header) == Some(Side::Destination) || says(header, "sta eta ata eldt aldt sibt land* last")
        };
        let Field { column, rivals: mut of_the_take_off, .. } = fields.start()?;
        let start = column.unwrap_or(0);
        let of_flight = |name| fields.get(name).ok().and_then(|field| field.column);
        of_the_take_off.extend(["ctot", "edct", "takeoff", "exot"].into_iter().filter_map(of_flight));
        let holds_times = |it: &Profile<'_>| match it.content {
            Some(content) => content == Content::Times,
            None => it.says("time* sta eta ata") && !it.says("delay* taxi*") && it.share(is_digits) > 0.9,
        };
        let mut landings: Vec<_> =
            fields.profiles().iter().filter(|it| holds_times(it) && is_landing(it.header)).collect();
        // A timetable's time goes with a timetable's.
        let is_planned = |header: &str| says(header, "sched* crs std sta sobt sibt plan*");
        landings.sort_by_key(|it| is_planned(it.header) != is_planned(&fields.table.headers[start]));
        Ok(Self {
            origin,
            destination,
            start,
            landing: landings.first().map(|it| it.column),
            movement: fields.get("movement")?.column,
            has_dates: of_flight("date").or(of_flight("day")).is_some(),
            of_the_take_off,
        })
    }

    /// A row's date is that of its take-off, so a landing that is hours earlier by the clock is on the next day.
    fn landing_time(&self, row: &Row, landing: usize) -> String {
        let of_the_day = |cell: &str| match Moment::read(cell)? {
            Moment::Clock(time) => (time.date.is_none() && time.zone.is_none()).then_some(time.since_midnight),
            Moment::Bare { number, .. } => Some(ClockTime::from_digits(number, false)?.since_midnight),
        };
        let (cell, leaves) = (without_zero_fraction(row.cell(landing)), of_the_day(row.cell(self.start)));
        match of_the_day(cell).zip(leaves).map(|(lands, leaves)| leaves - lands) {
            Some(earlier) if self.has_dates && earlier > 4 * HOUR => format!("{cell:0>4}+1"),
            _ => cell.to_owned(),
        }
    }
}
