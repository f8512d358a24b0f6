//! The feasibility check: a given order, walked through the layout with a set of nodes.

use std::collections::VecDeque;

use super::costs::no_dearer;
use super::label;
use super::step::{Step, Ways};
use super::store::Store;
use super::task::Tables;
use super::trail::Trail;
use super::{Schedule, Task};
use crate::area::Covers;

/// Choices of entrance and of who slips in first can multiply; past this many, the dearest are given up.
const MOST_IN_A_LAYER: usize = 64;

/// Fills `to` with every worthwhile way for `flight` to follow a node of `from`. Returns whether there is one.
#[inline]
pub(crate) fn extend(task: &Tables, ways: &mut Ways, from: &Store, flight: u32, to: &mut Store) -> bool {
    to.clear();
    (ways.most_parked, ways.most_extra) = (usize::MAX, 4);
    for &node in &from.alive {
        let state = (from.key(node as usize), from.heads[node as usize].area);
        for &exit in task.exits(flight as usize) {
            ways.find(task, state, flight, exit, label::NEVER);
            for way in &ways.found {
                let time =
                    task.first_open(from.earliest(task, node as usize, flight as usize, exit.kind).max(way.not_before));
                let step = Step { pulls: way.pulls, flight, time, kind: exit.kind, ..Step::default() };
                to.push_child(task, (from, node as usize), node, step, way.area);
            }
        }
    }
    if to.alive.len() > 1 {
        thin_out(task, &mut ways.covers, to);
    }
    !to.alive.is_empty()
}

/// Drops dominated nodes, and leaves the cheapest first.
fn thin_out(task: &Tables, covers: &mut Covers, layer: &mut Store) {
    let mut sorted = std::mem::take(&mut layer.alive);
    sorted.sort_by_key(|&node| (layer.cost(node as usize), layer.heads[node as usize].step.time));
    let mut kept = 0;
    for index in 0..sorted.len() {
        let node = sorted[index] as usize;
        let beaten =
            sorted[..kept].iter().any(|&other| dominates(task, covers, (layer, other as usize), (layer, node)));
        if !beaten && kept < MOST_IN_A_LAYER {
            sorted[kept] = node as u32;
            kept += 1;
        }
    }
    sorted.truncate(kept);
    layer.alive = sorted;
}

#[inline]
pub(crate) fn dominates(task: &Tables, covers: &mut Covers, a: (&Store, usize), b: (&Store, usize)) -> bool {
    no_dearer(&task.combines, a.0.cost(a.1), b.0.cost(b.1))
        && label::first_no_later(a.0.label(a.1), 0, b.0.label(b.1)).is_some()
        && a.0.key(a.1).iter().eq(b.0.key(b.1))
        && covers.mask(&task.shared.automaton, a.0.heads[a.1].area, b.0.heads[b.1].area) == Covers::ALL
}

/// The best schedule with this order. Where the layout holds a flight back, the next that can go does.
pub(crate) fn follow(task: &Task, mut order: VecDeque<u32>) -> Option<Schedule> {
    let tables = &*task.0;
    let (mut layer, mut next) = (Store::root(tables), Store::new(tables));
    let (mut ways, mut trail) = (Ways::default(), Trail::default());
    let (mut ends, mut next_ends) = (vec![Trail::START], Vec::new());
    let mut steps = Vec::new();
    while !order.is_empty() {
        let mut going = 0;
        while !extend(tables, &mut ways, &layer, *order.get(going)?, &mut next) {
            going += 1;
            if going % 16 == 0 && tables.shared.meter.is_overdue() {
                return None;
            }
        }
        if (order.len().is_multiple_of(256) || next.alive.len() > 1) && tables.shared.meter.is_overdue() {
            return None;
        }
        order.remove(going);
        if order.is_empty() {
            let best = &next.heads[next.alive[0] as usize];
            steps = trail.path(ends[best.parent as usize], best.step);
        }
        next_ends.clear();
        next_ends.extend(next.heads.iter().map(|head| trail.push(ends[head.parent as usize], head.step)));
        std::mem::swap(&mut layer, &mut next);
        std::mem::swap(&mut ends, &mut next_ends);
    }
    Some(Schedule::new(task, steps, layer.cost(layer.alive[0] as usize)))
}
