//! Moves that take time.
//!
//! In: a plan in which each flight has had the time for its shortest way, as if it were alone. Out: a plan whose moves
//! have times, and which is as near to that in value as a beam finds. The first is a relaxation, so only it gives a
//! bound; nothing here proves anything. `occupancy` is the area by the clock, `router` finds the moves for one take-off,
//! and `beam` strings those together along a `guide`.

mod beam;
mod guide;
mod occupancy;
mod router;

use crate::limits::Run;
use crate::problem::Departure;
use crate::task::{Context, Value};
use beam::Effort;
use guide::Guide;
use std::sync::Arc;

/// Each pass is so many times wider than the one before.
const GROWTH: usize = 8;
const FIRST: Effort = Effort { width: 4, reach: 0, favours: 1 };

/// The same order with timed moves, from one narrow pass. It may miss deadlines that the plan keeps.
pub(crate) fn timed(task: &Context, plan: Vec<Departure>) -> Vec<Departure> {
    match Guide::new(task, &plan) {
        Some(guide) => beam::pass(&guide, FIRST, &task.run).map_or(plan, |(timed, _)| timed),
        None => plan,
    }
}

/// The best of ever wider passes. They end when one has lost nothing against the plan, or `run` stops.
pub(crate) fn best_timed(task: &Context, plan: &[Departure], run: &Arc<Run>) -> Option<Vec<Departure>> {
    let (guide, widest) = (Guide::new(task, plan)?, task.tuning.taxiing_width.get() as usize);
    let mut best: (Vec<Departure>, Value) = beam::pass(&guide, FIRST, &run.overtime())?;
    let ordering = &task.roster.ordering;
    let reach = if ordering.tests.is_empty() && ordering.fixed.is_empty() { task.tuning.taxiing_reach } else { 0 };
    let mut effort = FIRST;
    while best.1 > guide.value && widest > FIRST.width && !run.must_stop() {
        // The widest pass is repeated around its own result, which lets a flight move further.
        let is_repeat = effort.width == widest;
        effort = Effort {
            width: widest.min(effort.width * GROWTH),
            reach: usize::from(reach).min(beam::FURTHEST),
            favours: 2,
        };
        let own = is_repeat.then(|| Guide::new(task, &best.0)).flatten();
        match beam::pass(own.as_ref().unwrap_or(&guide), effort, run) {
            Some(found) if found.1 < best.1 => best = found,
            _ if is_repeat => break,
            _ => {}
        }
    }
    Some(best.0)
}
