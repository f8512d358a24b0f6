//! The commands that start from a real airport: its map, its log and its capacity.

pub mod calibrate;
pub mod capacity;
pub mod import;

use std::path::Path;

use holdshort_framework::{Location, Result, Setting};

use super::{Outcome, print};

use crate::terminal::printable;

/// A preset's name or a path, as a flag gave it.
fn chosen(text: &str, family: &str) -> Setting {
    Setting::text(text, &Location::file(format!("the choice of {family}")))
}

fn tell(sentences: &[String], folder: &Path) -> Result<Outcome> {
    let report = format!("Report: {}", folder.join("report.html").display());
    print(&sentences.iter().chain([&report]).map(|line| printable(line) + "\n").collect::<String>())
}
