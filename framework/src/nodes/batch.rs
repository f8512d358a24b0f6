//! The children of a run of parents, which one thread works on, and the record of what was left out among them.

use std::ops::Range;

use super::schedule::Schedule;
use super::store::{NodeRef, Store};
use crate::limits::Reservation;
use crate::task::{Context, Value};

/// Fixed, so that the order of nodes does not depend on the number of threads.
pub(crate) const PARENTS_PER_BATCH: usize = 48;

/// So many nodes are what a narrow round makes.
const NARROW_ROUND: usize = 32;
/// With fewer batches, one light look at each node is not worth a second thread.
const WORTH_SHARING: usize = 8;

/// How many of a round's `parents` go into one batch. Where each is slow to expand, even a few are worth sharing out.
pub(crate) fn batch_size(parents: usize, are_slow: bool) -> usize {
    const SHARES: usize = 6;
    if are_slow { parents.div_ceil(SHARES).clamp(1, PARENTS_PER_BATCH) } else { PARENTS_PER_BATCH }
}

#[inline]
pub(crate) fn count_living(batches: &[Batch]) -> usize {
    batches.iter().map(|batch| batch.store.alive.len()).sum()
}

/// Appends what `describe` makes of each node that is alive, in order. Threads share the batches.
#[inline]
pub(crate) fn describe_living<T: Copy + Default + Send>(
    task: &Context,
    batches: &[Batch],
    all: &mut Vec<T>,
    describe: impl Fn(NodeId, NodeRef<'_>) -> T + Sync,
) {
    let of = |batch: &Batch, index: u32| describe(batch.id_of(index), batch.store.node(index));
    if batches.len() < WORTH_SHARING {
        return batches.iter().for_each(|batch| all.extend(batch.store.alive.iter().map(|&index| of(batch, index))));
    }
    let start = all.len();
    all.resize(start + count_living(batches), T::default());
    let mut rest = &mut all[start..];
    let mut shares: Vec<_> =
        batches.iter().map(|batch| (batch, rest.split_off_mut(..batch.store.alive.len()))).collect();
    task.threads().for_each_in_round(&mut shares, |(batch, share)| {
        share
            .iter_mut()
            .flat_map(|share| share.iter_mut())
            .zip(&batch.store.alive)
            .for_each(|(it, &index)| *it = of(batch, index));
    });
}

/// The least of some bounds.
#[derive(Clone, Default)]
pub(crate) struct Least(Option<Value>);

impl Least {
    #[inline]
    pub fn note(&mut self, bound: &[i64]) {
        if self.get().is_none_or(|least| bound < least) {
            self.0 = Some(Value::from_slice(bound));
        }
    }

    #[inline]
    pub fn get(&self) -> Option<&[i64]> {
        self.0.as_deref()
    }

    pub fn is_below(&self, value: &[i64]) -> bool {
        self.get().is_some_and(|least| least < value)
    }
}

/// What was left out on no sure ground. No proof goes beyond these bounds.
#[derive(Clone, Default)]
pub(crate) struct LeftOut {
    /// By a block, or by the caps of an early pass.
    pub cut: Least,
    /// By the caps of the area's detail.
    pub lost: Least,
    /// A later pass would make some of the children that were cut.
    pub is_put_off: bool,
}

impl LeftOut {
    pub fn add(&mut self, other: &Self) {
        other.cut.get().into_iter().for_each(|bound| self.cut.note(bound));
        other.lost.get().into_iter().for_each(|bound| self.lost.note(bound));
        self.is_put_off |= other.is_put_off;
    }
}

/// Names a node among the batches of one round.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct NodeId {
    pub batch: u32,
    pub index: u32,
}

impl NodeId {
    #[inline(always)]
    pub fn among(self, batches: &[Batch]) -> NodeRef<'_> {
        batches[self.batch as usize].store.node(self.index)
    }
}

pub(crate) struct Batch {
    /// Its index among the batches of the round.
    pub number: usize,
    pub store: Store,
    /// As indexes into the frontier.
    pub parents: Range<usize>,
    pub left_out: LeftOut,
    /// Of the nodes that were alive at [`Self::find_least_bound`].
    pub least_bound: Least,
    /// The best complete schedule that making the children came across.
    pub found: Option<Schedule>,
    /// In nodes, beyond the children themselves.
    pub work: u64,
    /// How much of both the run has been charged with.
    charged: u64,
    memory: Reservation,
}

impl Batch {
    pub fn new(task: &Context) -> Self {
        let (store, memory) = (Store::new(task), Reservation::new(&task.run));
        let (left_out, least_bound) = Default::default();
        Self { number: 0, store, parents: 0..0, left_out, least_bound, found: None, work: 0, charged: 0, memory }
    }

    /// Spares a small search the many steps in which its buffers would grow.
    pub fn with_room(task: &Context) -> Self {
        let mut batch = Self::new(task);
        batch.store.reserve(NARROW_ROUND);
        batch
    }

    pub fn start_over(&mut self, number: usize, parents: Range<usize>) {
        self.number = number;
        self.store.clear();

        (self.parents, self.left_out, self.work, self.charged) = (parents, LeftOut::default(), 0, 0);
    }

    #[inline]
    pub fn id_of(&self, index: u32) -> NodeId {
        NodeId { batch: self.number as u32, index }
    }

    pub fn find_least_bound(&mut self) {
        self.least_bound = Least(self.store.living().map(NodeRef::bound).min().map(Value::from_slice));
    }

    pub fn report_memory(&mut self) {
        self.memory.set(self.store.bytes());
    }

    /// Reports its work and its memory so far.
    pub fn report(&mut self) {
        let done = self.work + self.store.made() as u64;
        self.memory.run.charge(done - std::mem::replace(&mut self.charged, done));
        self.report_memory();
    }

    /// Reports, and passes the checkpoint.
    pub fn must_stop(&mut self) -> bool {
        self.report();
        self.memory.run.must_stop()
    }

    /// Drops the nodes that fail `test`, and records them as cut.
    #[inline]
    pub fn cut_unless(&mut self, test: impl Fn(NodeId, NodeRef<'_>) -> bool) {
        let (first, cut) = (self.id_of(0), &mut self.left_out.cut);
        self.store.retain(|node| {
            let is_kept = test(NodeId { index: node.index(), ..first }, node);
            if !is_kept {
                cut.note(node.bound());
            }
            is_kept
        });
    }
}
