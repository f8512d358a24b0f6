//! `holdshort read`.

use std::path::PathBuf;

use holdshort_framework::{Result, Rules, Setting};

use super::{Outcome, print};
use crate::library::Inputs;
use crate::lists::Reading;
use crate::{output, terminal};

/// Print a flight list as it was understood, as CSV that `solve` reads without a flag
#[derive(clap::Args)]
#[command(after_help = "Example:\n  holdshort read export.xlsx --where 'Runway=24L' > flights.csv")]
pub struct Read {
    /// The flight list: CSV, xlsx, xls, ods, JSON or Parquet; - is standard input
    flights: PathBuf,
    /// The rules whose wake scheme the aircraft types are put into [default: study]
    #[arg(long, value_name = "NAME|FILE")]
    rules: Option<String>,
    /// Write the flags and the guesses to this TOML file, for `--reading`
    #[arg(long, value_name = "FILE")]
    save_reading: Option<PathBuf>,
    #[command(flatten)]
    reading: Reading,
}

impl Read {
    pub fn run(self) -> Result<Outcome> {
        let (rules, files) = Setting::noting_files(|| Rules::load(self.rules.as_deref().unwrap_or("study")));
        let rules = rules?;
        output::check_destination(self.save_reading.as_deref(), files.iter().chain([&self.flights]))?;
        let understood = Inputs::new(&self.flights).reading(self.reading).rules(rules).understand()?;
        terminal::say_lines(&understood.notes);
        self.save_reading.iter().try_for_each(|path| output::emit(Some(path), &understood.reading))?;
        print(&understood.csv)
    }
}
