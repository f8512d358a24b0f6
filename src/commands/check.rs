//! `holdshort check`.

use std::path::PathBuf;

use holdshort_framework::Result;

use super::Outcome;
use super::case::Case;
use crate::lists::{self, Reading, counted};
use crate::output::{self, text};
use crate::terminal::printable;

const MOST_FAULTS_SHOWN: usize = 50;

/// Check a schedule, and list every rule that it breaks
#[derive(clap::Args)]
#[command(after_help = "Example:\n  holdshort check flights.csv plan.json --layout b")]
pub struct Check {
    #[command(flatten)]
    case: Case,
    /// The JSON of `solve`, or a table with the column id and, if known, takeoff and entrance
    schedule: PathBuf,
    /// List every fault, not only the first 50
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    reading: Reading,
}

impl Check {
    pub fn run(self) -> Result<Outcome> {
        let problem = self.case.load(&self.reading)?;
        let verdict = problem.check(&lists::read_plan(&self.schedule, &problem)?);
        let report = if verdict.faults.is_empty() {
            let values = text::named_values(&problem, &problem.evaluate(&verdict.departures));
            format!("The schedule is valid: {}; {values}.\n", counted(verdict.departures.len(), "flight"))
        } else {
            let shown = if self.all { usize::MAX } else { MOST_FAULTS_SHOWN };
            let mut faults: String =
                verdict.faults.iter().take(shown).map(|fault| format!("- {}\n", printable(fault))).collect();
            if verdict.faults.len() > shown {
                faults += &format!("… and {} more; `--all` lists them.\n", verdict.faults.len() - shown);
            }
            format!("The schedule is not valid: {}.\n{faults}", counted(verdict.faults.len(), "fault"))
        };
        output::emit(None, &report)?;
        Ok(verdict.faults.is_empty().into())
    }
}
