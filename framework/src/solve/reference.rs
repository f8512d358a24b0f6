//! First come, first served, as the figure that gains are measured against.

use std::cmp::Reverse;
use std::time::Duration;

use super::workshop::Workshop;
use super::{departures, timing};
use crate::ground::FlightIndex;
use crate::limits::{Limits, Run};
use crate::nodes::Schedule;
use crate::problem::{Case, Departure};
use crate::reordering::following;
use crate::settings::{Error, Result};
use crate::task::Context;
use crate::taxiing;

/// For freeing the first arrivals among flights that stand in the area.
const WORK: u64 = 300_000;
/// For the best timing where costs fall. No limit may change the reference, so this must be small beside any.
const TIMING_WORK: u64 = 40_000;

/// It is worked out once, and is the same whatever the limits of a solve.
pub(crate) fn first_come_first_served(workshop: &Workshop) -> Result<&[Departure]> {
    workshop.reference.get_or_init(|| work_out(workshop)).as_deref().map_err(Error::clone)
}

fn work_out(workshop: &Workshop) -> Result<Vec<Departure>> {
    let case = &workshop.case;
    let in_order = |work: u64, order_of: fn(&Context) -> Vec<FlightIndex>| {
        let run = Run::start(&Limits::none().with_work(work).on_one_thread(), Duration::ZERO);
        workshop.with_task(run, Default::default(), |task| {
            departures::of(&task.context, &timed(&task.context, order_of(&task.context))?)
        })
    };
    let by_arrival = in_order(if case.has_standing_flights() { WORK } else { u64::MAX }, order_of_arrival);
    let departures = by_arrival.or_else(|| in_order(u64::MAX, nearest_first));
    let departures = departures.ok_or_else(|| Error::internal("the order of arrival cannot be flown"))?;
    let departures =
        case.has_targets.then(|| timing::improved(case, &departures, TIMING_WORK)).flatten().unwrap_or(departures);
    Ok(match case.travel {
        Some(_) => {
            workshop.with_task(Run::unlimited(), Default::default(), |task| taxiing::timed(&task.context, departures))
        }
        None => departures,
    })
}

/// Where costs fall, a flight that waited for its own cheapest time would hold up all the others. That would inflate
/// every gain, so the order gets a timing that is good for all.
fn timed(task: &Context, order: Vec<FlightIndex>) -> Option<Schedule> {
    let greedy = following::greedily(task, order)?;
    let order = greedy.order_in(task);
    let walked = task.has_targets.then(|| following::follow(task, order.clone())).flatten();
    Some(walked.filter(|it| it.value < greedy.value && it.order_in(task) == order).unwrap_or(greedy))
}

fn order_of_arrival(task: &Context) -> Vec<FlightIndex> {
    let mut order: Vec<FlightIndex> = task.roster.indexes().collect();
    order.sort_by_key(|&flight| task.flight(flight).arrival);
    order
}

/// Those that stand in the area go first, from the runway backwards. Then nobody has to move for another.
fn nearest_first(task: &Context) -> Vec<FlightIndex> {
    let (Case { layout, routing, .. }, mut order) = (&*task.ground.case, order_of_arrival(task));
    let spots = petgraph::algo::toposort(&layout.graph, None).unwrap_or_default();
    order.sort_by_cached_key(|&flight| {
        let stance = routing.stances[task.flight(flight).source as usize];
        Reverse(stance.map(|it| (spots.iter().position(|&spot| spot == it.position), Reverse(it.ahead))))
    });
    order
}
