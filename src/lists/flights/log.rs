//! What a log has beyond a list: off-block times, landings, and rows that are damaged.

use holdshort_framework::{Operation, Result, Rules, Seconds};

use super::needs::{Needs, OF_RUNWAYS};
use super::rows::FlightRows;
use super::timing::Times;
use crate::lists::columns::{BadCells, Fields};
use crate::lists::formats::{Row, Table};
use crate::lists::notes::Notes;
use crate::lists::reading::Reading;
use crate::lists::text::bad;

/// A month's log is seldom spotless. With bad cells in more than one row in so many, it is most likely misread.
const ROWS_FOR_EACH_BAD_ONE: usize = 20;

#[derive(Clone)]
pub struct Logged {
    pub line: usize,
    pub operation: Operation,
    pub off_block: Option<Seconds>,
    /// Its time on the runway could be read.
    pub is_timed: bool,
    pub has_bad_cell: bool,
}

/// A log need have none of the columns that the rules read. They are kept in `columns`.
pub fn log_needs<'a>(rules: &'a Rules, columns: &'a mut Vec<String>) -> Needs<'a> {
    *columns = [rules.columns_for(&Operation::ALL), rules.optional_columns()].concat();
    columns.extend(["aobt", "landing", "stand", "wake", "type"].map(str::to_owned));
    let mut needs = Needs::new(rules, &OF_RUNWAYS.map(str::to_owned), columns);
    needs.is_log = true;
    needs
}

/// An arrival's take-off is that at another airport, if the log has its landing too.
pub fn forget_takeoffs_elsewhere(table: &mut Table, reading: &Reading, needs: &Needs<'_>) -> Result<()> {
    let mut fields = Fields::new(table, reading, &needs.columns)?;
    fields.is_log = true;
    let (movement, landing, takeoff) = (fields.get("movement")?, fields.get("landing")?, fields.get("takeoff")?.column);
    let lands = |row: &Row| Operation::read(movement.text(row)).is_ok_and(|it| !it.is_departure());
    let has_landings = table.rows.iter().any(|row| lands(row) && !landing.text(row).is_empty());
    let takeoff = takeoff.filter(|&column| has_landings && landing.column != Some(column));
    let are_arrivals: Vec<bool> = table.rows.iter().map(lands).collect();
    for (row, _) in table.rows.iter_mut().zip(are_arrivals).filter(|(_, lands)| *lands && takeoff.is_some()) {
        row.cells =
            (0..row.cells.len()).map(|column| if Some(column) == takeoff { "" } else { row.cell(column) }).collect();
    }
    Ok(())
}

/// One for each row.
pub fn read(
    rows: &FlightRows<'_>,
    times: &mut Times<'_>,
    mut bad_cells: BadCells,
    notes: &mut Notes,
) -> Result<Vec<Logged>> {
    let (aobt, movement) = (rows.fields.get("aobt")?, rows.fields.get("movement")?);
    let mut logged = Vec::new();
    for (row, start) in rows.rows.iter().zip(times.starts.clone()) {
        let unknown = |error: holdshort_framework::Error| {
            bad("neither an arrival nor a departure", error.remedy().unwrap_or_default())
        };
        let operation = match movement.text(row) {
            "" if rows.start.has_fallen_back(row) => Some(Operation::Arrival),
            text => bad_cells.keep(Operation::read(text).map_err(unknown), &movement.header, row, text),
        };
        let (operation, text) = (operation.unwrap_or_default(), aobt.text(row));
        let start_if_any = start.filter(|_| operation.is_departure() && !text.is_empty() && !rows.is_no_time(text));
        let off_block =
            start_if_any.and_then(|start| bad_cells.keep(times.other(&aobt, text, start), &aobt.header, row, text));
        logged.push(Logged { line: row.line, operation, off_block, is_timed: start.is_some(), has_bad_cell: false });
    }
    let damaged = bad_cells.lines();
    if damaged.len() * ROWS_FOR_EACH_BAD_ONE > logged.len() {
        return bad_cells.finish(&rows.fields.table.file).map(|()| logged);
    }
    logged.iter_mut().for_each(|row| row.has_bad_cell = damaged.contains(&row.line));
    bad_cells.into_warnings().for_each(|warning| notes.warn(warning));
    Ok(logged)
}
