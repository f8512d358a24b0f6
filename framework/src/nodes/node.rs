//! One node, as a block sees it.

use super::store::NodeRef;
use crate::model::Seconds;
use crate::task::{FIRST_OBJECTIVE, FlightIndex, Kind, NEVER, OVERDUE, Tables, Tick, label, value};

/// A schedule so far. Flights go by their numbers in the [`Task`](crate::search::Task).
///
/// Of a complete order in [`Mode::Reordering`](crate::search::Mode), only the cost and the score are known.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    task: &'a Tables,
    node: NodeRef<'a>,
}

impl<'a> Node<'a> {
    #[inline]
    pub(crate) fn new(task: &'a Tables, node: NodeRef<'a>) -> Self {
        Self { task, node }
    }

    /// The flight that took off last.
    #[inline]
    pub fn flight(&self) -> usize {
        self.node.head().step.flight.get()
    }

    /// When it did.
    #[inline]
    pub fn takeoff(&self) -> Seconds {
        self.task.ground.seconds(self.node.head().step.time)
    }

    /// How many flights have taken off.
    pub fn gone(&self) -> usize {
        self.node.key().gone()
    }

    /// The mean take-off time so far.
    pub fn mean_takeoff(&self) -> f64 {
        self.task.ground.zero as f64 + self.node.head().times as f64 / self.gone().max(1) as f64
    }

    /// The waits from `ready` to take-off so far, summed.
    pub fn total_wait(&self) -> Seconds {
        self.node.head().waits
    }

    /// Each objective's value so far.
    #[inline]
    pub fn cost(&self) -> &'a [i64] {
        value::objectives_of(self.node.cost())
    }

    /// What the global evaluators made of it, for each objective.
    pub fn score(&self) -> &'a [i64] {
        value::objectives_of(self.node.score())
    }

    /// The flights from this number on have neither moved nor left.
    #[inline]
    pub fn front(&self) -> usize {
        self.node.key().front(self.task)
    }

    /// The flights before [`front`](Self::front) that have not left.
    #[inline]
    pub fn passed_over(&self) -> impl Iterator<Item = usize> + use<'a> {
        self.node.key().passed_over(self.task).map(FlightIndex::get)
    }

    /// All the flights that have not left.
    #[inline]
    pub fn remaining(&self) -> impl Iterator<Item = usize> + use<'a> {
        self.node.key().remaining(self.task).map(FlightIndex::get)
    }

    /// The first time at which the separations allow a take-off of this kind.
    #[inline]
    pub fn free(&self, kind: usize) -> Seconds {
        self.task.ground.seconds(label::free_at(self.node.label(), Kind::new(kind)))
    }

    /// The first time at which `flight` could take off, were the layout no obstacle.
    #[inline(always)]
    pub fn earliest(&self, flight: usize) -> Seconds {
        let (task, flight, label) = (self.task, FlightIndex::new(flight), self.node.label());
        let free = task.exits(flight).iter().fold(NEVER, |free, exit| free.min(label::free_at(label, exit.kind)));
        task.ground.seconds(task.first_open(free.max(task.flight(flight).opens)))
    }

    /// From this time on, the take-offs so far hold up nobody.
    #[inline]
    pub fn all_clear(&self) -> Seconds {
        self.task.ground.seconds(self.node.label().as_flattened().iter().copied().fold(0, Tick::max))
    }
}

/// What every schedule that starts with one node costs at least. It starts as the cost so far.
pub struct Bound<'a> {
    pub(crate) value: &'a mut [i64],
}

impl Bound<'_> {
    /// States that `objective` ends at `value` or more. A wrong claim makes proofs wrong.
    #[inline]
    pub fn raise(&mut self, objective: usize, value: i64) {
        let known = &mut self.value[FIRST_OBJECTIVE + objective];
        *known = value.max(*known);
    }

    /// States that no schedule that starts with this node keeps every deadline.
    #[inline]
    pub fn rule_out(&mut self) {
        self.value[OVERDUE] = self.value[OVERDUE].max(1);
    }
}
