//! Makes each row's flight.

use std::sync::Arc;

use holdshort_framework::{Flight, Operation, Result, Seconds};

use super::needs::{Needs, OF_RUNWAYS};
use super::routes::{self, Routes};
use super::rows::FlightRows;
use super::timing::{OTHER_TIMES, Times};
use super::wakes::Wakes;
use crate::lists::aircraft::width_code;
use crate::lists::columns::{BadCells, Field, names};
use crate::lists::formats::Row;
use crate::lists::notes::Notes;
use crate::lists::number;
use crate::lists::text::{bad, counted, is_among, is_digits};
use crate::lists::times::{Bare, taxi};

const WIDTH_CODE: &str = "width_code";

/// Where a flight stands, and when it is expected.
pub const OF_THE_MOMENT: [&str; 4] = ["holding_at", "ahead", "rolling_until", "expected"];

/// A flight takes off within so long of its EDCT.
pub const EDCT_WINDOW: Seconds = 300;

/// A column that each flight keeps as text.
struct Text<'a> {
    name: Arc<str>,
    field: Field<'a>,
    /// Something goes by it, so a spreadsheet's error in it is a fault.
    is_read: bool,
    holds_whole_routes: bool,
}

pub struct Maker<'a> {
    rows: &'a FlightRows<'a>,
    pub times: Times<'a>,
    wakes: Option<Wakes<'a>>,
    /// The types, if the layout goes by their width.
    aircraft: Option<Field<'a>>,
    weight: Field<'a>,
    exot: Field<'a>,
    taxi_unit: Seconds,
    /// It stands in where a timetable's flight has none.
    usual_taxi: Option<Seconds>,
    /// If a layout has runways.
    movement: Option<Field<'a>>,
    texts: Vec<Text<'a>>,
    /// The headers of times that a formula reads, which must come to seconds however the list writes them.
    worked_out: Vec<String>,
}

impl<'a> Maker<'a> {
    pub fn new(
        rows: &'a FlightRows<'a>,
        needs: &Needs<'a>,
        times: Times<'a>,
        wakes: Option<Wakes<'a>>,
        notes: &mut Notes,
    ) -> Result<Self> {
        let fields = rows.fields;
        let texts = text_columns(rows, needs, wakes.as_ref(), notes)?;
        let (weight, exot) = (fields.get("weight")?, fields.get("exot")?);
        fields.account_for(&weight, notes);
        fields.account_for(&exot, notes);
        if rows.start.name == "tobt" && !exot.exists() {
            let doubt =
                "the list has off-block times but no taxi times, so those count as 0; `--default exot=10` sets one";
            notes.warn(doubt.into());
        }
        let (taxi_unit, guess) = taxi::unit(&exot.header, rows.texts(&exot), times.clock.bare);
        if let Some(unit) = guess {
            notes.note_guess();
            notes.times.push(format!("taxi times read as {unit} (a header that ends in (s) or (min) says which)"));
        }
        let movement = fields.get("movement").ok().filter(|_| needs.has_runways() || fields.reading.airport.is_some());
        let headers = [&rows.start].into_iter().chain(&times.others).map(|field| field.header.clone());
        let worked_out: Vec<String> = headers.filter(|header| needs.is_in_a_formula(header)).collect();
        if times.clock.bare != Bare::Seconds && needs.is_in_a_formula("ready") && rows.texts(&rows.start).any(is_digits)
        {
            doubt_bare_times(rows, texts.iter().filter(|it| needs.is_in_a_formula(&it.name)), &worked_out, notes);
        }
        let aircraft = fields.get("type").ok().filter(|_| needs.columns.iter().any(|column| column == WIDTH_CODE));
        let aircraft = aircraft.map(|field| wakes.as_ref().map_or(field, |wakes| wakes.aircraft.clone()));
        let mut maker = Self {
            worked_out,
            rows,
            times,
            wakes,
            weight,
            exot,
            taxi_unit,
            usual_taxi: None,
            movement,
            aircraft,
            texts,
        };
        maker.usual_taxi = maker.stand_in_for_taxi(notes);
        if maker.exot.exists()
            && rows.start.is_guessed()
            && rows.start.name == "ready"
            && names::could_start(&rows.start.header)
            && !names::could_be(&rows.start.header, "ready")
        {
            let header = &rows.start.header;
            notes.warn(format!("`{header}` was taken as the time at the holding area; if it is one at the gate, `--column \"tobt={header}\"` adds the taxi time"));
        }
        Ok(maker)
    }

