//! Finds the table among a file's rows: its header, and the rows to keep.

use holdshort_framework::{Error, Place, Result};
use indexmap::IndexSet;

use super::container::{self, MOST_CELLS, MOST_COLUMNS, MOST_ROWS, Row, Rows, too_large};
use super::fields::{Vocabulary, plain};
use super::{Reading, number, some_of};

/// The header is looked for among so many rows that are not blank.
const MOST_TITLE_ROWS: usize = 50;

pub struct Table {
    pub file: Place,
    pub headers: Vec<String>,
    pub header_line: usize,
    pub rows: Vec<Row>,
    /// Each kept row's number among all the rows under the header, from 1.
    pub numbers: Vec<usize>,
}

impl Table {
    pub fn read(
        bytes: Vec<u8>,
        file: &Place,
        reading: &Reading,
        words: &Vocabulary,
        notes: &mut Vec<String>,
    ) -> Result<Self> {
        let rows = container::rows(bytes, file, reading, words, notes)?;
        let mut rows: Rows = Box::new(rows.filter(|row| !row.as_ref().is_ok_and(is_blank)));
        let mut top: Vec<Row> = rows.by_ref().take(MOST_TITLE_ROWS).collect::<Result<_>>()?;
        let mut table =
            Self { file: file.clone(), headers: Vec::new(), header_line: 1, rows: Vec::new(), numbers: Vec::new() };
        let Some(header) = find_header(&top, words) else { return Ok(table) };
        let below = top.split_off(header + 1);
        let header = &top[header];
        if header.cells.len() > MOST_COLUMNS {
            return Err(too_large("columns", MOST_COLUMNS));
        }
        table.headers = (0..header.cells.len()).map(|column| header.cell(column).to_owned()).collect();
        table.header_line = header.line;
        table.keep_rows(below.into_iter().map(Ok).chain(rows), reading)?;
        Ok(table)
    }

    /// The column under a header: the one written just so, or else in another case or spacing.
    pub fn column(&self, header: &str) -> Result<usize> {
        let exact = self.headers.iter().position(|own| own == header);
        let alike = || self.headers.iter().position(|own| plain(own) == plain(header));
        exact.or_else(alike).ok_or_else(|| self.at_header(Error::unknown("header", header, self.named_headers())))
    }

    pub fn named_headers(&self) -> impl Iterator<Item = &String> {
        self.headers.iter().filter(|header| !header.is_empty())
    }

    pub fn at_header(&self, error: Error) -> Error {
        error.at(&self.file.line(self.header_line))
    }

    fn keep_rows(&mut self, rows: impl Iterator<Item = Result<Row>>, reading: &Reading) -> Result<()> {
        let mut filters = Filter::all(self, reading)?;
        let (mut number, mut cells) = (0, 0);
        for row in rows {
            let row = row?;
            if self.headers.iter().enumerate().all(|(column, header)| row.cell(column) == header) {
                continue;
            }
            number += 1;
            if number > MOST_ROWS {
                return Err(too_large("rows", MOST_ROWS));
            }
            if filters.iter_mut().all(|filter| filter.keeps(&row)) {
                cells += row.cells.len();
                if cells > MOST_CELLS {
                    return Err(too_large("cells", MOST_CELLS));
                }
                self.rows.push(row);
                self.numbers.push(number);
            }
        }
        match filters.iter().rfind(|filter| !filter.seen.is_empty()).filter(|_| self.rows.is_empty()) {
            Some(filter) => Err(Error::new("`--where` leaves no row").with_remedy(format!(
                "`{}` holds values such as {}",
                self.headers[filter.column],
                some_of(filter.seen.iter().map(|value| format!("`{value}`")), usize::MAX)
            ))),
            None => Ok(()),
        }
    }
}

/// Empty, or a rule drawn in dashes.
fn is_blank(row: &Row) -> bool {
    row.filled().all(|cell| cell.len() > 2 && cell.chars().all(|c| "-=+:_ ".contains(c)))
}

/// The row with the most known headers; without any, the first that is nearly as full as the fullest.
fn find_header(top: &[Row], words: &Vocabulary) -> Option<usize> {
    let fullest = top.iter().map(|row| row.filled().count()).max()?;
    let merit = |row: &Row| match row.filled().count() {
        filled if filled * 2 >= fullest => (words.known(&row.cells), filled * 10 >= fullest * 7),
        _ => (words.known(&row.cells).saturating_sub(1), false),
    };
    (0..top.len()).rev().max_by_key(|&index| merit(&top[index]))
}

/// The `--where` conditions on one column. A row must match one of `wanted`, and none of `unwanted`.
struct Filter<'a> {
    column: usize,
    wanted: Vec<&'a str>,
    unwanted: Vec<&'a str>,
    seen: IndexSet<String>,
}

impl<'a> Filter<'a> {
    fn all(table: &Table, reading: &'a Reading) -> Result<Vec<Self>> {
        let mut filters: Vec<Self> = Vec::new();
        for (header, value) in &reading.filter {
            let column = table.column(header.trim_end_matches('!').trim())?;
            let index = filters.iter().position(|filter| filter.column == column).unwrap_or(filters.len());
            if index == filters.len() {
                filters.push(Self { column, wanted: Vec::new(), unwanted: Vec::new(), seen: IndexSet::new() });
            }
            let filter = &mut filters[index];
            if header.ends_with('!') { &mut filter.unwanted } else { &mut filter.wanted }.push(value);
        }
        Ok(filters)
    }

    fn keeps(&mut self, row: &Row) -> bool {
        let cell = row.cell(self.column);
        if self.seen.len() < 6 {
            self.seen.insert(cell.to_owned());
        }
        let matches = |value: &&str| {
            let is_on_day =
                value.len() >= 8 && cell.strip_prefix(value).is_some_and(|rest| rest.starts_with(['T', ' ']));
            is_on_day || is_same(cell, value)
        };
        (self.wanted.is_empty() || self.wanted.iter().any(matches)) && !self.unwanted.iter().any(matches)
    }
}

/// Whether a cell holds a value that a flag names: in any case, and as a number however it is padded.
pub fn is_same(cell: &str, value: &str) -> bool {
    cell.eq_ignore_ascii_case(value) || number::whole(value).is_some_and(|value| number::whole(cell) == Some(value))
}
