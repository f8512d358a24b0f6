//! `holdshort solve`.

use std::io::IsTerminal;

use std::time::{Duration, Instant};

use holdshort_framework::{Limits, Problem, Result, Setting, Solver, Stop};
use indicatif::{ProgressBar, ProgressStyle};

use super::Outcome;
use super::flags::case::CaseFlags;
use super::flags::limits::LimitFlags;
use super::flags::plan_file::PlanFiles;
use crate::library::Planner;
use crate::lists::{Reading, counted};
use crate::output::{Format, stats};
use crate::terminal;

/// Find the best take-off order for a list of flights
#[derive(clap::Args)]
#[command(after_help = "Example:\n  holdshort solve flights.csv --layout b --objective total-delay --format json")]
pub struct Solve {
    #[command(flatten)]
    case: CaseFlags,
    /// fcfs, dls, beam, annealing, tabu, lns, dp, auto or a TOML file
    #[arg(long, value_name = "NAME|FILE", default_value = "auto")]
    solver: String,

    /// With taxi times: how long before its take-off a flight should reach the holding area
    #[arg(long, value_name = "SECONDS", default_value_t = 0)]
    buffer: u32,
    /// Show what each block made, dropped and cost, and which search found the plan and the bound
    #[arg(long)]
    stats: bool,
    /// Print a line on standard error for each pass of the search
    #[arg(long)]
    log: bool,
    #[command(flatten)]
    files: PlanFiles,
    #[command(flatten)]
    limits: LimitFlags,
    #[command(flatten)]
    reading: Reading,
}

impl Solve {
    pub fn run(self) -> Result<Outcome> {
        let (solver, solver_files) = Setting::noting_files(|| Solver::load(&self.solver));
        let (solver, pool) = (solver?, self.limits.threads.pool()?);
        let (problem, case_files) = self.case.load(&self.reading)?;
        self.files.check(&[case_files, solver_files].concat())?;
        let earlier = self.files.earlier(&problem)?;
        let (limits, spinner) = self.watched(self.limits.limits().with_interrupt(super::signals::interrupt_flag()));
        let planner = Planner::new(solver).limits(limits).start(earlier).buffer(self.buffer);
        let plan = pool.install(|| planner.plan(&problem));
        spinner.finish_and_clear();
        let plan = plan?;
        if let Some(stop @ (Stop::Memory | Stop::Interrupt)) = plan.answer.stopped {
            let flag = if stop == Stop::Memory { "; `--memory-limit` raises it" } else { "" };
            let so_far = if plan.answer.objective.is_some() { ", so this is the best so far" } else { "" };
            terminal::warn(format_args!("the {stop} stopped the search{so_far}{flag}"));
        }
        self.files.write(&plan, &self.title(self.files.format(), &problem), plan.answer.objective.is_some())?;
        if matches!(self.files.format(), Format::Csv | Format::Html) {
            stats::blocks(&plan.answer).into_iter().for_each(terminal::say);
        }
        Ok(plan.answer.objective.is_some().into())
    }

    fn watched(&self, limits: Limits) -> (Limits, ProgressBar) {
        let (limits, started) = (if self.stats { limits.with_stats() } else { limits }, Instant::now());
        if !self.log {
            return with_spinner(limits);
        }
        let log =
            limits.with_pass_observer(move |pass| terminal::say(stats::pass(pass, started.elapsed().as_secs_f64())));
        (log, ProgressBar::hidden())
    }

    fn title(&self, format: Format, problem: &Problem) -> String {
        let (layout, Self { case, solver, .. }) = (problem.layout().name(), self);
        if format == Format::Html {
            return format!("{} on layout {layout}", case.flights.file_name().unwrap_or_default().to_string_lossy());
        }
        format!(
            "{} on layout {layout}, rules {}, solver {solver}",
            counted(problem.flights().len(), "flight"),
            case.rules
        )
    }
}

/// On a terminal, the limits get an observer that shows how far the search has come.
fn with_spinner(limits: Limits) -> (Limits, ProgressBar) {
    if !std::io::stderr().is_terminal() {
        return (limits, ProgressBar::hidden());
    }
    let style =
        ProgressStyle::with_template("{spinner} {elapsed} {wide_msg}").unwrap_or(ProgressStyle::default_spinner());
    let spinner = ProgressBar::new_spinner().with_style(style);
    let shown = spinner.clone();
    let limits = limits.with_observer(move |progress| {
        if shown.elapsed() > Duration::from_millis(300) {
            let best = progress.best.map_or("none yet".into(), |best| format!("{best:?}"));
            shown.set_message(format!("best {best}, bound {:?}; Ctrl-C stops with the best so far", progress.bound));
            shown.tick();
        }
    });
    (limits, spinner)
}
