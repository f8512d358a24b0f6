//! The forms in which a plan is written.

use holdshort_framework::Result;

use super::plan::Plan;
use super::{csv, json, page, text};
use crate::lists::counted;

/// How to write a plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Format {
    /// Aligned columns and a summary.
    Table,
    /// The answer with its moves, which `check` reads.
    Json,
    /// A row for each flight.
    Csv,
    /// A page that works offline, with a timeline and a player.
    Html,
}

impl Plan {
    /// The plan as `holdshort solve` writes it.
    pub fn render(&self, format: Format) -> Result<String> {
        let (flights, layout) = (counted(self.problem.flights().len(), "flight"), self.problem.layout().name());
        self.render_titled(format, &format!("{flights} on layout {layout}"))
    }

    /// The same, with this title on a table or a page.
    pub fn render_titled(&self, format: Format, title: &str) -> Result<String> {
        Ok(match format {
            Format::Table => text::plan(self, title),
            Format::Json => json::pretty(&json::plan(self)),
            Format::Csv => csv::plan(self),
            Format::Html => page::plan(self, title)?,
        })
    }
}