    fn lands(&self, row: &Row) -> bool {
        self.movement.as_ref().is_some_and(|field| Operation::read(field.text(row)).is_ok_and(|it| !it.is_departure()))
    }

    /// Records of what happened have no taxi time for a flight that never left.
    fn stand_in_for_taxi(&self, notes: &mut Notes) -> Option<Seconds> {
        let rows = self.rows;
        (rows.start.name == "tobt" && is_among(&rows.start.header, names::DEPARTURE_TIMES)).then_some(())?;
        let lacking: Vec<&Row> =
            rows.rows.iter().copied().filter(|row| self.exot.text(row).is_empty() && !self.lands(row)).collect();
        let mut known: Vec<Seconds> =
            rows.texts(&self.exot).filter_map(|text| taxi::seconds(text, self.taxi_unit).ok()).collect();
        known.sort_unstable();
        let median = known.get(known.len() / 2).copied().unwrap_or(0);
        if !lacking.is_empty() && self.exot.exists() {
            let (count, names) = (counted(lacking.len(), "flight"), rows.names(lacking));
            notes.warn(format!("{count} without a taxi time got the median of {median} s: {names}; `--default exot=MINUTES` sets another"));
        }
        self.exot.exists().then_some(median)
    }

    /// A flight with a bad cell is made all the same, so that all bad cells are found.
    pub fn flights(&mut self, bad_cells: &mut BadCells, notes: &mut Notes) -> Vec<Flight> {
        let ids = self.rows.unique_ids(bad_cells, notes).into_iter().enumerate();
        let mut flights: Vec<Flight> = ids.map(|(index, id)| self.flight(id, index, bad_cells)).collect();
        if let Some(Text { name, field, .. }) = self.texts.iter().find(|text| text.holds_whole_routes) {
            let routes = Routes::of(self.rows.texts(field));
            flights = flights
                .into_iter()
                .zip(&self.rows.rows)
                .map(|(flight, row)| flight.with(name.clone(), routes.sid(field.text(row))))
                .collect();
        }
        for field in
            self.times.others.iter().filter(|field| self.rows.texts(field).any(|text| self.rows.is_no_time(text)))
        {
            let example = self.rows.texts(field).find(|text| self.rows.is_no_time(text)).unwrap_or_default();
            notes.times.push(format!("`{example}` under `{}` stands for no time", field.header));
            notes.note_guess();
        }
        self.wakes.iter().for_each(|wakes| wakes.report(notes));
        flights
    }

    fn flight(&mut self, id: String, index: usize, bad_cells: &mut BadCells) -> Flight {
        let (row, start) = (self.rows.rows[index], self.times.starts[index]);
        let taxi = self.taxi(row, bad_cells);
        let to_hold = taxi.filter(|_| self.rows.start.name == "tobt" && !self.lands(row)).unwrap_or(0);
        let mut flight = Flight::new(id, start.map_or(0, |start| start.time).saturating_add(to_hold));
        for Text { name, field, is_read, .. } in &self.texts {
            let text = number::without_zero_fraction(field.text(row));
            if *is_read {
                bad_cells.keep(Ok(()), &field.header, row, text);
            }
            flight = flight.with(name.clone(), text);
        }
        flight = self.with_time_spelt_out(flight, &self.rows.start, start.map(|start| start.time));
        let setters: [fn(Flight, Option<Seconds>) -> Flight; 5] =
            [Flight::with_ctot, Flight::with_earliest, Flight::with_latest, Flight::with_departed, with_edct];
        let others = std::mem::take(&mut self.times.others);
        for (field, set) in others.iter().zip(setters) {
            if let (Some(start), text) = (start, field.text(row))
                && !text.is_empty()
                && !self.rows.is_no_time(text)
            {
                let time = self.times.other(field, text, start).map_err(|error| or_ignore(error, field));
                let time = bad_cells.keep(time, &field.header, row, text);
                flight = self.with_time_spelt_out(set(flight, time), field, time);
            }
        }
        self.times.others = others;
        flight = flight.with_weight(self.weight(row, bad_cells).unwrap_or(1));
        if let Some(wake) = self.wakes.as_mut().and_then(|wakes| wakes.of(row, bad_cells)) {
            flight = flight.with("wake", wake);
        }
        let code = self.aircraft.as_ref().and_then(|aircraft| width_code(aircraft.text(row)));
        if let Some(code) = code.filter(|_| flight.get(WIDTH_CODE).is_empty()) {
            flight = flight.with(WIDTH_CODE, code);
        }
        if let Some(seconds) = taxi {
            flight = flight.with("exot", seconds.to_string());
        }
        flight.with_location(self.rows.fields.table.file.line(row.line))
    }

