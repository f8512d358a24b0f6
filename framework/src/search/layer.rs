//! A layer of a walk: all that a given order can have led to after so many take-offs.

use super::step::{Step, Ways};
use super::store::Store;
use super::task::Tables;
use super::walk;
use crate::area::Covers;

pub(crate) trait Layer: Sized {
    /// A layer with the first node of `store`.
    fn from_root(task: &Tables, store: &Store) -> Self;

    /// Becomes the layer after `from` in which `flight` has taken off. Returns whether the layout allows that.
    fn follow(&mut self, task: &Tables, ways: &mut Ways, from: &Self, flight: u32) -> bool;

    /// The same for a trial, which may leave the question of the layout to [`Layer::can_be_flown`].
    #[inline(always)]
    fn try_follow(&mut self, task: &Tables, ways: &mut Ways, from: &Self, flight: u32) -> bool {
        self.follow(task, ways, from, flight)
    }

    /// Whether the layout allows the layers `tried` after `from`, and then the take-offs of the parent's layers `rest`.
    fn can_be_flown(_task: &Tables, _from: &Self, _tried: &[Self], _rest: &[Self]) -> bool {
        true
    }

    /// The least cost in it.
    fn least_cost(&self, task: &Tables) -> &[i64];

    /// Whether `other`, with the same flights gone, is at least as good for whatever follows.
    fn is_beaten_by(&self, other: &Self, task: &Tables, covers: &mut Covers) -> bool;

    /// Whether it is one node.
    fn is_single(&self) -> bool;

    /// Whether both are one node, and will give the same times from here on.
    fn has_rejoined(&self, other: &Self) -> bool;

    /// The take-offs that lead through `layers` to the least cost in the last.
    fn best_steps(layers: &[Self]) -> Vec<Step>;
}

impl Layer for Store {
    fn from_root(task: &Tables, store: &Store) -> Self {
        let mut layer = Store::new(task);
        layer.hold_only(store, 0);
        layer
    }

    #[inline]
    fn follow(&mut self, task: &Tables, ways: &mut Ways, from: &Self, flight: u32) -> bool {
        walk::extend(task, ways, from, flight, self)
    }

    fn least_cost(&self, _: &Tables) -> &[i64] {
        self.cost(self.alive[0] as usize)
    }

    fn is_beaten_by(&self, other: &Self, task: &Tables, covers: &mut Covers) -> bool {
        let mut beats =
            |rival: u32, own: u32| walk::dominates(task, covers, (other, rival as usize), (self, own as usize));
        self.alive.iter().all(|&own| other.alive.iter().any(|&rival| beats(rival, own)))
    }

    fn is_single(&self) -> bool {
        self.alive.len() == 1
    }

    fn has_rejoined(&self, other: &Self) -> bool {
        let (own, rival) = (self.alive[0] as usize, other.alive[0] as usize);
        self.is_single()
            && other.is_single()
            && self.heads[own].area == other.heads[rival].area
            && self.label(own) == other.label(rival)
            && self.key(own) == other.key(rival)
    }

    fn best_steps(layers: &[Self]) -> Vec<Step> {
        let mut node = layers.last().map_or(0, |last| last.alive[0] as usize);
        let backwards = layers.iter().rev().map(|layer| {
            let head = &layer.heads[node];
            node = head.parent as usize;
            head.step
        });
        let mut steps: Vec<Step> = backwards.collect();
        steps.reverse();
        steps
    }
}
