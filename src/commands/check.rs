//! `holdshort check`.

use std::path::PathBuf;

use holdshort_framework::Result;

use super::Outcome;
use super::flags::case::CaseFlags;
use super::flags::errors::ErrorFlags;
use super::flags::limits::LimitFlags;

use crate::lists::{self, Reading};
use crate::{output, terminal};

const MOST_FAULTS_SHOWN: usize = 50;

/// Check a schedule and list every rule that it breaks, or give a bare order its best timing
#[derive(clap::Args)]
#[command(after_help = "Example:\n  holdshort check flights.csv plan.json --layout b")]
pub struct Check {
    #[command(flatten)]
    case: CaseFlags,
    /// The JSON of `solve`, or a table with the column id and, if known, takeoff and entrance; or one id on each line
    schedule: PathBuf,
    /// List every fault, not only the first 50
    #[arg(long)]
    all: bool,
    /// How to write the verdict; the JSON of a valid order is a plan with its times and moves
    #[arg(long, value_parser = ["table", "json"], default_value = "table")]
    format: String,
    #[command(flatten)]
    errors: ErrorFlags,
    /// With --error or --errors: fly the plan's order on so many days with drawn times
    #[arg(long, value_name = "N", default_value_t = 300, requires = "ErrorFlags")]
    days: usize,
    #[command(flatten)]
    limits: LimitFlags,
    #[command(flatten)]
    reading: Reading,
}

impl Check {
    pub fn run(self) -> Result<Outcome> {
        let (problem, _) = self.case.load(&self.reading)?;
        let plan = lists::read_plan(&self.schedule, &problem, terminal::warn)?;
        let (errors, mut checked) = (self.errors.load()?, self.limits.check(&problem, &plan)?);
        if let Some(errors) = errors {
            checked = checked.on_other_days(
                &errors,
                self.days,
                &self.limits.limits().with_interrupt(super::signals::interrupt_flag()),
            )?;
        }
        let most_faults = if self.all { usize::MAX } else { MOST_FAULTS_SHOWN };
        output::emit(None, &if self.format == "json" { checked.to_json() } else { checked.to_text(most_faults) })?;
        Ok(checked.verdict().faults.is_empty().into())
    }
}
