//! `holdshort advance`.

use std::path::PathBuf;

use holdshort_framework::{Result, Timing};

use super::Outcome;
use super::flags::case::CaseFlags;
use super::flags::limits::LimitFlags;
use crate::library::read_time;
use crate::lists::{self, Reading};
use crate::options::Columns;
use crate::output::{self, csv};
use crate::terminal;

/// Print the flight list as it will stand at a later time if a plan is flown, to edit and solve again
#[derive(clap::Args)]
#[command(after_help = "Example:\n  holdshort advance flights.csv plan.json --layout b --to 08:10 --output later.csv")]
pub struct Advance {
    #[command(flatten)]
    case: CaseFlags,
    /// A valid plan: the JSON of `solve`, or a table with the column id
    plan: PathBuf,
    /// The later time, written as the flights' times are
    #[arg(long, value_name = "TIME", allow_hyphen_values = true)]
    to: String,
    /// Write to this file instead of standard output
    #[arg(long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    limits: LimitFlags,
    #[command(flatten)]
    reading: Reading,
}

impl Advance {
    pub fn run(self) -> Result<Outcome> {
        let (problem, inputs) = self.case.load(&self.reading)?;
        output::check_destination(self.output.as_deref(), inputs.iter().chain([&self.plan]))?;
        let time = read_time(&self.to, "--to", problem.flights(), problem.clock())?;
        let checked = self.limits.check(&problem, &lists::read_plan(&self.plan, &problem, terminal::warn)?)?;
        if checked.objective().is_none() {
            terminal::say(checked.to_text(10));
            return Ok(Outcome::Failed);
        }
        if let Timing::Stopped(stop) = checked.verdict().timing {
            terminal::warn(format_args!(
                "the {stop} stopped the search for this order's best timing, so a valid one was taken"
            ));
        }
        let needed = Columns::of(problem.rules(), problem.objectives(), [problem.layout()]).all();
        let later = problem.flights_at(&checked.verdict().departures, time);
        let flights = lists::as_understood(&later, problem.clock(), &needed);
        output::emit(self.output.as_deref(), &csv::flights_to_edit(&flights, problem.clock()))?;
        let now = if problem.clock().counts_from_midnight() { self.to } else { time.to_string() };
        terminal::say(format_args!("Solve it with `--now {now}`."));
        Ok(Outcome::Done)
    }
}
