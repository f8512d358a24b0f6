//! What the rules, the objectives and the layout will ask of the flights.

use holdshort_framework::{Operation, Rules};

use super::rows::FlightRows;

/// Where these are among the needed columns, a layout has runways. A list may still lack them.
pub const OF_RUNWAYS: [&str; 2] = ["movement", "runway"];

pub struct Needs<'a> {
    pub rules: &'a Rules,
    pub columns: &'a [String],
    /// The list is only to be shown, so it may lack any of the columns, and use another scheme's letters.
    pub is_lenient: bool,
}

impl Needs<'_> {
    pub(super) fn has_runways(&self) -> bool {
        OF_RUNWAYS.iter().all(|name| self.columns.iter().any(|column| column == name))
    }

    /// What a cell under `movement` means. One that means nothing is refused when the problem is built.
    pub(super) fn operation(&self, cell: &str) -> Operation {
        Operation::read(cell).ok().filter(|_| self.has_runways()).unwrap_or_default()
    }

    pub(super) fn operations_among(&self, rows: &FlightRows<'_>) -> Vec<Operation> {
        let field = rows.fields.get("movement").ok().filter(|_| self.has_runways());
        let Some(field) = field else { return vec![Operation::Departure] };
        let occurs = |own: &Operation| rows.rows.iter().any(|row| self.operation(field.text(row)) == *own);
        Operation::ALL.into_iter().filter(occurs).collect()
    }

    /// Whether a list with these operations can do without a column that others need.
    pub(super) fn can_spare(&self, column: &str, operations: &[Operation]) -> bool {
        let is_read_of = |operations| self.rules.columns_for(operations).iter().any(|own| own == column);
        self.has_runways() && (OF_RUNWAYS.contains(&column) || (is_read_of(&Operation::ALL) && !is_read_of(operations)))
    }
}
