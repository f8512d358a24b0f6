//! What every report is made of: a first screen, and sections of figures and tables.

use holdshort_framework::Result;
use serde::Serialize;
use serde_json::{Value, json};

use super::figures::Figure;
use super::tables::Table;
use crate::output::page;

/// The first screen, which prints on one page.
#[derive(Serialize)]
pub struct Headline {
    pub sentences: Vec<String>,
    pub table: Table,
    pub assumptions: Vec<String>,
}

#[derive(Serialize)]
pub struct Section {
    id: &'static str,
    title: &'static str,
    text: Vec<String>,
    figures: Vec<Figure>,
    tables: Vec<Table>,
}

impl Section {
    pub fn new(id: &'static str, title: &'static str, mut tables: Vec<Table>) -> Self {
        tables.retain(|table| !table.rows.is_empty());
        Self { id, title, text: Vec::new(), figures: Vec::new(), tables }
    }

    pub fn with_figures(self, figures: Vec<Figure>) -> Self {
        Self { figures, ..self }
    }

    pub fn with_text(self, text: Vec<String>) -> Self {
        Self { text, ..self }
    }
}

#[derive(Serialize)]
pub struct Page {
    pub title: String,
    pub description: String,
    pub warnings: Vec<String>,
    pub headline: Headline,
    pub sections: Vec<Section>,
}

impl Page {
    /// `report.html`, and its tables and figures for a paper, each with its path. `more` has what only some pages show.
    pub fn files(mut self, mut more: Value) -> Result<Vec<(String, String)>> {
        self.sections.retain(|it| !(it.tables.is_empty() && it.figures.is_empty() && it.text.is_empty()));
        let mut files = Vec::new();
        for table in self.sections.iter().flat_map(|section| &section.tables).chain([&self.headline.table]) {
            files.push((format!("tables/{}.md", table.file), table.markdown()));
            files.push((format!("tables/{}.tex", table.file), table.latex()));
        }
        let figures = self.sections.iter().flat_map(|section| &section.figures);
        files.extend(figures.map(|figure| (format!("plots/{}.svg", figure.file), figure.whole.clone())));
        for (key, value) in json!(self).as_object_mut().into_iter().flatten() {
            more[key] = value.take();
        }
        files.push(("report.html".into(), page::render("report.html", &more)?));
        Ok(files)
    }
}
