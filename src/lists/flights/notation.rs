//! Guesses from whole columns whether their numbers are times, and how those are written.

use holdshort_framework::Result;

use super::rows::FlightRows;
use crate::lists::columns::Field;
use crate::lists::notes::Notes;
use crate::lists::number::{self, Marks};
use crate::lists::times::notation::{Column, Sureness};
use crate::lists::times::{Bare, ListClock, Moment, taxi};

/// A column that is taken for times by its header alone is left unread if it only counts the rows, or says yes and no.
pub fn unless_running_number<'a>(rows: &FlightRows<'a>, field: Field<'a>, notes: &mut Notes) -> Field<'a> {
    let Some(column) = field.column.filter(|_| field.is_guessed() || (field.name == "edct" && !field.is_chosen)) else {
        return field;
    };
    if field.name == "edct" && !rows.cells(column).any(|cell| cell.contains(|c: char| c.is_ascii_digit())) {
        return field.moved_to(None, rows.fields.table);
    }
    let Some(mut numbers) = rows
        .cells(column)
        .map(|cell| number::whole(cell).filter(|_| cell.len() != 4 || !cell.starts_with('0')))
        .collect::<Option<Vec<i64>>>()
    else {
        return field;
    };
    numbers.sort_unstable();
    let count = numbers.len() as i64;
    let counts_up = numbers.len() > 1 && numbers.windows(2).all(|pair| pair[1] == pair[0] + 1) && numbers[0] <= 1;
    let has_clocks = rows.texts(&rows.start).any(|text| Moment::read(text).and_then(Moment::clock).is_some());
    if count == 0
        || !field.is_guessed()
        || !(counts_up || (has_clocks && numbers.iter().all(|number| (1..100).contains(number))))
    {
        return field;
    }
    let (name, header) = (&field.name, &field.header);
    notes.warn(format!(
        "`{header}` holds a running number and no times, so it is unread; `--column \"{name}={header}\"` reads it, and `--ignore \"{header}\"` confirms this"
    ));
    field.moved_to(None, rows.fields.table)
}

/// Under `ready`, or a log's `takeoff`, plain numbers are seconds beyond doubt.
pub fn is_own(start: &Field<'_>) -> bool {
    let own = if start.name == "takeoff" { "takeoff" } else { "ready" };
    start.header.trim().eq_ignore_ascii_case(own) || start.column.is_none()
}

pub fn guess_notation(rows: &FlightRows<'_>, others: &[Field<'_>], marks: Marks, notes: &mut Notes) -> Result<Bare> {
    let start = &rows.start;
    let texts: Vec<_> = rows.texts(start).map(|text| marks.remove(text)).collect();
    let cells: Vec<&str> = texts.iter().map(|text| &**text).collect();
    let is_own = is_own(start);
    let (bare, sureness) =
        Column { header: &start.header, is_own, cells: &cells, hint: hint(rows, others)? }.notation();
    match sureness {
        Sureness::Plain => return Ok(bare),
        Sureness::Guessed => {}
        Sureness::Doubtful(otherwise) => {
            notes.warn(format!("the numbers under `{}` were read as {}; {otherwise}", start.header, bare.in_words()));
        }
    }
    notes.note_guess();
    Ok(bare)
}

/// What the other columns show about bare first times: a padded slot that they are clock times, long taxi times that
/// they are seconds.
fn hint(rows: &FlightRows<'_>, others: &[Field<'_>]) -> Result<Option<Bare>> {
    let is_clock = |text: &str| match Moment::read(text) {
        Some(Moment::Bare { padded, .. }) => padded == Some(4),
        Some(Moment::Clock(time)) => time.zone.is_some() && !time.face.colons,
        None => false,
    };
    let is_padded = rows.start.column.is_some_and(|column| rows.fields.table.padded_columns.contains(&column));
    let has_clocks = is_padded || others.iter().any(|field| rows.texts(field).any(is_clock));
    let exot = rows.fields.get("exot")?;
    let in_seconds = rows.start.name == "tobt" && taxi::unit_by_size(rows.texts(&exot)) == Some(1);
    Ok(has_clocks.then_some(Bare::Hhmm).or(in_seconds.then_some(Bare::Seconds)))
}

pub fn doubt_pattern<'c>(clock: &ListClock, mut cells: impl Iterator<Item = &'c str> + Clone, notes: &mut Notes) {
    let Some((pattern, example)) = clock.pattern.as_ref().zip(cells.clone().next()) else { return };
    if !cells.any(|cell| clock.fits_pattern(cell)) {
        notes.note_guess();
        notes.warn(format!("no cell is written as `{pattern}`, so `{example}` and the others were read without it; correct `--time-format`"));
    } else if clock.pattern_loses_a_part() {
        notes.warn(format!("`{pattern}` reads a part of a date but no day of the month, so all flights are put on one day; `--where` picks a day"));
    }
}
