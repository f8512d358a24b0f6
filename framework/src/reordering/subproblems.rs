//! How a schedule passes from one task to another, and the tasks that can be made around one.

use std::collections::BTreeSet;

use smallvec::SmallVec;

use super::following;
use crate::ground::FlightIndex;
use crate::nodes::Schedule;
use crate::task::Task;

/// Schedules of consecutive stretches of `task`, or one of all its flights, as a schedule of `task`.
///
/// A take-off keeps its time unless an earlier stretch holds it up.
pub fn join<'a>(task: &Task, schedules: impl IntoIterator<Item = &'a Schedule>) -> Schedule {
    let parts: SmallVec<[&Schedule; 2]> = schedules.into_iter().collect();
    let joined = Schedule::timed(&task.context, parts.iter().flat_map(|part| part.steps_in(&task.context)));
    let found_by = match parts[..] {
        [only] => only.found_by.clone(),
        _ if task.context.run.watch.is_none() => None,
        _ => {
            let names = parts.iter().filter_map(|part| part.found_by.as_deref()).flat_map(|names| names.split(", "));
            Some(Vec::from_iter(BTreeSet::from_iter(names)).join(", ").into())
        }
    };
    Schedule { found_by, ..joined }
}

/// The flights of `task` in the order of any other schedule, as far as the layout allows, each as early as can be.
///
/// On a large layout, only a few of the ways to fly that order are tried.
pub fn follow(task: &Task, other: &Schedule) -> Option<Schedule> {
    let followed = following::follow_quickly(&task.context, other.order_in(&task.context))?;
    Some(Schedule { found_by: other.found_by.clone(), ..followed })
}

/// As [`follow`], for an order of the flights. `None` too unless it names each flight once.
pub fn follow_order(task: &Task, order: &[FlightIndex]) -> Option<Schedule> {
    let mut sorted = order.to_vec();
    sorted.sort_unstable();
    sorted.into_iter().eq(task.flights()).then(|| following::follow(&task.context, order.to_vec()))?
}

/// The same task, in which no flight may be more than so many places from where a schedule of it has that flight.
///
/// Its schedules are those of `task` too, but its bounds are not. So a widening search of it follows a large layout
/// only roughly, and may end without a proof.
pub fn near(task: &Task, schedule: &Schedule, places: u32) -> Task {
    let (mut roster, shifts) = (task.context.roster.clone(), shifts_in(task, schedule));
    roster.ordering.limit_shifts(shifts.iter().map(|shift| shift - i64::from(places)..=shift + i64::from(places)));
    (roster.seeks_plans_only, roster.ordering.follows_a_schedule) = (true, true);
    task.narrowed(roster)
}

/// The same task, in which only these flights may leave their order in a schedule of it. They may go anywhere from the
/// place of the first to that of the last; all times and moves are free.
///
/// Its schedules are those of `task` too, but its bounds are not.
pub fn freeing(task: &Task, schedule: &Schedule, is_free: impl Fn(FlightIndex) -> bool) -> Task {
    let (context, order) = (&*task.context, schedule.order_in(&task.context));
    let are_free: Vec<bool> = order.iter().map(|&flight| is_free(flight)).collect();
    let start = are_free.iter().position(|&is_free| is_free).unwrap_or(0);
    let end = are_free.iter().rposition(|&is_free| is_free).map_or(0, |last| last + 1);
    let (mut roster, window) = (context.roster.clone(), &order[start..end]);
    let ordering = &mut roster.ordering;
    ordering.leaders.resize(task.len(), SmallVec::new());
    let mut last_bound = None;
    for (place, &flight) in order.iter().enumerate() {
        ordering.leaders[flight].extend(if are_free[place] { order[..start].last().copied() } else { last_bound });
        ordering.leaders[flight].extend(window.iter().copied().filter(|_| place == end));
        last_bound = if are_free[place] { last_bound } else { Some(flight) };
    }
    // The leaders say all, but limits on places let a search skip the flights that are far off.
    let mut shifts: Vec<_> = shifts_in(task, schedule).into_iter().map(|shift| shift..=shift).collect();
    let slack = window.len() as i64;
    window.iter().for_each(|&flight| shifts[flight] = shifts[flight].start() - slack..=shifts[flight].end() + slack);
    ordering.limit_shifts(shifts.into_iter());
    ordering.follows_a_schedule = true;
    task.narrowed(roster)
}

/// By flight.
fn shifts_in(task: &Task, schedule: &Schedule) -> Vec<i64> {
    let (context, mut gone, mut shifts) = (&*task.context, [0; 2], vec![0; task.len()]);
    for flight in schedule.order_in(context) {
        shifts[flight] = context.shift(flight, gone);
        gone[context.flight(flight).operation as usize] += 1;
    }
    shifts
}
