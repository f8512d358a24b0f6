//! A layer of a walk: all that a given order can have led to after so many take-offs.

use super::walk::{self, Care};
use crate::area::Covers;
use crate::ground::FlightIndex;
use crate::growing::PassageFinder;
use crate::nodes::{NodeRef, Step, Store};
use crate::task::{Context, OVERDUE};

pub(crate) trait Layer: Sized {
    /// A layer of this one node.
    fn of_node(task: &Context, node: NodeRef<'_>) -> Self;

    /// Becomes the layer after `from` in which `flight` has taken off. Returns whether the layout allows that.
    fn follow(&mut self, task: &Context, finder: &mut PassageFinder, from: &Self, flight: FlightIndex) -> bool;

    /// The same for a trial, which may leave the question of the layout to [`Layer::can_be_flown`].
    #[inline(always)]
    fn try_follow(&mut self, task: &Context, finder: &mut PassageFinder, from: &Self, flight: FlightIndex) -> bool {
        self.follow(task, finder, from, flight)
    }

    /// Whether the layout allows the layers `tried` after `from`, and then the parent's take-offs. Its layers `rest`
    /// start with the one that has the same flights gone as the last of `tried`.
    fn can_be_flown(_task: &Context, _from: &Self, _tried: &[Self], _rest: &[Self]) -> bool {
        true
    }

    /// False only if other flights are gone in it than in `other`.
    fn may_have_the_flights_of(&self, _other: &Self) -> bool {
        true
    }

    /// The least cost in it.
    fn least_cost(&self, task: &Context) -> &[i64];

    /// That cost's seconds past hard deadlines.
    fn least_overdue(&self) -> i64;

    /// Whether `other`, with the same flights gone, is at least as good for whatever follows.
    fn is_beaten_by(&self, other: &Self, task: &Context, covers: &mut Covers) -> bool;

    /// Whether it is one node.
    fn is_single(&self) -> bool;

    /// Whether both are one node, and will give the same times from here on.
    fn has_rejoined(&self, other: &Self, task: &Context) -> bool;

    /// The take-offs that lead through `layers` to the least cost in the last.
    fn best_steps(layers: &[Self]) -> Vec<Step>;

    fn bytes(&self) -> usize;
}

impl Layer for Store {
    fn of_node(task: &Context, node: NodeRef<'_>) -> Self {
        let mut layer = Store::new(task);
        layer.hold_only(node);
        layer
    }

    #[inline]
    fn follow(&mut self, task: &Context, finder: &mut PassageFinder, from: &Self, flight: FlightIndex) -> bool {
        // A layer of several nodes can take long.
        (from.is_single() || !task.must_stop()) && walk::extend(Care::full(task), task, finder, from, flight, self)
    }

    fn least_cost(&self, _: &Context) -> &[i64] {
        self.first().cost()
    }

    fn least_overdue(&self) -> i64 {
        self.first().cost()[OVERDUE]
    }

    fn is_beaten_by(&self, other: &Self, task: &Context, covers: &mut Covers) -> bool {
        self.living().all(|own| other.living().any(|rival| walk::dominates(task, covers, rival, own)))
    }

    fn is_single(&self) -> bool {
        self.alive.len() == 1
    }

    fn has_rejoined(&self, other: &Self, task: &Context) -> bool {
        let (own, rival) = (self.first(), other.first());
        self.is_single()
            && other.is_single()
            && own.head().area == rival.head().area
            && own.label(task).vectors().eq(rival.label(task).vectors())
            && own.key() == rival.key()
    }

    fn best_steps(layers: &[Self]) -> Vec<Step> {
        let mut index = layers.last().map_or(0, |last| last.first().index());
        let mut steps = Vec::with_capacity(layers.len());
        for layer in layers.iter().rev() {
            let head = layer.node(index).head();
            steps.push(head.step);
            index = head.parent;
        }
        steps.reverse();
        steps
    }

    fn bytes(&self) -> usize {
        size_of::<Self>() + Store::bytes(self)
    }
}
