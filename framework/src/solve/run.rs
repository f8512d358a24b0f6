//! One solve, step by step.

use std::sync::Arc;
use std::time::{Duration, Instant};

use rustc_hash::FxHashMap;

use super::{conclusion, departures, reference};
use crate::check::Entry;
use crate::engine::{Chain, Recipe, Search};
use crate::ground::FlightIndex;
use crate::limits::{Budget, Limits, Progress};
use crate::nodes::{Schedule, Standing, Store};
use crate::problem::{Answer, Case, Departure, Improvement, Status, Stop};
use crate::reordering::{following, replan};
use crate::settings::Result;
use crate::task::Task;

/// Work between two reports of progress doubles from the first figure to the second.
const FIRST_SLICE: u64 = 1 << 12;
const LONGEST_SLICE: u64 = 1 << 19;

/// After this much work, a few milliseconds, rounds are shared between threads.
const LONG_SEARCH: u64 = 8000;

pub(super) fn solve(recipe: &Recipe, case: &Arc<Case>, limits: &Limits, earlier: &[Entry]) -> Result<Answer> {
    let started = Instant::now();
    let budget = Budget::start(limits, case.time_to_build);
    let task = Task::new(case, budget.clone())?;
    let wish =
        if earlier.is_empty() { Vec::new() } else { replan::wished_order(&task.tables, &flights_of(&task, earlier)) };

    let (first, first_work) = budget.with_grace(|| first_schedule(recipe, &task, &wish));
    let mut search = recipe.searcher.start(task.clone(), None);
    search.standing_mut().keep_history();
    search.standing_mut().offer(first);
    let (mut standing, work) = advance_to_the_end(&mut *search, &budget, limits, first_work);

    let wish = if budget.is_overrun() { &[][..] } else { &wish };
    let best = standing.valid().map(|best| replan::restore(&task.tables, best.clone(), wish));
    standing.offer(best.clone());
    let mut answer = conclusion::answer(&task.tables, &standing, best.as_ref())?;
    conclusion::keep_if_better(case, earlier, &mut answer);
    // Otherwise FCFS would be credited to a solver that has found nothing.
    let has_lost_a_plan = budget.is_overrun() || (recipe.start.is_some() && answer.stopped.is_some());
    if has_lost_a_plan && answer.status == Status::Unknown {
        conclusion::offer(case, reference::first_come_first_served(case)?, &mut answer);
    }
    let seconds_until = |moment: Instant| (moment - started + case.time_to_build).as_secs_f64();
    let improvements = standing
        .history()
        .map(|(moment, value)| Improvement { seconds: seconds_until(moment), objective: value.to_vec() });
    Ok(Answer { work, improvements: improvements.collect(), seconds: seconds_until(Instant::now()), ..answer })
}

/// The departures of an earlier plan's order with new flights fitted in, timed without any search.
pub(crate) fn follow(case: &Arc<Case>, earlier: &[Entry]) -> Result<Option<Vec<Departure>>> {
    let task = Task::new(case, Budget::start(&Limits::none().on_one_thread(), Duration::ZERO))?;
    let schedule = following::follow(&task.tables, replan::wished_order(&task.tables, &flights_of(&task, earlier)));
    Ok(schedule.and_then(|schedule| departures::of(&task.tables, &schedule)))
}

/// The task's flights that a plan names, in its order.
fn flights_of(task: &Task, plan: &[Entry]) -> Vec<FlightIndex> {
    let mut by_id: FxHashMap<&str, usize> = (0..task.len()).map(|flight| (task.flight(flight).id(), flight)).collect();
    Entry::in_order(plan).iter().filter_map(|entry| by_id.remove(entry.id.as_str())).map(FlightIndex::new).collect()
}

/// The better of the wished order and the starting solver's schedule, and the work that took.
fn first_schedule(recipe: &Recipe, task: &Task, wish: &[FlightIndex]) -> (Option<Schedule>, u64) {
    let mut standing = Standing::new(task);
    if !wish.is_empty() {
        standing.offer(following::follow(&task.tables, wish.to_vec()));
    }
    let started = recipe.start.as_ref().map(|start| Chain::new(task, start).finish(Store::root(&task.tables).first()));
    let (schedule, work) = started.unwrap_or_default();
    standing.offer(schedule);
    (standing.best().cloned(), work)
}

/// Returns what is known in the end, and the work of the whole solve, of which `before` was done already.
pub(super) fn advance_to_the_end(
    search: &mut dyn Search,
    budget: &Budget,
    limits: &Limits,
    before: u64,
) -> (Standing, u64) {
    let (mut work, mut slice) = (0, FIRST_SLICE);
    while search.is_open() {
        let left = limits.work.saturating_sub(before + work + budget.area_work());
        if left == 0 {
            budget.stop(Stop::Work);
        }
        // The work on the area shows only afterwards, so room is left for twice its share so far.
        let area_per_node = 2 * budget.area_work() / work.max(1);
        let left_for_nodes = left.div_ceil(1 + area_per_node);
        // A search that is told to stop gets one more call, in which it hands in what it has.
        let is_last = (work > 0 && budget.is_spent()) || left == 0;
        let known_before = (limits.work < u64::MAX).then(|| search.standing().clone());
        work += search.advance(slice.min(left_for_nodes)).max(1);
        if let Some(standing) = known_before.filter(|_| budget.is_overrun()) {
            return (standing, budget.overrun_at);
        }
        if is_last {
            break;
        }
        if work >= LONG_SEARCH {
            budget.threads.note_long_search();
        }
        slice = LONGEST_SLICE.min(slice * 2);
        if let Some(observer) = &limits.observer {
            let standing = search.standing();
            observer(Progress { best: standing.valid().map(Schedule::value), bound: standing.bound() });
        }
    }
    (search.standing().clone(), before + work + budget.area_work())
}
