//! Workbooks: xlsx, xls and ods.

use std::io::Cursor;

use calamine::{Data, ExcelDateTime, Reader, SheetType, SheetVisible, Sheets};
use csv::StringRecord;
use holdshort_framework::{Error, Result};

use super::container::{MOST_CELLS, MOST_COLUMNS, MOST_ROWS, Row, Rows, too_large};
use super::fields::Vocabulary;
use super::some_of;

type Workbook<'a> = Sheets<Cursor<&'a [u8]>>;

pub fn rows(bytes: Vec<u8>, wanted: Option<&str>, words: &Vocabulary, notes: &mut Vec<String>) -> Result<Rows> {
    super::expansion::check(&bytes)?;
    // calamine panics on some damaged files.
    let read = crate::panics::catch(|| read(&bytes, wanted, words));
    let (rows, note) = read.unwrap_or_else(|cause| Err(damaged(cause)))?;
    notes.extend(note);
    Ok(Box::new(rows.into_iter().map(Ok)))
}

pub fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::new(format!("cannot read this workbook: {cause}"))
        .with_remedy("save it again as xlsx or CSV, without a password; unpack it if it is an archive")
}

fn read(bytes: &[u8], wanted: Option<&str>, words: &Vocabulary) -> Result<(Vec<Row>, Option<String>)> {
    let mut workbook = calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(damaged)?;
    let all = workbook.sheet_names();
    if let Some(wanted) = wanted {
        let by_number = || all.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
        let name = all.iter().find(|name| name.eq_ignore_ascii_case(wanted)).or_else(by_number);
        return Ok((sheet_rows(&mut workbook, name.ok_or_else(|| Error::unknown("sheet", wanted, &all))?)?, None));
    }
    let shown = workbook
        .sheets_metadata()
        .iter()
        .filter(|it| it.typ == SheetType::WorkSheet && it.visible == SheetVisible::Visible);
    let mut sheets = Vec::new();
    for name in shown.map(|sheet| sheet.name.clone()).collect::<Vec<_>>() {
        let rows = sheet_rows(&mut workbook, &name)?;
        let merit = rows.iter().take(100).map(|row| words.known(&row.cells)).max();
        sheets.extend(merit.map(|merit| (merit, name, rows)));
    }
    let (filled, best) = (sheets.len(), sheets.iter().map(|sheet| sheet.0).max());
    sheets.retain(|sheet| Some(sheet.0) == best);
    if sheets.len() > 1 {
        let names = some_of(sheets.iter().map(|sheet| format!("`{}`", sheet.1)), 12);
        return Err(Error::new(format!("several sheets could hold the flights: {names}"))
            .with_remedy(format!("choose one, as with `--sheet \"{}\"`", sheets[0].1)));
    }
    let (_, name, rows) = sheets.pop().unwrap_or_default();
    Ok((rows, (filled > 1).then(|| format!("the sheet `{name}` was read; `--sheet` chooses another"))))
}

fn sheet_rows(workbook: &mut Workbook<'_>, name: &str) -> Result<Vec<Row>> {
    let mut grid = Grid::default();
    if let Sheets::Xlsx(workbook) = workbook {
        // Cell by cell: a range would take memory for every cell up to the furthest one.
        let mut cells = workbook.worksheet_cells_reader(name).map_err(damaged)?;
        while let Some(cell) = cells.next_cell().map_err(damaged)? {
            let (row, column) = cell.get_position();
            grid.put(row as usize, column as usize, &cell.get_value().clone().into())?;
        }
    } else {
        let range = workbook.worksheet_range(name).map_err(damaged)?;
        let top = range.start().map_or(0, |(row, _)| row as usize);
        range.used_cells().try_for_each(|(row, column, value)| grid.put(top + row, column, value))?;
    }
    Ok(grid.rows)
}

#[derive(Default)]
struct Grid {
    rows: Vec<Row>,
    cells: usize,
}

impl Grid {
    fn put(&mut self, row: usize, column: usize, value: &Data) -> Result<()> {
        if *value == Data::Empty {
            return Ok(());
        }
        if self.rows.last().is_none_or(|last| last.line != row + 1) {
            self.rows.push(Row { line: row + 1, cells: StringRecord::new() });
        }
        let rows = self.rows.len();
        let cells = &mut self.rows[rows - 1].cells;
        let gap = column.checked_sub(cells.len()).ok_or_else(|| damaged("its cells are out of order"))?;
        let text = text(value);
        self.cells += gap + 1 + text.len() / 16;
        for (count, what, most) in
            [(column, "columns", MOST_COLUMNS), (rows, "rows", MOST_ROWS), (self.cells, "cells", MOST_CELLS)]
        {
            if count > most {
                return Err(too_large(what, most));
            }
        }
        (0..gap).for_each(|_| cells.push_field(""));
        cells.push_field(&text);
        Ok(())
    }
}

/// A cell as text that the readers of times and numbers understand.
fn text(value: &Data) -> String {
    match value {
        Data::DateTime(moment) => moment_text(moment),
        Data::DurationIso(span) => {
            span.parse().map_or(span.clone(), |span: jiff::SignedDuration| clock_text(span.as_secs_f64()))
        }
        other => other.to_string(),
    }
}

fn moment_text(moment: &ExcelDateTime) -> String {
    const DAY: f64 = 86_400.0;
    // Sheets count days as fractions, so a time is a hair off its second.
    let seconds = (moment.as_f64() * DAY).round();
    if moment.is_duration() || !(2.0 * DAY..3e6 * DAY).contains(&seconds) {
        return clock_text(seconds);
    }
    let (year, month, day, hour, ..) = moment.to_ymd_hms_milli();
    let date = jiff::civil::Date::new(year as i16, month as i8, day as i8);
    let date = date.and_then(|date| if hour == 23 && seconds % DAY == 0.0 { date.tomorrow() } else { Ok(date) });
    date.map_or(moment.as_f64().to_string(), |date| format!("{date} {}", clock_text(seconds % DAY)))
}

fn clock_text(seconds: f64) -> String {
    let seconds = seconds.round() as i64;
    let minutes = format!("{:02}:{:02}", seconds / 3600, seconds / 60 % 60);
    if seconds % 60 == 0 { minutes } else { format!("{minutes}:{:02}", seconds % 60) }
}
