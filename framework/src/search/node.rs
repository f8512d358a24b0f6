//! One node, as a block sees it.

use super::label::NEVER;
use super::store::Store;
use super::task::Tables;
use crate::Seconds;

/// A schedule so far. Flights go by their numbers in the [`Task`](super::Task).
///
/// Of a complete order in [`Mode::Reordering`](super::Mode), only the cost and the score are known.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    task: &'a Tables,
    store: &'a Store,
    index: usize,
}

impl<'a> Node<'a> {
    #[inline]
    pub(crate) fn new(task: &'a Tables, store: &'a Store, index: usize) -> Self {
        Self { task, store, index }
    }

    /// The flight that took off last.
    #[inline]
    pub fn flight(&self) -> usize {
        self.store.heads[self.index].step.flight as usize
    }

    /// When it did.
    #[inline]
    pub fn takeoff(&self) -> Seconds {
        self.task.seconds(self.store.heads[self.index].step.time)
    }

    /// How many flights have taken off.
    pub fn gone(&self) -> usize {
        self.front() - self.passed_over().count()
    }

    /// The mean take-off time so far.
    pub fn mean_takeoff(&self) -> f64 {
        self.task.shared.zero as f64 + self.store.heads[self.index].times as f64 / self.gone().max(1) as f64
    }

    /// The waits from `ready` to take-off so far, summed.
    pub fn total_wait(&self) -> Seconds {
        self.store.heads[self.index].waits
    }

    /// Each objective's value so far.
    #[inline]
    pub fn cost(&self) -> &'a [i64] {
        &self.store.cost(self.index)[1..]
    }

    /// What the global evaluators made of it, for each objective.
    pub fn score(&self) -> &'a [i64] {
        &self.store.score(self.index)[1..]
    }

    /// The flights from this number on have neither moved nor left.
    #[inline]
    pub fn front(&self) -> usize {
        let key = self.store.key(self.index);
        if self.task.queues.len() == 1 {
            return key[0] as usize;
        }
        let last_out = self.task.queues.iter().zip(key).filter_map(|(queue, &out)| queue[..out as usize].last());
        last_out.max().map_or(0, |&flight| flight as usize + 1)
    }

    /// The flights before [`front`](Self::front) that have not left.
    #[inline]
    pub fn passed_over(&self) -> impl Iterator<Item = usize> + use<'a> {
        let (key, front) = (self.store.key(self.index), self.front());
        let queues = &self.task.queues[..];
        let lagging = if queues.len() > 1 { queues } else { &[] }.iter().zip(key);
        let queued = lagging.flat_map(move |(queue, &out)| {
            queue[out as usize..].iter().take_while(move |&&flight| (flight as usize) < front)
        });
        key[queues.len()..].iter().chain(queued).map(|&flight| flight as usize)
    }

    /// All the flights that have not left.
    #[inline]
    pub fn remaining(&self) -> impl Iterator<Item = usize> + use<'a> {
        self.passed_over().chain(self.front()..self.task.entries.len())
    }

    /// The first time at which the separations allow a take-off of this kind.
    #[inline]
    pub fn free(&self, kind: usize) -> Seconds {
        self.task.seconds(self.store.label(self.index).as_flattened()[kind])
    }

    /// The first time at which `flight` could take off, were the layout no obstacle.
    #[inline(always)]
    pub fn earliest(&self, flight: usize) -> Seconds {
        let label = self.store.label(self.index).as_flattened();
        let free = self.task.exits(flight).iter().fold(NEVER, |free, exit| free.min(label[usize::from(exit.kind)]));
        self.task.seconds(self.task.first_open(free.max(self.task.entries[flight].opens)))
    }

    /// From this time on, the take-offs so far hold up nobody.
    #[inline]
    pub fn all_clear(&self) -> Seconds {
        self.task.seconds(self.store.label(self.index).as_flattened().iter().copied().fold(0, i32::max))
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
        self.value[objective + 1] = self.value[objective + 1].max(value);
    }

    /// States that no schedule that starts with this node keeps every deadline.
    #[inline]
    pub fn rule_out(&mut self) {
        self.value[0] = self.value[0].max(1);
    }
}
