//! `holdshort front`.

use holdshort_framework::{Objectives, Result, Setting, Solver};

use super::Outcome;
use super::flags::case::CaseFlags;
use super::flags::limits::LimitFlags;
use super::flags::plan_file::PlanFiles;
use crate::library::Planner;
use crate::lists::{Reading, counted};

use crate::output::Format;
use crate::terminal;

const HELP: &str = "The limits hold for the whole front.

Example:
  holdshort front flights.csv --layout b --objective total-delay,total-shift --output front.html";

/// Find every best trade between two objectives: the schedules that none beats in one without losing in the other
#[derive(clap::Args)]
#[command(after_help = HELP)]
pub struct Front {
    #[command(flatten)]
    case: CaseFlags,
    /// fcfs, dls, beam, annealing, tabu, lns, dp, auto or a TOML file
    #[arg(long, value_name = "NAME|FILE", default_value = "auto")]
    solver: String,
    /// With taxi times: how long before its take-off a flight should reach the holding area
    #[arg(long, value_name = "SECONDS", default_value_t = 0)]
    buffer: u32,
    #[command(flatten)]
    files: PlanFiles,
    #[command(flatten)]
    limits: LimitFlags,
    #[command(flatten)]
    reading: Reading,
}

impl Front {
    pub fn run(self) -> Result<Outcome> {
        let (solver, solver_files) = Setting::noting_files(|| Solver::load(&self.solver));
        let (solver, pool) = (solver?, self.limits.threads.pool()?);
        self.case.slots.check_for_a_front(&Objectives::load(&self.case.objective)?)?;
        let (problem, case_files) = self.case.load(&self.reading)?;
        self.files.check_for_no_plan(&[case_files, solver_files].concat())?;
        let limits = self.limits.limits().with_interrupt(super::signals::interrupt_flag());
        let planner = Planner::new(solver).limits(limits).start(self.files.earlier(&problem)?).buffer(self.buffer);
        let front = pool.install(|| planner.front(&problem))?;
        let (flights, layout) = (counted(problem.flights().len(), "flight"), problem.layout().name());
        let title = format!("{flights} on layout {layout}, rules {}, solver {}", self.case.rules, self.solver);
        if !front.is_whole && self.files.format() != Format::Table {
            terminal::say_lines(&[front.verdict()]);
        }
        self.files.emit(&front.render_titled(self.files.format(), &title)?)?;
        Ok((front.plans().count() > 0).into())
    }
}
