//! From what a search knows to an answer that has passed the checker.

use std::sync::Arc;

use super::departures;
use crate::check::{evaluation, replay};
use crate::engine::FALSE_BOUND;
use crate::limits::Run;
use crate::nodes::{Schedule, Standing};
use crate::problem::{Answer, Case, Departure, Stats, Status};
use crate::settings::{Error, Result};
use crate::task::Context;
use crate::taxiing;

pub(super) struct Conclusion {
    pub standing: Standing,
    best: Option<Checked>,
}

struct Checked {
    departures: Vec<Departure>,
    value: Vec<i64>,
    found_by: Option<String>,
}

impl Conclusion {
    pub fn new(standing: Standing) -> Self {
        Self { standing, best: None }
    }

    /// Makes the search's best valid schedule the answer.
    pub fn adopt(&mut self, task: &Context, best: &Schedule) -> Result<()> {
        let departures = departures::of(task, best).ok_or_else(|| Error::internal("the schedule's moves were lost"))?;
        if let Some(fault) = replay::untimed_faults(&task.ground.case, &departures).first() {
            return Err(Error::internal(format!("the checker refused the schedule: {fault}")));
        }
        let value = evaluation::values(&task.ground.case, &departures);
        if value != best.value() {
            return Err(Error::internal("the checker and the search disagree on the schedule's value"));
        }
        self.keep(Checked { departures, value, found_by: best.found_by.as_deref().map(str::to_owned) })
    }

    /// Where moves take time, the search's schedule is only a guide. Puts the best timed plan near it in its place.
    pub fn time_the_moves(&mut self, task: &Context, run: &Arc<Run>) -> Result<()> {
        let Some(Checked { departures, found_by, .. }) = self.best.take() else { return Ok(()) };
        let timed =
            taxiing::best_timed(task, &departures, run).ok_or_else(|| Error::internal("the moves got no times"))?;
        self.consider(&task.ground.case, &timed, &found_by.unwrap_or_default())
    }

    pub fn best_value(&self) -> Option<&[i64]> {
        self.best.as_ref().map(|best| &best.value[..])
    }

    /// Makes these departures the answer if they are valid and better.
    pub fn consider(&mut self, case: &Case, departures: &[Departure], source: &str) -> Result<()> {
        let value = evaluation::values(case, departures);
        if self.best.as_ref().is_some_and(|best| best.value <= value) || !replay::faults(case, departures).is_empty() {
            return Ok(());
        }
        self.keep(Checked { departures: departures.to_vec(), value, found_by: Some(source.into()) })
    }

    fn keep(&mut self, checked: Checked) -> Result<()> {
        if self.standing.is_refuted_by(&checked.value) {
            let claim = match self.standing.is_infeasible() {
                true => "that no valid schedule exists".to_owned(),
                false => format!("that no schedule beats {:?}", self.standing.bound()),
            };
            let search = self.standing.bound_by.as_deref().unwrap_or_default();
            let deed = format!("or one inside it claimed {claim}, but there is one of {:?}", checked.value);
            return Err(Error::of_block(search, deed, FALSE_BOUND));
        }
        self.best = Some(checked);
        Ok(())
    }

    pub fn into_answer(self, run: &Run) -> Answer {
        let Self { standing, best } = self;
        let status = match &best {
            Some(best) if best.value == standing.bound() => Status::Optimal,
            Some(_) => Status::Feasible,
            None if standing.is_infeasible() => Status::Infeasible,
            None => Status::Unknown,
        };
        let is_proven = matches!(status, Status::Optimal | Status::Infeasible);
        let says_something = is_proven || standing.bound().iter().any(|&value| value > 0);
        let stats = run.watch.as_ref().map(|watch| Stats {
            plan_by: best.as_ref().and_then(|best| best.found_by.clone()),
            bound_by: standing.bound_by.as_deref().filter(|_| says_something).map(str::to_owned),
            ..watch.sorted()
        });
        let (objective, departures) = best.map(|best| (best.value, best.departures)).unzip();
        Answer {
            status,
            objective,
            bound: (says_something && status != Status::Infeasible).then(|| standing.bound().to_vec()),
            departures: departures.unwrap_or_default(),
            stopped: run.stopped().filter(|_| !is_proven),
            seconds: 0.0,
            work: run.work(),
            improvements: Vec::new(),
            stats,
        }
    }
}
