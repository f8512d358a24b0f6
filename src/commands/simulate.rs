//! `holdshort simulate`.

use holdshort_framework::{Flight, Location, Problem, Result, Setting, Simulation, Simulator, Solver};
use indicatif::{ProgressBar, ProgressStyle};

use super::Outcome;
use super::flags::case::CaseFlags;
use super::flags::errors::ErrorFlags;
use super::flags::limits::LimitFlags;
use super::flags::plan_file::PlanFiles;
use crate::lists::{Reading, counted};
use crate::options::Slots;
use crate::output::plan::Plan;

use crate::terminal;

const HELP: &str =
    "Slots are always soft. The limits hold for each plan, which by default gets 30000 nodes and no time limit.

Example:
  holdshort simulate flights.csv --layout b --horizon 900 --error 120 --output day.html";

/// Play a day against a planner that knows only forecasts, and compare it with FCFS and hindsight
#[derive(clap::Args)]
#[command(after_help = HELP)]
pub struct Simulate {
    #[command(flatten)]
    case: CaseFlags,
    /// fcfs, dls, beam, annealing, tabu, lns, dp, auto or a TOML file
    #[arg(long, value_name = "NAME|FILE", default_value = "auto")]
    solver: String,
    /// The planner hears of a flight so long before it is expected; inf knows all from the start
    #[arg(long, value_name = "SECONDS", default_value_t = Simulation::default().horizon, value_parser = span)]
    horizon: u64,
    /// The flights that are planned within so long keep their order, unless one is not there in time
    #[arg(long, value_name = "SECONDS", default_value_t = Simulation::default().freeze, value_parser = span)]
    freeze: u64,
    /// The time between two plans
    #[arg(long, value_name = "SECONDS", default_value_t = Simulation::default().every)]
    every: u32,
    #[command(flatten)]
    errors: ErrorFlags,
    /// Forecasts improve over so long before a flight comes
    #[arg(long, value_name = "SECONDS", default_value_t = Simulation::default().improving, value_parser = span)]
    improving: u64,
    /// How the planner treats forecasts: cautious, forecast, or a TOML file with a policy's type and settings
    #[arg(long, value_name = "NAME|FILE", default_value = "cautious")]
    policy: String,
    /// Hold flights at their stands, so that they reach the area so long before their planned take-off
    #[arg(long, value_name = "SECONDS", value_parser = span)]
    meter: Option<u64>,
    /// With --meter: a start-up time that is due within so long stays as it is
    #[arg(long, value_name = "SECONDS", default_value_t = Simulation::default().firm, value_parser = span, requires = "meter")]
    firm: u64,
    /// In place of --meter: flights start up in order, while fewer than so many are taxiing
    #[arg(long, value_name = "N", conflicts_with = "meter")]
    max_taxiing: Option<u32>,
    #[command(flatten)]
    files: PlanFiles,
    #[command(flatten)]
    limits: LimitFlags,
    #[command(flatten)]
    reading: Reading,
}

fn span(text: &str) -> Result<u64, &'static str> {
    let seconds = text.parse::<f64>().ok().filter(|seconds| *seconds >= 0.0);
    seconds.map(|seconds| seconds as u64).ok_or("write seconds, 0 or more, or inf")
}

impl Simulate {
    pub fn run(mut self) -> Result<Outcome> {
        let (simulator, own_files) = Setting::noting_files(|| self.simulator());
        let (simulator, pool) = (simulator?, self.limits.threads.pool()?);
        self.case.slots = Slots::Soft;
        let (truth, case_files) = self.case.load(&self.reading)?;
        self.files.check(&[case_files, own_files].concat())?;
        self.warn_of_idle_flags(&truth, &simulator);
        let earlier = self.files.earlier(&truth)?;
        let limits =
            self.limits.limits_with_work(Simulation::USUAL_WORK).with_interrupt(super::signals::interrupt_flag());
        let bar = progress_bar(truth.flights().len());
        let shown = bar.clone();
        let simulator = simulator
            .limits(limits.clone())
            .start(earlier.unwrap_or_default())
            .observer(move |gone| shown.set_position(gone as u64));
        let plan = pool.install(|| Plan::with_hindsight(simulator.play(&truth)?, &limits));
        bar.finish_and_clear();
        let plan = plan?;
        let is_done = plan.answer.objective.is_some() && plan.answer.stopped.is_none();
        self.files.write(&plan, &self.title(&plan), is_done)?;
        Ok(is_done.into())
    }

    fn simulator(&self) -> Result<Simulator> {
        let mut simulation = Simulation::default();
        (simulation.horizon, simulation.freeze, simulation.every) = (self.horizon, self.freeze, self.every);
        (simulation.meter, simulation.firm, simulation.max_taxiing) = (self.meter, self.firm, self.max_taxiing);
        (simulation.improving, simulation.seed) = (self.improving, self.limits.seed);
        let policy = match self.policy.ends_with(".toml") {
            true => Setting::read(self.policy.as_ref())?,
            false => Setting::text(&self.policy, &Location::file("--policy")),
        };
        let simulator = Simulator::new(simulation, Solver::load(&self.solver)?).policy_from(&policy)?;
        Ok(self.errors.load()?.into_iter().fold(simulator, Simulator::errors))
    }

    fn warn_of_idle_flags(&self, truth: &Problem, simulator: &Simulator) {
        let draws = simulator.simulation().error > 0.0 || self.errors.file.is_some();
        let forecast: Vec<&Flight> = truth.flights().iter().filter(|it| !it.get("expected").is_empty()).collect();
        if draws && forecast.len() == truth.flights().len() {
            terminal::warn("every flight has an `expected`, so no error is drawn");
        }

        if self.improving > 0 && !draws && forecast.is_empty() {
            terminal::warn("all forecasts are exact, so `--improving` changes nothing; `--error` draws errors");
        }
        let is_at_the_stand = |flight: &Flight| {
            let [expected, off_block] =
                ["expected", "tobt"].map(|it| truth.clock().read(flight.get(it), flight.ready()));
            matches!((expected, off_block), (Ok(expected), Ok(off_block)) if 2 * expected < off_block + flight.ready())
        };
        if 2 * forecast.iter().filter(|it| is_at_the_stand(it)).count() > forecast.len() {
            terminal::warn(
                "`expected` counts as a time at the holding area, but is mostly nearer to `tobt`; if it is one at the stand, add the taxi time",
            );
        }
    }

    fn title(&self, plan: &Plan) -> String {
        let (flights, layout) = (counted(plan.problem.flights().len(), "flight"), plan.problem.layout().name());
        let ahead = if self.horizon == u64::MAX { "the whole day".into() } else { format!("{} s", self.horizon) };
        format!("{flights} on layout {layout}, planned every {} s for {ahead} ahead", self.every)
    }
}

/// It shows only on a terminal.
fn progress_bar(flights: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{wide_bar} {pos}/{len} gone, {elapsed}; Ctrl-C keeps the day so far");
    ProgressBar::new(flights as u64).with_style(style.unwrap_or(ProgressStyle::default_bar()))
}
