//! The rows of an experiment.

use std::sync::Arc;

use holdshort_framework::{Departure, Improvement};

use crate::report::{self, Runs};

/// What `results.csv` holds, with each run's schedule.
pub struct Results {
    columns: Arc<[String]>,
    rows: Vec<Row>,
    warnings: Vec<String>,
}

/// One run.
pub struct Row {
    columns: Arc<[String]>,
    cells: Vec<String>,
    departures: Vec<Departure>,
    improvements: Vec<Improvement>,
}

impl Results {
    pub(crate) fn new(runs: &Runs, mut warnings: Vec<String>) -> Self {
        warnings.extend(runs.warnings());
        let mut cells = report::rows(runs);
        let columns: Arc<[String]> = cells.next().unwrap_or_default().into();
        let rows = cells.zip(&runs.all).map(|(cells, run)| Row {
            columns: columns.clone(),
            cells,
            departures: run.departures.clone(),
            improvements: run.improvements.clone(),
        });
        Self { rows: rows.collect(), columns, warnings }
    }

    /// The header of `results.csv`.
    pub fn columns(&self) -> &[String] {
        &self.columns
    }

    /// In the order of their runs, the references among them.
    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    /// What the command line would warn of.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

impl Row {
    /// A cell; `None` if it is empty, or there is no such column.
    pub fn get(&self, column: &str) -> Option<&str> {
        let index = self.columns.iter().position(|name| name == column)?;
        Some(self.cells[index].as_str()).filter(|cell| !cell.is_empty())
    }

    /// A cell as a number.
    pub fn number(&self, column: &str) -> Option<f64> {
        self.get(column)?.parse().ok()
    }

    /// Its schedule; empty if it has none.
    pub fn departures(&self) -> &[Departure] {
        &self.departures
    }

    /// When it came to hold each better schedule.
    pub fn improvements(&self) -> &[Improvement] {
        &self.improvements
    }
}
