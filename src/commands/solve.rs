//! `holdshort solve`.

use std::io::IsTerminal;
use std::path::PathBuf;
use std::time::Duration;

use holdshort_framework::{Limits, Problem, Result, Solver, Stop};
use indicatif::{ProgressBar, ProgressStyle};

use super::Outcome;
use super::flags::case::Case;
use super::flags::limits::LimitFlags;
use crate::library::Planner;
use crate::lists::{self, Reading, counted};
use crate::output::{self, Format, text};
use crate::terminal;

/// Find the best take-off order for a list of flights
#[derive(clap::Args)]
#[command(after_help = "Example:\n  holdshort solve flights.csv --layout b --objective total-delay --format json")]
pub struct Solve {
    #[command(flatten)]
    case: Case,
    /// fcfs, dls, beam, annealing, tabu, dp, auto or a TOML file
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
        let (limits, spinner) = with_spinner(self.limits.limits().with_interrupt(terminal::interrupt_flag()));
        let planner = Planner::new(solver).limits(limits).start(earlier).buffer(self.buffer);
        let plan = pool.install(|| planner.plan(&problem));
        spinner.finish_and_clear();
        let plan = plan?;
        if let Some(stop @ (Stop::Memory | Stop::Interrupt)) = plan.answer.stopped {
            let flag = if stop == Stop::Memory { "; `--memory-limit` raises it" } else { "" };
            let so_far = if plan.answer.objective.is_some() { ", so this is the best so far" } else { "" };
            terminal::warn(format_args!("the {stop} stopped the search{so_far}{flag}"));
        }
        let format = Format::chosen(self.format, self.output.as_deref());
        let written = plan.render_titled(format, &self.title(format, &problem))?;
        if plan.answer.objective.is_none() && (format != Format::Table || self.output.is_some()) {
            terminal::say(text::verdict(&plan).join("\n"));
        }
        output::emit(self.output.as_deref(), &written)?;
        Ok(plan.answer.objective.is_some().into())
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
