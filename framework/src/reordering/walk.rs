//! One step of a walk, which takes a given order through the layout with a node for each choice that may pay later.

use crate::area::Covers;
use crate::ground::{FlightIndex, NEVER, label};
use crate::growing::{Effort, PassageFinder, Permission, Request, Waits};
use crate::nodes::{NodeRef, Step, Store};
use crate::task::Context;

/// A step that makes more nodes than this passes the checkpoint.
const WIDE_LAYER: usize = 1024;

/// How many choices a walk keeps open.
#[derive(Clone, Copy)]
pub(super) struct Care {
    /// Choices of entrance and of who slips in first can multiply; past this many, the dearest are given up.
    most_in_a_layer: usize,
    /// How many flights may be let in for one take-off only to get ahead of others.
    most_extra: usize,
}

impl Care {
    pub fn full(task: &Context) -> Self {
        Self { most_in_a_layer: task.tuning.walk_choices.get() as usize, most_extra: task.tuning.walk_extras }
    }

    pub fn rough(task: &Context) -> Self {
        let full = Self::full(task);
        Self { most_in_a_layer: full.most_in_a_layer.div_ceil(8), most_extra: full.most_extra / 4 }
    }
}

/// Fills `to` with every worthwhile way for `flight` to follow a node of `from`. Returns whether there is one.
#[inline]
pub(super) fn extend(
    care: Care,
    task: &Context,
    finder: &mut PassageFinder,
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
pub(super) fn branch(
    care: Care,
    task: &Context,
    finder: &mut PassageFinder,
    from: &Store,
    flight: FlightIndex,
    to: &mut Store,
) {
    to.clear();
    finder.effort = Effort::new(usize::MAX, care.most_extra);
    for node in from.living() {
        if to.made() > WIDE_LAYER && task.must_stop() {
            return;
        }
        for &exit in task.exits(flight) {
            finder.find(task, Request { key: node.key(), area: node.head().area, flight, exit, until: NEVER });
            for passage in &finder.found {
                let time = task.first_time(flight, exit.kind, node.free_at(task, exit.kind).max(passage.not_before));
                let step = Step { pulls: passage.pulls, flight, time, kind: exit.kind, ..Step::default() };
                to.push_child(task, node, node.index(), step, passage.area);
                if task.has_targets {
                    let wait = |time| _ = to.push_child(task, node, node.index(), Step { time, ..step }, passage.area);
                    Waits::after(task, &step).for_each(task.tuning.walk_waits.get() as usize, wait);
                }
            }
        }
    }
}

/// Drops dominated nodes, and leaves the cheapest first.
fn thin_out(care: Care, task: &Context, covers: &mut Covers, layer: &mut Store) {
    let mut sorted = std::mem::take(&mut layer.alive);
    sorted.sort_by_key(|&index| (layer.node(index).cost(), layer.node(index).head().step.time));
    let (mut kept, most) =
        (0, if task.has_targets { task.tuning.walk_waits.get() as usize } else { care.most_in_a_layer });
    for next in 0..sorted.len() {
        if kept == most || (next % WIDE_LAYER == WIDE_LAYER - 1 && task.must_stop()) {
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
pub(super) fn dominates(task: &Context, covers: &mut Covers, a: NodeRef<'_>, b: NodeRef<'_>) -> bool {
    task.scoring().is_no_dearer(a.cost(), b.cost())
        && label::is_no_later(a.label(task), b.label(task))
        && a.key() == b.key()
        && covers.mask(&task.automaton, &task.run, a.head().area, b.head().area) == Covers::ALL
}