    /// As a duration of ISO 8601, which no notation takes for anything else.
    fn with_time_spelt_out(&self, flight: Flight, Field { header, .. }: &Field<'_>, time: Option<Seconds>) -> Flight {
        let is_unclear = |time: &Seconds| {
            let text = flight.get(header);
            *time >= 0 && !text.is_empty() && !text.contains(':') && text.parse() != Ok(*time)
        };
        match time.filter(|time| self.worked_out.contains(header) && is_unclear(time)) {
            Some(time) => flight.with(&header[..], format!("PT{time}S")),
            None => flight,
        }
    }

    fn weight(&self, row: &Row, bad_cells: &mut BadCells) -> Option<u32> {
        let text = Some(self.weight.text(row)).filter(|text| !text.is_empty())?;
        let weight = number::whole(text).and_then(|weight| u32::try_from(weight).ok()).ok_or_else(|| {
            bad("not a weight", "write a whole number from 0 to 4294967295, or leave the column unread with `--ignore`")
        });
        bad_cells.keep(weight, &self.weight.header, row, text)
    }

    fn taxi(&self, row: &Row, bad_cells: &mut BadCells) -> Option<Seconds> {
        let (text, is_needed) =
            (self.exot.text(row), self.rows.start.name == "tobt" && self.exot.exists() && !self.lands(row));
        let seconds = match text {
            "" if is_needed && self.usual_taxi.is_some() => return self.usual_taxi,
            "" if is_needed => {
                Err(bad("empty, so the flight has no ready time", "fill it, or give `--default exot=MINUTES`"))
            }
            "" => return None,
            _ => taxi::seconds(text, self.taxi_unit).map_err(|error| or_ignore(error, &self.exot)),
        };
        bad_cells.keep(seconds, &self.exot.header, row, text)
    }
}

fn with_edct(flight: Flight, edct: Option<Seconds>) -> Flight {
    let Some(edct) = edct else { return flight };
    let (opens, closes) = (edct.saturating_sub(EDCT_WINDOW), edct.saturating_add(EDCT_WINDOW));
    let (earliest, latest) =
        (flight.earliest().max(Some(opens)), flight.latest().map_or(closes, |own| own.min(closes)));
    flight.with_earliest(earliest).with_latest(latest)
}

/// A column that was taken by a guess may hold something else altogether.
fn or_ignore(error: holdshort_framework::Error, field: &Field<'_>) -> holdshort_framework::Error {
    if !field.is_guessed() {
        return error;
    }
    let (remedy, name) = (error.remedy().unwrap_or_default(), &field.name);
    let remedy = format!("{remedy}; if the column is no `{name}`, give `--ignore \"{}\"`", field.header);
    error.with_remedy(remedy)
}

/// Some programs write `NA` for no value. Beside empty cells or other codes of two letters, it may be a code itself.
fn doubt_na(rows: &FlightRows<'_>, field: &Field<'_>, notes: &mut Notes) {
    let cells = || field.column.into_iter().flat_map(|column| rows.rows.iter().map(move |row| row.cell(column)));
    let is_code = |cell: &str| cell.len() == 2 && cell.bytes().all(|letter| letter.is_ascii_uppercase());
    let is_lost = rows.rows.iter().zip(cells()).any(|(row, cell)| cell == "NA" && field.text(row).is_empty());
    if is_lost && cells().all(|cell| cell.is_empty() || is_code(cell)) {
        let (header, name) = (&field.header, &field.name);
        notes.warn(format!("`NA` under `{header}` counts as no value; if it is a code, give `--map {name}:NA=NA`"));
    }
}

