//! A simulation as callers set it up and play it.

use std::sync::Arc;

use serde_json::{Value, json};
use web_time::Instant;

use super::day::{Day, Holding};
use super::errors::Errors;
use super::forecasts::Forecasts;
use super::knowledge::Knowledge;
use super::planner::Replanner;
use super::policy::Policy;
use super::settings::Simulation;
use super::tower::Tower;
use crate::check::Entry;
use crate::library::{Problem, Solver};
use crate::limits::Limits;
use crate::settings::{Error, Location, Plugin, Result, Setting};

const USUAL_POLICY: &str = "cautious";

/// Plays a day against a solver that does not know the future.
#[derive(Clone)]
#[must_use]
pub struct Simulator {
    simulation: Simulation,
    /// With its settings.
    policy: (Arc<dyn Policy>, Value),
    measured: Option<Errors>,
    solver: Solver,
    limits: Limits,
    first_order: Vec<Entry>,
    observer: Option<Arc<dyn Fn(usize) + Send + Sync>>,
}

/// Stands in where no plugins are linked.
struct Trusting;

impl Policy for Trusting {}

impl Simulator {
    /// The policy is `cautious`, and each plan gets [`Simulation::USUAL_WORK`].
    pub fn new(simulation: Simulation, solver: Solver) -> Self {
        let (limits, policy) =
            (Limits::none().with_work(Simulation::USUAL_WORK), (Arc::new(Trusting) as _, "forecast".into()));
        let plain =
            Self { simulation, policy, measured: None, solver, limits, first_order: Vec::new(), observer: None };
        plain.clone().policy_from(&Setting::text(USUAL_POLICY, &Location::file("the policy"))).unwrap_or(plain)
    }

    /// From a table with the keys of a [`Simulation`], and perhaps `policy` and `errors`.
    pub fn from_setting(setting: &Setting, solver: Solver) -> Result<Self> {
        let mut keys = setting.clone();
        let (policy, errors) = (keys.remove("policy"), keys.remove("errors"));
        let mut simulator = Self::new(keys.parse()?, solver);
        simulator.measured = errors.as_ref().map(Errors::from_setting).transpose()?;
        simulator.check().map_err(|error| error.at(setting.location()))?;
        policy.iter().try_fold(simulator, Self::policy_from)
    }

    /// Sets a registered policy: by its name, or by a table with its `type` and settings.
    pub fn policy_from(self, setting: &Setting) -> Result<Self> {
        let policy = Plugin::build::<dyn Policy>(setting)?;
        policy.check_settings().map_err(|error| error.at(setting.location()))?;
        Ok(Self { policy: (policy.into(), setting.to_json()), ..self })
    }

    /// Sets a policy that need not be registered.
    pub fn policy(self, name: &str, policy: impl Policy + 'static) -> Self {
        Self { policy: (Arc::new(policy), name.into()), ..self }
    }

    /// Says how wrong the forecasts are that get drawn, in place of the simulation's `error`.
    pub fn errors(mut self, errors: Errors) -> Self {
        (self.simulation.error, self.measured) =
            if let Errors::Normal(error) = errors { (error, None) } else { (0.0, Some(errors)) };
        self
    }

    /// Replaces the solver.
    pub fn solver(self, solver: Solver) -> Self {
        Self { solver, ..self }
    }

    /// Replaces the seed of the forecasts.
    pub fn seed(mut self, seed: u64) -> Self {
        self.simulation.seed = seed;
        self
    }

    /// Sets the limits of each plan. Without a time limit, a day repeats exactly. An interrupt ends the day.
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// The first plan starts from the order of this one.
    pub fn start(self, earlier: Vec<Entry>) -> Self {
        Self { first_order: earlier, ..self }
    }

    /// Calls `observer` after each period, with how many flights have left.
    pub fn observer(self, observer: impl Fn(usize) + Send + Sync + 'static) -> Self {
        Self { observer: Some(Arc::new(observer)), ..self }
    }

    /// How a day is played, but for the policy and measured errors.
    pub fn simulation(&self) -> Simulation {
        self.simulation
    }

    /// Whether the forecasts depend on the seed.
    pub fn is_random(&self) -> bool {
        self.drawn_errors() != Errors::Normal(0.0) || self.simulation.improving > 0
    }

    /// All that [`from_setting`](Self::from_setting) reads, with its defaults.
    pub fn settings(&self) -> Value {
        let mut settings = json!(self.simulation);
        settings["policy"] = self.policy.1.clone();
        self.measured.iter().for_each(|errors| settings["errors"] = json!(errors));
        settings
    }

    fn drawn_errors(&self) -> Errors {
        self.measured.clone().unwrap_or(Errors::Normal(self.simulation.error))
    }

    fn check(&self) -> Result<()> {
        if self.measured.is_some() && self.simulation.error != 0.0 {
            return Err(
                Error::new("both `error` and `errors` say how wrong the forecasts are").with_remedy("leave one out")
            );
        }
        self.simulation.check()
    }

    /// `truth` has the true times. Its objectives must make windows soft, so that every day ends.
    ///
    /// If flights are held at their stands, the day is played once more without that, to compare with.
    pub fn play(&self, truth: &Problem) -> Result<Day> {
        self.check()?;
        if !truth.case.soft {
            return Err(Error::new("a simulation needs soft slots")
                .with_remedy("put `missed-slots,lateness` before the objectives"));
        }
        let mut day = self.play_once(truth)?;
        if let Some(Holding { without, .. }) = day.holding.as_mut().filter(|_| day.answer.stopped.is_none()) {
            let simulation = Simulation { meter: None, max_taxiing: None, ..self.simulation };
            let free = Self { simulation, observer: None, ..self.clone() }.play_once(truth)?.answer;
            *without = free.stopped.is_none().then_some(free.departures);
        }
        Ok(day)
    }

    fn play_once(&self, truth: &Problem) -> Result<Day> {
        let started = Instant::now();
        let forecasts = Forecasts::new(&truth.case, &self.simulation, &self.drawn_errors())?;
        let knowledge = Knowledge::new(&truth.case, forecasts, self.simulation.horizon);
        let planners = [(); 2].map(|()| Replanner::new(&self.solver, &self.limits, &self.first_order));
        let mut tower = Tower::new(&truth.case, &self.simulation, &*self.policy.0, knowledge, planners)?;
        tower.play(|gone| {
            self.observer.iter().for_each(|observer| observer(gone));
            !self.limits.is_interrupted()
        })?;
        Day::new(truth, tower.into_outcome(), (self.simulation, self.settings()), started)
    }
}
