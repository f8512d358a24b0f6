//! First come, first served, as the figure that gains are measured against.

use std::sync::Arc;
use std::time::Duration;

use super::{departures, timing};
use crate::limits::{Budget, Limits};
use crate::nodes::Schedule;
use crate::problem::{Case, Departure};
use crate::reordering::following;
use crate::settings::{Error, Result};
use crate::task::Task;

/// For the best timing of the order of arrival. It is enough for some hundreds of flights with targets.
const WORK_FOR_TIMING: u64 = 300_000;

/// Where costs fall, a flight that waited for its own cheapest time would hold up all the others. That would inflate
/// every gain, so the order gets the timing that is best for all.
pub(crate) fn first_come_first_served(case: &Arc<Case>) -> Result<Vec<Departure>> {
    let task = Task::new(case, Budget::start(&Limits::none().on_one_thread(), Duration::ZERO))?;
    let mut schedule = following::first_come_first_served(&task.tables);
    if let Some(greedy) = schedule.as_mut().filter(|_| case.has_targets) {
        let order = greedy.order_in(&task.tables);
        let is_better = |it: &Schedule| it.value < greedy.value && it.order_in(&task.tables) == order;
        if let Some(walked) = following::follow(&task.tables, order.clone()).filter(is_better) {
            *greedy = walked;
        }
    }
    let departures = schedule.and_then(|schedule| departures::of(&task.tables, &schedule));
    let departures = departures.ok_or_else(|| Error::internal("the order of arrival cannot be flown"))?;
    Ok(case.has_targets.then(|| timing::improved(case, &departures, WORK_FOR_TIMING)).flatten().unwrap_or(departures))
}
