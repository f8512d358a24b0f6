//! Times a given order: walks it through the layout with a set of nodes, one for each choice that may pay later.

use std::collections::VecDeque;

use crate::area::Covers;
use crate::ground::{FlightIndex, NEVER, label};
use crate::growing::{Effort, Permission, Request, Waits, WayFinder};
use crate::nodes::{NodeRef, PathEnd, Schedule, Step, Store, Trail};
use crate::task::Tables;

/// Where flights may wait, every layer is full.
const MOST_WITH_TARGETS: usize = 12;
/// How many times are tried for a flight that may wait for its target.
const MOST_WAITS: usize = 12;

/// How many choices a walk keeps open.
#[derive(Clone, Copy)]
struct Care {
    /// Choices of entrance and of who slips in first can multiply; past this many, the dearest are given up.
    most_in_a_layer: usize,
    /// How many flights may be let in for one take-off only to get ahead of others.
    most_extra: usize,
}

impl Care {
    const FULL: Self = Self { most_in_a_layer: 64, most_extra: 4 };
    const LITTLE: Self = Self { most_in_a_layer: 8, most_extra: 1 };
}

/// Fills `to` with every worthwhile way for `flight` to follow a node of `from`. Returns whether there is one.
#[inline]
pub(super) fn extend(task: &Tables, finder: &mut WayFinder, from: &Store, flight: FlightIndex, to: &mut Store) -> bool {
    extend_with(Care::FULL, task, finder, from, flight, to)
}

#[inline]
fn extend_with(
    care: Care,
    task: &Tables,
    finder: &mut WayFinder,
    from: &Store,
    flight: FlightIndex,
    to: &mut Store,
) -> bool {
    if Permission::at(task, from.first().key()).is_some_and(|permission| !permission.allows(flight)) {
        return false;
    }
    branch(care, task, finder, from, flight, to);
    if to.alive.len() > 1 {
        thin_out(care, task, &mut finder.covers, to);
    }
    !to.alive.is_empty()
}

/// Fills `to` with every way for `flight` to follow a node of `from`.
#[inline]
fn branch(care: Care, task: &Tables, finder: &mut WayFinder, from: &Store, flight: FlightIndex, to: &mut Store) {
    to.clear();
    finder.effort = Effort::new(usize::MAX, care.most_extra);
    for node in from.living() {
        for &exit in task.exits(flight) {
            finder.find(task, Request { key: node.key(), area: node.head().area, flight, exit, until: NEVER });
            for way in &finder.found {
                let time = task.first_time(flight, exit.kind, node.free_at(task, exit.kind).max(way.not_before));
                let step = Step { pulls: way.pulls, flight, time, kind: exit.kind, ..Step::default() };
                to.push_child(task, node, node.index(), step, way.area);
                if task.has_targets {
                    let wait = |time| _ = to.push_child(task, node, node.index(), Step { time, ..step }, way.area);
                    Waits::after(task, &step).for_each(MOST_WAITS, wait);
                }
            }
        }
    }
}

/// Drops dominated nodes, and leaves the cheapest first.
fn thin_out(care: Care, task: &Tables, covers: &mut Covers, layer: &mut Store) {
    let mut sorted = std::mem::take(&mut layer.alive);
    sorted.sort_by_key(|&index| (layer.node(index).cost(), layer.node(index).head().step.time));
    let (mut kept, most) = (0, if task.has_targets { MOST_WITH_TARGETS } else { care.most_in_a_layer });
    for next in 0..sorted.len() {
        if kept == most {
            break;
        }
        let node = layer.node(sorted[next]);
        let is_beaten = sorted[..kept].iter().any(|&other| dominates(task, covers, layer.node(other), node));
        if !is_beaten {
            sorted[kept] = node.index();
            kept += 1;
        }
    }
    sorted.truncate(kept);
    layer.alive = sorted;
}

#[inline]
pub(super) fn dominates(task: &Tables, covers: &mut Covers, a: NodeRef<'_>, b: NodeRef<'_>) -> bool {
    task.scoring().is_no_dearer(a.cost(), b.cost())
        && label::is_no_later(a.label(task), b.label(task))
        && a.key() == b.key()
        && covers.mask(task.automaton(), a.head().area, b.head().area) == Covers::ALL
}

/// The best schedule with this order. Where the layout or a constraint holds a flight back, the next that can go does.
pub(crate) fn follow(task: &Tables, order: Vec<FlightIndex>) -> Option<Schedule> {
    follow_with(Care::FULL, task, order)
}

