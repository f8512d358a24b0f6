//! A simulated day beside FCFS and the optimum in hindsight.

use holdshort_framework::{Answer, Day, Limits, Problem, Result, Simulation, Solver, Status};

use crate::baseline::Baseline;
use crate::output::day::{Held, Played};
use crate::output::plan::Plan;

/// Hindsight gets the work of so many plans, and of one more for each so many flights.
const PLANS_OF_WORK: u64 = 50;
const FLIGHTS_PER_PLAN: u64 = 10;

impl Plan {
    /// What `holdshort simulate` prints of a day. `limits` are those of each of its plans.
    ///
    /// ```
    /// use holdshort::{Format, Inputs, Limits, Objectives, Plan, Simulation, Simulator, Solver};
    ///
    /// let soft = Objectives::load("missed-slots,lateness,total-delay")?;
    /// let truth = Inputs::new("examples/flights.csv").objectives(soft).load()?.problem;
    /// let day = Simulator::new(Simulation::default(), Solver::load("auto")?).play(&truth)?;
    /// let plan = Plan::with_hindsight(day, &Limits::none().with_work(Simulation::USUAL_WORK))?;
    /// assert!(plan.render(Format::Table)?.contains("gain kept"));
    /// # Ok::<(), holdshort::Error>(())
    /// ```
    pub fn with_hindsight(day: Day, limits: &Limits) -> Result<Self> {
        let Day { problem, mut answer, broken, replanning, settings, holding, .. } = day;
        let mut hindsight = answer.stopped.is_none().then(|| hindsight(&problem, limits)).transpose()?;
        // Holding can change the order in which flights queue, so no proof on the list's times binds a held day.
        let is_held = holding.as_ref().is_some_and(|it| !it.holds.is_empty());
        if let Some(best) = hindsight.as_mut().filter(|_| !is_held) {
            if answer.objective.is_some()
                && best.objective.as_ref().is_none_or(|own| Some(own) > answer.objective.as_ref())
            {
                (best.objective, best.departures) = (answer.objective.clone(), answer.departures.clone());
                best.status = Status::Feasible;
            }
            answer.bound = best.bound.clone();
            if answer.objective.is_some() && answer.objective == best.bound {
                (answer.status, best.status) = (Status::Optimal, Status::Optimal);
            }
        }
        let played = Played {
            held: holding.as_ref().and_then(|it| Held::of(&problem, it, &answer.departures)),
            objective: problem.evaluate(&answer.departures),
            settings,
            holding,
            broken,
            replanning,
            hindsight,
        };
        Ok(Self::of_day(&problem, answer, Baseline::Fcfs.of(&problem)?, played))
    }
}

/// The best schedule on the true times, by `auto`. `limits` are those of one plan of a simulation.
pub fn hindsight(truth: &Problem, limits: &Limits) -> Result<Answer> {
    let plans = PLANS_OF_WORK + truth.flights().len() as u64 / FLIGHTS_PER_PLAN;
    let work = limits.work().max(Simulation::USUAL_WORK).saturating_mul(plans);
    Solver::load("auto")?.solve(truth, &limits.clone().with_work(work))
}
