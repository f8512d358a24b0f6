//! One solve, step by step.

use std::time::Duration;

use rustc_hash::FxHashMap;
use web_time::Instant;

use super::conclusion::Conclusion;
use super::workshop::Workshop;
use super::{departures, reference, slices};
use crate::check::Entry;
use crate::engine::{Chain, Name, Recipe};
use crate::ground::FlightIndex;
use crate::limits::{Limits, Run};
use crate::nodes::{Schedule, Store};
use crate::problem::{Answer, Departure, Improvement, Status};
use crate::reordering::{following, replan};
use crate::settings::Result;
use crate::task::Task;
use crate::taxiing;
use crate::tuning::Tuning;

/// What statistics call the sources of a schedule that are no search.
const START: &str = "start";
const EARLIER_PLAN: &str = "earlier plan";
const FCFS: &str = "fcfs";

pub(crate) fn solve(
    workshop: &Workshop,
    recipe: &Recipe,
    tuning: Tuning,
    limits: &Limits,
    earlier: &[Entry],
) -> Result<Answer> {
    let started = Instant::now();
    let seconds_until = |moment: Instant| (moment - started + workshop.time_to_build).as_secs_f64();
    let is_timed = workshop.case.travel.is_some();
    let of_search = if is_timed { &limits.less_per_cent(tuning.taxiing_share) } else { limits };
    let run = Run::start(of_search, workshop.time_to_build);
    let (mut conclusion, timing) = workshop.with_task(run.clone(), tuning, |task| -> Result<_> {
        let mut conclusion = search(task, recipe, earlier)?;
        let rest = || limits.clone().with_work(limits.work.saturating_sub(run.work()));
        let timing = is_timed.then(|| Run::start(&rest(), started.elapsed() + workshop.time_to_build));
        timing.iter().try_for_each(|timing| conclusion.time_the_moves(&task.context, timing))?;
        Ok((conclusion, timing))
    })?;
    // The walk of an order may give up rare choices, so an earlier plan that is valid as it stands has the last word.
    if let Some(departures) = Entry::as_departures(&workshop.case, earlier).filter(|_| !earlier.is_empty()) {
        conclusion.consider(&workshop.case, &departures, EARLIER_PLAN)?;
    }
    // Where costs fall, the reference has a better timing than a solver that only follows the order of arrival.
    let has_seen_fcfs = recipe.first().has_one_order() && !run.is_stopped() && !workshop.case.has_targets;
    let is_open = !conclusion.standing.is_infeasible() && conclusion.best_value() != Some(conclusion.standing.bound());
    if is_open && (is_timed || !has_seen_fcfs) {
        conclusion.consider(&workshop.case, reference::first_come_first_served(workshop)?, FCFS)?;
    }
    let history = conclusion.standing.history();
    let improvements = history.map(|(at, work, value)| Improvement {
        work: Some(work),
        seconds: seconds_until(at),
        objective: value.to_vec(),
    });
    let answer = Answer {
        improvements: improvements.collect(),
        seconds: seconds_until(Instant::now()),
        ..conclusion.into_answer(&run)
    };
    Ok(match timing {
        Some(timing) => with_timing(answer, &timing),
        None => answer,
    })
}

/// What the search had found on the way could not be flown as it stood, so the timed plan is the only improvement.
fn with_timing(answer: Answer, timing: &Run) -> Answer {
    let (work, seconds) = (answer.work + timing.work(), answer.seconds);
    let improvement = answer.objective.clone().map(|objective| Improvement { seconds, work: Some(work), objective });
    let stopped =
        answer.stopped.or(timing.stopped()).filter(|_| ![Status::Optimal, Status::Infeasible].contains(&answer.status));
    Answer { work, stopped, improvements: improvement.into_iter().collect(), ..answer }
}

fn search(task: &Task, recipe: &Recipe, earlier: &[Entry]) -> Result<Conclusion> {
    let (context, wish) = (&*task.context, wished_order(task, earlier));
    let as_wished = (!wish.is_empty()).then(|| following::follow(&context.in_overtime(), wish.clone())).flatten();
    let as_wished = as_wished.map(|schedule| Schedule { found_by: Some(EARLIER_PLAN.into()), ..schedule });
    let started = recipe.start.as_ref().and_then(|start| {
        Chain::new(task, start, Some(&Name::new(START.into(), &context.run))).finish(Store::root(context).first()).0
    });
    let first = as_wished.into_iter().chain(started).min_by(|a, b| a.value.cmp(&b.value));
    let mut search = recipe.searcher.start(task.clone(), None);
    search.standing_mut().keep_history();
    search.standing_mut().offer(first.clone());
    slices::advance_to_the_end(&mut *search, context);
    if let Some(fault) = context.run.fault() {
        return Err(fault.clone());
    }
    let mut conclusion = Conclusion::new(search.standing().clone());
    let Some(best) = search.standing().valid().or(first.as_ref().filter(|it| it.is_valid())) else {
        return Ok(conclusion);
    };
    if wish.is_empty() {
        conclusion.adopt(context, best)?;
    } else {
        let overtime = context.in_overtime();
        let restored = replan::restore(&overtime, best.clone(), &wish);
        let is_changed = restored.order_in(context) != best.order_in(context);
        conclusion.adopt(if is_changed { &overtime } else { context }, &restored)?;
    }
    Ok(conclusion)
}

/// The departures of an earlier plan's order with new flights fitted in, timed without any search.
pub(crate) fn follow(workshop: &Workshop, earlier: &[Entry]) -> Option<Vec<Departure>> {
    let run = Run::start(&Limits::none().on_one_thread(), Duration::ZERO).overtime();
    workshop.with_task(run, Tuning::default(), |task| {
        let order = replan::wished_order(&task.context, &flights_of(task, earlier));
        Some(taxiing::timed(&task.context, departures::of(&task.context, &following::follow(&task.context, order)?)?))
    })
}

/// Empty without an earlier plan.
fn wished_order(task: &Task, earlier: &[Entry]) -> Vec<FlightIndex> {
    if earlier.is_empty() { Vec::new() } else { replan::wished_order(&task.context, &flights_of(task, earlier)) }
}

/// The task's flights that a plan names, in its order.
fn flights_of(task: &Task, plan: &[Entry]) -> Vec<FlightIndex> {
    let mut by_id: FxHashMap<&str, FlightIndex> =
        task.flights().map(|flight| (task.flight(flight).id(), flight)).collect();
    Entry::in_order(plan).iter().filter_map(|entry| by_id.remove(entry.id.as_str())).collect()
}
