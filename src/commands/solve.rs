//! `holdshort solve`.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use holdshort_framework::{Answer, Entry, Limits, Problem, Result, Solver, Status, Stop};
use indicatif::{ProgressBar, ProgressStyle};

use super::Outcome;
use super::case::Case;
use super::limits::LimitFlags;
use crate::baseline::Baseline;
use crate::lists::{self, Reading};
use crate::options::Slots;
use crate::output::plan::{Diagnosis, Plan};
use crate::output::{self, text};
use crate::terminal;

/// The plan under soft slots is only an offer, so it gets this much work at most.
const REMEDY_WORK: u64 = 3_000_000;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    Table,
    Json,
    Csv,
    Html,
}

/// Find the best take-off order for a list of flights
#[derive(clap::Args)]
#[command(after_help = "Example:\n  holdshort solve flights.csv --layout b --objective total-delay --format json")]
pub struct Solve {
    #[command(flatten)]
    case: Case,
    /// fcfs, dls, beam, dp, auto or a TOML file
    #[arg(long, value_name = "NAME|FILE", default_value = "auto")]
    solver: String,
    /// An earlier plan; its order is kept unless a change gains something
    #[arg(long, value_name = "PLAN.json")]
    start: Option<PathBuf>,
    /// With taxi times: how long before its take-off a flight should reach the holding area
    #[arg(long, value_name = "SECONDS", default_value_t = 0)]
    buffer: u32,
    /// How to write the plan [default: by the ending of --output, or else table]
    #[arg(long, value_enum)]
    format: Option<Format>,
    /// Write to this file instead of standard output
    #[arg(long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    limits: LimitFlags,
    #[command(flatten)]
    reading: Reading,
}

impl Solve {
    pub fn run(self) -> Result<Outcome> {
        let (solver, pool) = (Solver::load(&self.solver)?, self.limits.threads.pool()?);
        output::check_destination(self.output.as_deref(), &self.case.flights)?;
        let problem = self.case.load(&self.reading)?;
        let earlier = self.start.as_ref().map(|path| lists::read_plan(path, &problem)).transpose()?;
        let limits = self.limits.limits().with_interrupt(terminal::interrupt_flag());
        // Before the search, so that the time limit is also the end of the program's work.
        let started = Instant::now();
        let reference = Baseline::Fcfs.of(&problem)?;
        let time_left = || self.limits.time().map(|time| time.saturating_sub(started.elapsed()));
        let answer = search(&pool, &solver, &problem, limits.clone().with_time(time_left()), earlier.as_deref())?;
        if let Some(stop @ (Stop::Memory | Stop::Interrupt)) = answer.stopped {
            let flag = if stop == Stop::Memory { "; `--memory-limit` raises it" } else { "" };
            terminal::warn(format_args!("the {stop} stopped the search, so this is the best so far{flag}"));
        }
        let diagnosis =
            (answer.status == Status::Infeasible).then(|| pool.install(|| diagnose(&problem, &limits, time_left)));
        let plan =
            Plan::new(&problem, answer, reference, earlier.as_deref(), self.buffer.into(), diagnosis.transpose()?);

        let format = self.format.or_else(|| format_of(self.output.as_deref()?)).unwrap_or(Format::Table);
        let written = match format {
            Format::Table => text::plan(&plan, &self.case.rules, &self.solver),
            Format::Json => output::json::plan(&plan),
            Format::Csv => output::csv::plan(&plan),
            Format::Html => output::page::plan(&plan, &self.case.flights)?,
        };
        if plan.answer.objective.is_none() && (format != Format::Table || self.output.is_some()) {
            terminal::say(text::verdict(&plan).join("\n"));
        }
        output::emit(self.output.as_deref(), &written)?;
        Ok(plan.answer.objective.is_some().into())
    }
}

fn format_of(path: &Path) -> Option<Format> {
    clap::ValueEnum::from_str(path.extension()?.to_str()?, true).ok()
}

fn search(
    pool: &rayon::ThreadPool,
    solver: &Solver,
    problem: &Problem,
    limits: Limits,
    earlier: Option<&[Entry]>,
) -> Result<Answer> {
    let solve = |limits: &Limits| pool.install(|| solver.solve_from(problem, limits, earlier.unwrap_or_default()));
    if !std::io::stderr().is_terminal() {
        return solve(&limits);
    }
    let style =
        ProgressStyle::with_template("{spinner} {elapsed} {wide_msg}").unwrap_or(ProgressStyle::default_spinner());
    let spinner = ProgressBar::new_spinner().with_style(style);
    let shown = spinner.clone();
    let answer = solve(&limits.with_observer(move |progress| {
        if shown.elapsed() > Duration::from_millis(300) {
            let best = progress.best.map_or("none yet".into(), |best| format!("{best:?}"));
            shown.set_message(format!("best {best}, bound {:?}; Ctrl-C stops with the best so far", progress.bound));
            shown.tick();
        }
    }));
    spinner.finish_and_clear();
    answer
}

/// Names a conflict, and plans under soft slots, in what is left of the time limit.
fn diagnose(problem: &Problem, limits: &Limits, time_left: impl Fn() -> Option<Duration>) -> Result<Diagnosis> {
    let auto = Solver::load("auto")?;
    let conflict = problem.conflict(&auto, &limits.clone().with_time(time_left().map(|time| time.mul_f64(0.8))));
    let soft = problem.to_builder().objectives(Slots::Soft.apply(problem.objectives().clone())?).build()?;
    let answer = auto.solve(&soft, &limits.clone().with_time(time_left()).with_work(REMEDY_WORK))?;
    Ok(Diagnosis { conflict, soft, answer })
}
