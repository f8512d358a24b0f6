//! Collects every bad cell, so that one run reports them all.

use holdshort_framework::{Error, Location, Result};
use indexmap::{IndexMap, IndexSet};

use crate::lists::formats::{FORMULA_WITHOUT_VALUE, Row};
use crate::lists::text::{bad, counted, some_of};

/// What spreadsheets show where a formula has failed. `#N/A` is not among them: it mostly means "no value".
const ERRORS: [&str; 9] = ["#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!", "#DATA!"];

#[derive(Default)]
pub struct BadCells {
    /// By header and cause.
    groups: IndexMap<(String, String), Group>,
}

struct Group {
    remedy: String,
    cells: Vec<(usize, String)>,
}

impl BadCells {
    /// The value, or else `None` with the cell noted. The error's cause is worded to follow "this is".
    pub fn keep<T>(&mut self, result: Result<T>, header: &str, row: &Row, text: &str) -> Option<T> {
        let result = Self::check_text(text).and(result);
        let note = |error: Error| {
            let remedy = error.remedy().unwrap_or_default().to_owned();
            let group =
                self.groups.entry((header.into(), error.cause().into())).or_insert(Group { remedy, cells: Vec::new() });
            group.cells.push((row.line, text.chars().take(60).collect()));
        };
        result.map_err(note).ok()
    }

    /// Refuses a cell that shows what went wrong with a formula, in place of a value.
    pub(super) fn check_text(text: &str) -> Result<()> {
        if text == FORMULA_WITHOUT_VALUE {
            let remedy = "open the workbook in a spreadsheet and save it, or leave the column unread with `--ignore`";
            return Err(bad("a formula without a value", remedy));
        }
        if text.starts_with("###") || ERRORS.contains(&text) {
            let remedy =
                "correct the cell, say what it stands for with `--map`, or leave the column unread with `--ignore`";
            return Err(bad("a spreadsheet's error", remedy));
        }
        Ok(())
    }

    pub fn is_empty(&self) -> bool {
        self.groups.is_empty()
    }

    /// The lines of the rows that have one.
    pub fn lines(&self) -> IndexSet<usize> {
        self.groups.values().flat_map(|group| &group.cells).map(|(line, _)| *line).collect()
    }

    /// For a reader that goes on without their rows.
    pub fn into_warnings(self) -> impl Iterator<Item = String> {
        self.groups.into_iter().map(|((header, cause), Group { remedy, cells })| {
            let listed = some_of(cells.iter().map(|(line, text)| format!("`{text}` (row {line})")), 10);
            format!(
                "{} left out, since under `{header}` this is {cause}: {listed}; {remedy}",
                counted(cells.len(), "row")
            )
        })
    }

    pub fn finish(self, file: &Location) -> Result<()> {
        let errors = self.groups.into_iter().map(|((header, cause), Group { remedy, cells })| {
            let first_of_each: IndexMap<&str, usize> =
                cells.iter().rev().map(|(line, text)| (&text[..], *line)).collect();
            let listed = match first_of_each.len() {
                _ if cells.len() <= 30 => {
                    some_of(cells.iter().map(|(line, text)| format!("`{text}` (row {line})")), 30)
                }
                _ => {
                    let values: IndexSet<&str> = cells.iter().map(|(_, text)| &text[..]).collect();
                    some_of(values.iter().map(|text| format!("`{text}` (first in row {})", first_of_each[text])), 30)
                }
            };
            let cause = format!("column `{header}`, {}: {cause}: {listed}", counted(cells.len(), "cell"));
            Error::new(cause).with_remedy(remedy).at(&file.line(cells[0].0))
        });
        errors.reduce(Error::and).map_or(Ok(()), Err)
    }
}