/// Where `0810` under `ready` is a time of day, a formula may take the same in another column for a number.
fn doubt_bare_times<'a, 'b: 'a>(
    rows: &FlightRows<'b>,
    in_formulas: impl Iterator<Item = &'a Text<'b>>,
    worked_out: &[String],
    notes: &mut Notes,
) {
    for Text { name, field, .. } in in_formulas {
        let is_known = names::fields().any(|it| *it == **name) || worked_out.iter().any(|it| **it == **name);
        if !is_known && rows.texts(field).any(|cell| cell.len() > 2 && is_digits(cell)) {
            notes.warn(format!(
                "a formula has `ready` in seconds, but `{name}` as the plain numbers that it holds; if those are times, write them as in 08:10"
            ));
        }
    }
}

/// The fields that are needed or known, then every other column under its own header.
fn text_columns<'a>(
    rows: &FlightRows<'a>,
    needs: &Needs<'_>,
    wakes: Option<&Wakes<'a>>,
    notes: &mut Notes,
) -> Result<Vec<Text<'a>>> {
    let fields = rows.fields;
    let mut texts: Vec<Text> = Vec::new();
    let shown = needs.is_lenient.then_some("type");
    let known = needs
        .columns
        .iter()
        .map(String::as_str)
        .chain(["sid", "queue", "entrance", "wake"])
        .chain(OF_THE_MOMENT)
        .chain((fields.was_chosen("tobt") && rows.start.name != "tobt").then_some("tobt"))
        .chain(shown)
        .chain(needs.is_lenient.then_some("stand"));
    let (known, operations) =
        (known.chain(OF_RUNWAYS.into_iter().filter(|_| needs.is_lenient)), needs.operations_among(rows));
    for name in known.chain(fields.columns().map(|(_, header)| -> &str { header })) {
        let is_typed = ["id", "exot"].contains(&name) || (name == "wake" && wakes.is_some());
        if is_typed || texts.iter().any(|text| text.name.eq_ignore_ascii_case(name)) {
            continue;
        }
        let has_own_reader = ["ready", "weight"].contains(&name) || OTHER_TIMES.contains(&name);
        let is_needed = needs.columns.iter().any(|column| column == name) && !has_own_reader;
        let is_read = is_needed || ["queue", "holding_at", "rolling_until"].contains(&name);
        let of_wakes =
            wakes.filter(|_| name == "type" && (is_needed || needs.is_lenient)).map(|wakes| Ok(wakes.aircraft.clone()));
        let is_accounted_for = of_wakes.is_some();
        match of_wakes.unwrap_or_else(|| fields.get(name)) {
            Ok(field) if field.exists() => {
                let is_named_so = field.header.eq_ignore_ascii_case("sid");
                let holds_whole_routes = name == "sid" && is_read && rows.texts(&field).any(routes::is_whole_route);
                if holds_whole_routes {
                    doubt_routes(rows, &field, is_named_so, notes);
                }
                if (is_read && !is_accounted_for) || (["stand", "movement"].contains(&name) && field.is_guessed()) {
                    fields.account_for(&field, notes);
                }
                if is_needed && !["sid", "wake"].contains(&name) {
                    doubt_na(rows, &field, notes);
                }
                texts.push(Text {
                    name: name.into(),
                    field,
                    is_read,
                    holds_whole_routes: holds_whole_routes && !is_named_so,
                });
            }
            Err(error) if is_read => return Err(error),
            Ok(_) if is_needed && !needs.is_lenient && !rows.rows.is_empty() && !needs.can_spare(name, &operations) => {
                return Err(fields.missing(name));
            }
            _ => {}
        }
    }
    Ok(texts)
}

fn doubt_routes(rows: &FlightRows<'_>, field: &Field<'_>, is_kept_whole: bool, notes: &mut Notes) {
    let (header, example) =
        (&field.header, rows.texts(field).find(|text| routes::is_whole_route(text)).unwrap_or_default());
    let done = match is_kept_whole {
        true => "each is compared as one text; `--map sid:FROM=TO` gives its departure route".to_owned(),
        false => format!(
            "the first leg, here `{}`, was taken as `sid`; `--column sid=HEADER` chooses another column",
            Routes::of([example].into_iter()).sid(example)
        ),
    };
    notes.warn(format!("`{header}` holds whole routes, such as `{example}`: {done}"));
}
