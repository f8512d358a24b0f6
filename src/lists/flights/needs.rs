//! What the rules, the objectives and the layout will ask of the flights.

use holdshort_framework::{Operation, Rules};

use super::rows::FlightRows;

/// Where these are among the needed columns, a layout has runways. A list may still lack them.
pub const OF_RUNWAYS: [&str; 2] = ["movement", "runway"];

pub struct Needs<'a> {
    pub rules: &'a Rules,
    /// Those that a list must have come first.
    pub columns: Vec<String>,
    required: usize,
    /// As they were given, with whole formulas that may be headers.
    optional: &'a [String],
    /// The list is only to be shown, so it may lack any of the columns, and use another scheme's letters.
    pub is_lenient: bool,
    /// The list says what happened.
    pub(super) is_log: bool,
}

impl<'a> Needs<'a> {
    pub fn new(rules: &'a Rules, required: &[String], optional: &'a [String]) -> Self {
        // Headers are matched without their signs, so the formula `pax * (1 + load)` would pass for `pax`.
        let is_a_name = |name: &&String| name.chars().all(|c| c.is_alphanumeric() || c == '_');
        let is_further = |name: &&String| !required.contains(name) && !["offset", "shift"].contains(&name.as_str());
        let columns = required.iter().chain(optional.iter().filter(is_a_name).filter(is_further)).cloned().collect();
        Self { rules, columns, required: required.len(), optional, is_lenient: false, is_log: false }
    }

    pub fn lenient(self) -> Self {
        Self { is_lenient: true, ..self }
    }

    pub(super) fn requires(&self, column: &str) -> bool {
        self.columns[..self.required].iter().any(|own| own == column)
    }

    pub(super) fn is_in_a_formula(&self, header: &str) -> bool {
        self.optional.iter().any(|own| own.eq_ignore_ascii_case(header))
    }

    pub(super) fn has_runways(&self) -> bool {
        OF_RUNWAYS.iter().all(|name| self.requires(name))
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
        let is_of_others = is_read_of(&Operation::ALL) && !is_read_of(operations);
        !self.requires(column) || (self.has_runways() && (OF_RUNWAYS.contains(&column) || is_of_others))
    }
}
