//! One row of any format, and the most that a list may hold.

use csv::StringRecord;
use holdshort_framework::{Error, Result};

/// A year of the largest airports is about 500,000 departures.
pub const MOST_ROWS: usize = 3_000_000;
pub const MOST_COLUMNS: usize = 2000;
pub const MOST_CELLS: usize = 100_000_000;
pub const MOST_BYTES: u64 = 1_000_000_000;

/// Stands in a workbook's cell whose formula was never worked out.
pub const FORMULA_WITHOUT_VALUE: &str = "#FORMULA!";

pub struct Row {
    /// The line of a text file, or the row of a sheet, from 1.
    pub line: usize,
    /// Its number among the rows under the header, from 1.
    pub number: usize,
    /// A workbook does not show it.
    pub is_hidden: bool,
    pub cells: StringRecord,
}

pub type Rows = Box<dyn Iterator<Item = Result<Row>>>;

impl Row {
    pub fn new(line: usize, cells: StringRecord) -> Self {
        Self { line, number: 0, is_hidden: false, cells }
    }

    pub fn cell(&self, column: usize) -> &str {
        trim(self.cells.get(column).unwrap_or_default())
    }

    pub fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(trim).filter(|cell| !cell.is_empty())
    }

    /// Empty, or a rule drawn in dashes.
    pub fn is_blank(&self) -> bool {
        self.filled().all(|cell| cell.len() > 2 && cell.chars().all(|c| "-=+:_ ".contains(c)))
    }
}

fn trim(cell: &str) -> &str {
    cell.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{200e}' | '\u{1a}'))
}

pub fn too_large(what: &str, most: impl std::fmt::Display) -> Error {
    Error::new(format!("the list has more than {most} {what}")).with_remedy("export a shorter period, or fewer columns")
}

pub fn damaged_workbook(cause: impl std::fmt::Display) -> Error {
    Error::new(format!("cannot read this workbook: {cause}"))
        .with_remedy("save it again as xlsx or CSV, without a password; unpack it if it is an archive")
}
