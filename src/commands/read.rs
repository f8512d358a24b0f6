//! `holdshort read`.

use std::path::PathBuf;

use holdshort_framework::{Result, Rules};

use super::{Outcome, print};
use crate::library::Inputs;
use crate::lists::Reading;
use crate::terminal;

/// Print a flight list as it was understood, as CSV that `solve` reads without a flag
#[derive(clap::Args)]
#[command(after_help = "Example:\n  holdshort read export.xlsx --where 'Runway=24L' > flights.csv")]
pub struct Read {
    /// The flight list: CSV, xlsx, xls, ods, JSON or JSON Lines; - is standard input
    flights: PathBuf,
    /// The rules whose wake scheme the aircraft types are put into [default: study]
    #[arg(long, value_name = "NAME|FILE")]
    rules: Option<String>,
    #[command(flatten)]
    reading: Reading,
}

impl Read {
    pub fn run(self) -> Result<Outcome> {
        let rules = Rules::load(self.rules.as_deref().unwrap_or("study"))?;
        let understood = Inputs::new(&self.flights).reading(self.reading).rules(rules).understand()?;
        terminal::say_lines(&understood.notes);
        print(&understood.csv)
    }
}
