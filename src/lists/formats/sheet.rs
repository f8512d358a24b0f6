//! Workbooks: xlsx, xls and ods.

use std::collections::BTreeSet;
use std::io::Cursor;

use calamine::{Data, Dimensions, ExcelDateTime, Reader, SheetType, SheetVisible, Sheets};
use csv::StringRecord;
use holdshort_framework::{Error, Result};

use super::header::Vocabulary;
use super::row::{
    FORMULA_WITHOUT_VALUE, MOST_CELLS, MOST_COLUMNS, MOST_ROWS, Row, damaged_workbook as damaged, too_large,
};
use super::sheet_marks::{Marks, Merged};
use crate::lists::notes::Notes;
use crate::lists::text::some_of;

type Workbook<'a> = Sheets<Cursor<&'a [u8]>>;

#[derive(Default)]
pub struct Sheet {
    name: String,
    pub rows: Vec<Row>,
    /// The columns whose format shows numbers with four digits, as clock times are written.
    pub padded_columns: BTreeSet<usize>,
    cells: usize,
}

pub fn read(bytes: &[u8], wanted: Option<&str>, words: &Vocabulary, notes: &mut Notes) -> Result<Sheet> {
    super::expansion::check(bytes)?;
    // calamine panics on some damaged files.
    let read = crate::panics::catch(|| {
        let mut workbook = calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(damaged)?;
        let mut sheet = choose(&mut workbook, wanted, words, notes)?;
        let mut marks = Marks::of(bytes, &sheet.name)?;
        marks.merged.extend(merged_cells(&mut workbook, &sheet.name)?);
        sheet.apply(&marks, words)?;
        Ok(sheet)
    });
    read.unwrap_or_else(|cause| Err(damaged(cause)))
}

fn choose(workbook: &mut Workbook<'_>, wanted: Option<&str>, words: &Vocabulary, notes: &mut Notes) -> Result<Sheet> {
    let all = workbook.sheet_names();
    if let Some(wanted) = wanted {
        let by_number = || all.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
        let name = all.iter().find(|name| name.eq_ignore_ascii_case(wanted)).or_else(by_number);
        return Sheet::read(workbook, name.ok_or_else(|| Error::unknown("sheet", wanted, &all))?);
    }
    let shown = workbook
        .sheets_metadata()
        .iter()
        .filter(|it| it.typ == SheetType::WorkSheet && it.visible == SheetVisible::Visible);
    let mut sheets = Vec::new();
    for name in shown.map(|sheet| sheet.name.clone()).collect::<Vec<_>>() {
        let sheet = Sheet::read(workbook, &name)?;
        let merit = sheet.rows.iter().take(100).map(|row| words.known(&row.cells)).max();
        sheets.extend(merit.map(|merit| (merit, sheet)));
    }
    let (filled, best) = (sheets.len(), sheets.iter().map(|(merit, _)| *merit).max());
    sheets.retain(|(merit, _)| Some(*merit) == best);
    if let [(_, first), _, ..] = &sheets[..] {
        let names = some_of(sheets.iter().map(|(_, sheet)| format!("`{}`", sheet.name)), 12);
        return Err(Error::new(format!("several sheets could hold the flights: {names}"))
            .with_remedy(format!("choose one, as with `--sheet \"{}\"`", first.name)));
    }
    let (_, sheet) = sheets.pop().unwrap_or_default();
    notes.guesses.sheet = (filled > 1).then(|| sheet.name.clone());
    notes.file.extend((filled > 1).then(|| format!("the sheet `{}` was read (`--sheet` chooses another)", sheet.name)));
    Ok(sheet)
}

fn merged_cells(workbook: &mut Workbook<'_>, name: &str) -> Result<Vec<Merged>> {
    let areas = match workbook {
        _ if name.is_empty() => Vec::new(),
        Sheets::Xlsx(workbook) => workbook.merge_cells_by_sheet_name(name).map_err(damaged)?,
        Sheets::Xls(workbook) => workbook.merge_cells_by_sheet_name(name).map_err(damaged)?,
        _ => Vec::new(),
    };
    let first_column = |Dimensions { start: (top, column), end: (bottom, _) }| Merged {
        column: column as usize,
        rows: top as usize..=bottom as usize,
    };
    Ok(areas.into_iter().map(first_column).collect())
}

