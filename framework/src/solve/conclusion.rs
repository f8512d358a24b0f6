//! From what a search knows to an answer that has passed the checker.

use super::departures;
use crate::check::{Entry, evaluation, replay};
use crate::nodes::{Schedule, Standing};
use crate::problem::{Answer, Case, Departure, Status};
use crate::settings::{Error, Result};
use crate::task::Tables;

/// `best` is the standing's valid schedule, or one that is as good.
pub(super) fn answer(task: &Tables, standing: &Standing, best: Option<&Schedule>) -> Result<Answer> {
    let departures = best.map(|best| checked_departures(task, standing, best)).transpose()?;
    let status = match (best.is_some(), standing.is_settled()) {
        (true, true) => Status::Optimal,
        (true, false) => Status::Feasible,
        (false, true) => Status::Infeasible,
        (false, false) => Status::Unknown,
    };
    let says_something = status == Status::Optimal || standing.bound().iter().any(|&value| value > 0);
    Ok(Answer {
        improvements: Vec::new(),
        status,
        objective: best.map(|best| best.value().to_vec()),
        bound: (says_something && status != Status::Infeasible).then(|| standing.bound().to_vec()),
        departures: departures.unwrap_or_default(),
        stopped: task.budget().stopped().filter(|_| !standing.is_settled()),
        seconds: 0.0,
        work: 0,
    })
}

fn checked_departures(task: &Tables, standing: &Standing, best: &Schedule) -> Result<Vec<Departure>> {
    if standing.is_infeasible() || standing.bound() > best.value() {
        return Err(Error::internal("a block claimed a bound that a valid schedule beats"));
    }
    let departures = departures::of(task, best).ok_or_else(|| Error::internal("the schedule's moves were lost"))?;
    if let Some(fault) = replay::faults(&task.ground.case, &departures).first() {
        return Err(Error::internal(format!("the checker refused the schedule: {fault}")));
    }
    if evaluation::values(&task.ground.case, &departures) != best.value() {
        return Err(Error::internal("the checker and the search disagree on the schedule's value"));
    }
    Ok(departures)
}

/// The walk of an order may give up rare choices, so an earlier plan that is valid as it stands has the last word.
pub(super) fn keep_if_better(case: &Case, earlier: &[Entry], answer: &mut Answer) {
    if let Some(departures) = Entry::as_departures(case, earlier).filter(|_| !earlier.is_empty()) {
        offer(case, departures, answer);
    }
}

/// Makes these the answer's departures if they are valid and better.
pub(super) fn offer(case: &Case, departures: Vec<Departure>, answer: &mut Answer) {
    if matches!(answer.status, Status::Feasible | Status::Unknown) && replay::faults(case, &departures).is_empty() {
        let value = evaluation::values(case, &departures);
        if answer.objective.as_ref().is_none_or(|found| value < *found) {
            (answer.status, answer.objective, answer.departures) = (Status::Feasible, Some(value), departures);
        }
    }
}
