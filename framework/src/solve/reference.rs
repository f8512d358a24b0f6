//! First come, first served, as the figure that gains are measured against.

use std::sync::Arc;
use std::time::Duration;

use super::departures;
use crate::limits::{Budget, Limits};
use crate::problem::{Case, Departure};
use crate::reordering::following;
use crate::settings::{Error, Result};
use crate::task::Task;

pub(crate) fn first_come_first_served(case: &Arc<Case>) -> Result<Vec<Departure>> {
    let task = Task::new(case, Budget::start(&Limits::none().on_one_thread(), Duration::ZERO))?;
    let schedule = following::first_come_first_served(&task.tables);
    let departures = schedule.and_then(|schedule| departures::of(&task.tables, &schedule));
    departures.ok_or_else(|| Error::internal("the order of arrival cannot be flown"))
}