impl Sheet {
    fn read(workbook: &mut Workbook<'_>, name: &str) -> Result<Self> {
        let mut sheet = Self { name: name.to_owned(), ..Self::default() };
        if let Sheets::Xlsx(workbook) = workbook {
            // Cell by cell: a range would take memory for every cell up to the furthest one.
            let mut cells = workbook.worksheet_cells_reader(name).map_err(damaged)?;
            while let Some((cell, style)) = cells.next_cell_with_style_id().map_err(damaged)? {
                let (row, column) = cell.get_position();
                let format = cells.styles().get(style).and_then(|style| style.number_format.as_ref());
                let format = format.map_or("", |format| &format.format_code);
                sheet.put(row as usize, column as usize, &cell.get_value().clone().into(), format)?;
            }
        } else {
            let range = workbook.worksheet_range(name).map_err(damaged)?;
            let (top, left) = range.start().unwrap_or_default();
            for (row, column, value) in range.used_cells() {
                sheet.put(top as usize + row, left as usize + column, value, "")?;
            }
        }
        Ok(sheet)
    }

    fn put(&mut self, row: usize, column: usize, value: &Data, format: &str) -> Result<()> {
        if *value == Data::Empty {
            return Ok(());
        }
        if self.rows.last().is_none_or(|last| last.line != row + 1) {
            self.rows.push(Row::new(row + 1, StringRecord::new()));
        }
        let last = self.rows.len() - 1;
        let gap =
            column.checked_sub(self.rows[last].cells.len()).ok_or_else(|| damaged("its cells are out of order"))?;
        let text = as_formatted(value, format).unwrap_or_else(|| text(value));
        self.padded_columns.extend((format == "0000").then_some(column));
        self.count(column, gap + 1 + text.len() / 16)?;
        let cells = &mut self.rows[last].cells;
        (0..gap).for_each(|_| cells.push_field(""));
        cells.push_field(&text);
        Ok(())
    }

    fn count(&mut self, column: usize, cells: usize) -> Result<()> {
        self.cells += cells;
        let sizes = [
            (column, "columns", MOST_COLUMNS),
            (self.rows.len(), "rows", MOST_ROWS),
            (self.cells, "cells", MOST_CELLS),
        ];
        sizes
            .into_iter()
            .find(|(count, _, most)| count > most)
            .map_or(Ok(()), |(_, what, most)| Err(too_large(what, most)))
    }

    fn apply(&mut self, marks: &Marks, words: &Vocabulary) -> Result<()> {
        self.rows.iter_mut().for_each(|row| row.is_hidden = marks.hidden_rows.contains(&(row.line - 1)));
        let index_of = |rows: &[Row], row: usize| rows.partition_point(|own| own.line <= row);
        for &(row, column) in &marks.formulas_without_value {
            let index = index_of(&self.rows, row);
            if self.rows.get(index).is_some_and(|found| found.line == row + 1) {
                self.replace(index, column, FORMULA_WITHOUT_VALUE)?;
            }
        }
        for Merged { column, rows } in &marks.merged {
            let (first, end) = (index_of(&self.rows, *rows.start()), index_of(&self.rows, rows.end() + 1));
            let top = self.rows.get(first).filter(|top| top.line == rows.start() + 1);
            let text = top.map_or("", |top| top.cell(*column)).to_owned();
            // A header that is two rows high does not make the second a flight.
            if !text.is_empty() && words.known([&text[..]]) == 0 {
                (first + 1..end).try_for_each(|index| self.replace(index, *column, &text))?;
            }
        }
        Ok(())
    }

    fn replace(&mut self, index: usize, column: usize, text: &str) -> Result<()> {
        let width = self.rows[index].cells.len();
        self.count(column, (column + 1).saturating_sub(width) + 1 + text.len() / 16)?;
        let cells = &mut self.rows[index].cells;
        *cells = (0..width.max(column + 1))
            .map(|at| if at == column { text } else { cells.get(at).unwrap_or("") })
            .collect();
        Ok(())
    }
}

/// A number under a format of zeros, such as `0000`, `00":"00` or `00.00`, which is how clock times are often kept.
fn as_formatted(value: &Data, format: &str) -> Option<String> {
    let number = match *value {
        Data::Float(number) => number,
        Data::Int(number) => number as f64,
        _ => return None,
    };
    let is_whole = number.fract() == 0.0 && (0.0..1e15).contains(&number);
    // Further sections are for negative numbers, zero and text.
    match format.split(';').next()?.replace(['"', '\\'], "").as_str() {
        zeros if is_whole && (2..=14).contains(&zeros.len()) && zeros.bytes().all(|byte| byte == b'0') => {
            Some(format!("{number:0width$}", width = zeros.len()))
        }
        "00:00" | "0:00" | "#0:00" if is_whole => {
            Some(format!("{:02}:{:02}", number as i64 / 100, number as i64 % 100))
        }
        "0000Z" if is_whole => Some(format!("{number:04}Z")),
        "0.00" | "00.00" if (number * 100.0 - (number * 100.0).round()).abs() < 1e-9 => Some(format!("{number:.2}")),
        _ => None,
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