/// A good schedule with this order. Where many taxiways merge, the best can take longer to find than a whole search.
pub(crate) fn follow_quickly(task: &Tables, order: Vec<FlightIndex>) -> Option<Schedule> {
    follow_with(if task.has_large_layout() { Care::LITTLE } else { Care::FULL }, task, order)
}

/// Where nothing is in a flight's way, each has one way to go and none gains by waiting, an order need only be timed.
fn follow_without_choices(task: &Tables, order: &[FlightIndex]) -> Option<Schedule> {
    let kind_of = |flight: FlightIndex| task.flight(flight).only_exit.map(|exit| exit.kind);
    let is_free = task.is_open() && !task.has_targets && !task.roster.ordering.has_limits();
    (is_free && order.iter().all(|&flight| kind_of(flight).is_some())).then(|| {
        let steps = order.iter().filter_map(|&flight| Some(Step { flight, kind: kind_of(flight)?, ..Step::default() }));
        Schedule::timed(task, steps)
    })
}

fn follow_with(care: Care, task: &Tables, order: Vec<FlightIndex>) -> Option<Schedule> {
    if let Some(schedule) = follow_without_choices(task, &order) {
        return Some(schedule);
    }
    let mut waiting = VecDeque::from(order);
    let (mut layer, mut next_layer) = (Store::root(task), Store::new(task));
    let (mut finder, mut trail) = (WayFinder::default(), Trail::default());
    let (mut ends, mut next_ends) = (vec![PathEnd::START], Vec::new());
    trail.start_over();
    while !waiting.is_empty() {
        let mut going = 0;
        while !extend_with(care, task, &mut finder, &layer, *waiting.get(going)?, &mut next_layer) {
            going += 1;
            if going % 16 == 0 && task.budget().is_overdue() {
                return None;
            }
        }
        if (waiting.len().is_multiple_of(256) || next_layer.alive.len() > 1) && task.budget().is_overdue() {
            return None;
        }
        waiting.remove(going);
        next_ends.clear();
        for head in (0..next_layer.made() as u32).map(|index| next_layer.node(index).head()) {
            next_ends.push(trail.push(ends[head.parent as usize], head.step));
        }
        std::mem::swap(&mut layer, &mut next_layer);
        std::mem::swap(&mut ends, &mut next_ends);
    }
    let best = layer.first();
    Some(Schedule::new(task, trail.steps_to(ends[best.index() as usize]), best.cost()))
}

/// The order of arrival as far as standing flights allow, each flight by the way and at the time that cost it least, and else first. It may miss deadlines.
pub(crate) fn first_come_first_served(task: &Tables) -> Option<Schedule> {
    let mut arrivals: Vec<FlightIndex> = task.roster.indexes().collect();
    arrivals.sort_by_key(|&flight| task.flight(flight).arrival);
    let (mut layer, mut choices) = (Store::root(task), Store::new(task));
    let (mut finder, mut steps) = (WayFinder::default(), Vec::with_capacity(arrivals.len()));
    let mut waiting = VecDeque::from(arrivals);
    while !waiting.is_empty() {
        let going = waiting.iter().position(|&flight| {
            branch(Care::FULL, task, &mut finder, &layer, flight, &mut choices);
            !choices.alive.is_empty()
        });
        waiting.remove(going?);
        let soonest = choices.living().min_by_key(|node| (node.cost(), node.head().step.time))?;
        steps.push(soonest.head().step);
        layer.hold_only(soonest);
    }
    Some(Schedule::new(task, steps, layer.first().cost()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::task::fixture::{BAY, Example, heavy, medium};

    fn take_offs(example: Example, order: &[usize]) -> Vec<(usize, i32)> {
        let schedule = follow(&example.tables(), order.iter().copied().map(FlightIndex::new).collect()).unwrap();
        schedule.steps.iter().map(|step| (step.flight.get(), step.time)).collect()
    }

    #[test]
    fn each_flight_leaves_as_early_as_the_order_allows() {
        let example = Example::new([heavy(0), medium(10), medium(500)]);
        assert_eq!(take_offs(example, &[0, 1, 2]), [(0, 0), (1, 120), (2, 500)]);
    }

    #[test]
    fn a_flight_that_the_layout_holds_back_goes_as_soon_as_it_can() {
        // One bay cannot hold both 0 and 1, so 1 goes before 2.
        let example = Example::new([medium(0), medium(1), medium(2)]).layout(BAY);
        assert_eq!(take_offs(example, &[2, 1, 0]), [(1, 1), (2, 61), (0, 121)]);
    }
}
