//! From a problem to a plan with its reference, its reasons, and its diagnosis if there is no schedule.

use std::time::Duration;

use holdshort_framework::{Answer, Compiled, Entry, Error, Limits, Problem, Result, Solver, Status};
use web_time::Instant;

#[cfg(feature = "cli")]
use super::front::{Descent, Point};
use crate::baseline::{self, Reference};
use crate::options::Slots;
use crate::output::plan::{Diagnosis, Plan};
#[cfg(feature = "cli")]
use crate::report::Front;

/// The plan under soft slots is only an offer, so it gets this much work at most.
const REMEDY_WORK: u64 = 3_000_000;

/// Does what `holdshort solve` does with a case.
///
/// ```
/// use holdshort::{Format, Inputs, Planner, Solver};
///
/// let problem = Inputs::new("examples/flights.csv").load()?.problem;
/// let plan = Planner::new(Solver::load("auto")?).plan(&problem)?;
/// assert!(plan.render(Format::Table)?.contains("Proven optimal"));
/// # Ok::<(), holdshort::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Planner {
    solver: Solver,
    limits: Limits,
    earlier: Option<Vec<Entry>>,
    buffer: u32,
}

impl Planner {
    /// With the default limits.
    pub fn new(solver: Solver) -> Self {
        Self { solver, limits: Limits::default(), earlier: None, buffer: 0 }
    }

    /// Sets the limits. The time limit covers the reference and the diagnosis too.
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Starts from an earlier plan, whose order is kept unless a change gains something.
    pub fn start(self, earlier: impl Into<Option<Vec<Entry>>>) -> Self {
        Self { earlier: earlier.into(), ..self }
    }

    /// With taxi times: how long before its take-off a flight should reach the holding area.
    pub fn buffer(self, seconds: u32) -> Self {
        Self { buffer: seconds, ..self }
    }

    /// Solves the problem. If it is proven infeasible, the plan names a conflict and a remedy.
    pub fn plan(&self, problem: &Problem) -> Result<Plan> {
        // Before the search, so that the time limit is also the end of all the work.
        let started = Instant::now();
        let compiled = Compiled::new(problem)?;
        let searching = Instant::now();
        let reference = Reference::of(problem, compiled.first_come_first_served()?.to_vec(), searching);
        let time_left = || self.limits.time().map(|time| time.saturating_sub(started.elapsed()));
        let earlier = self.earlier.as_deref();
        // The solve counts the time for the tables itself. A slow reference must not starve it.
        let limits =
            self.limits.clone().with_time(self.limits.time().map(|time| time - searching.elapsed().min(time / 2)));
        let answer = self.solver.solve_compiled(&compiled, &limits, earlier.unwrap_or_default())?;
        let is_infeasible = answer.status == Status::Infeasible;
        let room = is_infeasible.then(|| self.room_under_caps(problem, time_left)).transpose()?.unwrap_or_default();
        let diagnosis = (is_infeasible && room.is_empty()).then(|| self.diagnose(problem, time_left)).transpose()?;
        let soft = diagnosis.as_ref().map(|it| &it.answer.departures[..]).filter(|it| !it.is_empty());
        let is_valid = |least: &Answer| least.objective.is_some() && baseline::keeps_caps(problem, &least.departures);
        if soft.is_some_and(|departures| baseline::missed_slots(problem, departures) == 0) || room.iter().any(is_valid)
        {
            return Err(Error::new("the solver claimed that no valid schedule exists, but `auto` has found one")
                .with_remedy("check the solver's own bounds: one must rule out too much"));
        }
        let advises_auto = answer.objective.is_none() && self.solver.settings() != Solver::load("auto")?.settings();
        Ok(Plan { advises_auto, room, ..Plan::new(problem, answer, reference, earlier, self.buffer.into(), diagnosis) })
    }

    /// Finds the best trades between the last two objectives, among the schedules that are best in any before them.
    /// The limits hold for the whole front.
    #[cfg(feature = "cli")]
    pub fn front(&self, problem: &Problem) -> Result<Front> {
        let reference = baseline::Baseline::Fcfs.of(problem)?;
        let earlier = self.earlier.as_deref();
        let Descent { started, work, points, is_whole, stopped, .. } =
            Descent::run(problem, &self.solver, &self.limits, earlier.unwrap_or_default())?;
        let plan = |point: Point| {
            Plan::new(&point.problem, point.answer, reference.clone(), earlier, self.buffer.into(), None)
        };
        let (plans, seconds) = (points.into_iter().map(plan).collect(), started.elapsed().as_secs_f64());
        Ok(Front { problem: problem.clone(), plans, reference, is_whole, stopped, seconds, work })
    }

    /// For each cap, the answer that minimises what it is on, without any cap. None if there is no schedule even so.
    fn room_under_caps(&self, problem: &Problem, time_left: impl Fn() -> Option<Duration>) -> Result<Vec<Answer>> {
        let (objectives, mut room) = (problem.objectives(), Vec::new());
        for (capped, _) in objectives.caps() {
            // The others stay, since any of them may make slots soft.
            let free = problem.to_builder().objectives(capped.then(&objectives.uncapped())).build()?;
            let limits = self.limits.clone().unwatched().with_work(self.limits.work().min(REMEDY_WORK));
            match Solver::load("auto")?.solve(&free, &limits.with_time(time_left().map(|time| time / 2)))? {
                Answer { status: Status::Infeasible, .. } => return Ok(Vec::new()),
                least => room.push(least),
            }
        }
        Ok(room)
    }

    /// Names a conflict, and plans under soft slots, in what is left of the time limit.
    fn diagnose(&self, problem: &Problem, time_left: impl Fn() -> Option<Duration>) -> Result<Diagnosis> {
        let (auto, limits) = (Solver::load("auto")?, self.limits.clone().unwatched());
        let conflict = auto.conflict(problem, &limits.clone().with_time(time_left().map(|time| time.mul_f64(0.8))));
        let soft = problem.to_builder().objectives(Slots::Soft.apply(problem.objectives().clone())?).build()?;
        let work = limits.work().min(REMEDY_WORK);
        let answer = auto.solve(&soft, &limits.with_time(time_left()).with_work(work))?;
        Ok(Diagnosis { conflict, soft, answer })
    }
}
