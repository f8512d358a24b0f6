//! Keeps the best nodes of a round. All others are recorded as cut.

use smallvec::SmallVec;

use super::batch::{Batch, NodeId, describe_living};
use super::store::NodeRef;
use crate::ground::Tick;
use crate::task::{Context, FIRST_OBJECTIVE, Value, value};

/// What a beam sorts by, in this order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Merit<'a> {
    score: &'a [i64],
    last_take_off: Tick,
    bulk: usize,
    id: NodeId,
}

impl<'a> Merit<'a> {
    #[inline]
    fn of(id: NodeId, node: NodeRef<'a>) -> Self {
        Self { score: node.score(), last_take_off: node.head().step.time, bulk: node.bulk(), id }
    }

    /// Its first two figures, which settle most comparisons without a visit to the store.
    #[inline]
    fn lead(&self) -> (i64, i64) {
        match self.score[FIRST_OBJECTIVE..] {
            [only] if value::is_valid(self.score) => (only, self.last_take_off.into()),
            [first, second, ..] if value::is_valid(self.score) => (first, second),
            _ => (i64::MAX, i64::MAX),
        }
    }
}

/// Keeps the `width` nodes with the best scores, of which there must be more.
pub(crate) fn keep_best(task: &Context, batches: &mut [Batch], width: usize) {
    // Each step of a descent asks for this.
    if let ([batch], 1) = (&mut *batches, width) {
        let best = batch.store.living().map(|node| Merit::of(batch.id_of(node.index()), node)).min().map(|it| it.id);
        return batch.cut_unless(|id, _| Some(id) == best);
    }
    let mut ranked = Vec::new();
    describe_living(task, batches, &mut ranked, |id, node| (Merit::of(id, node).lead(), id));
    let merit = |id: NodeId| Merit::of(id, id.among(batches));
    let (_, &mut (_, first_out), _) = ranked.select_nth_unstable_by(width, |&(a_lead, a), &(b_lead, b)| {
        a_lead.cmp(&b_lead).then_with(|| merit(a).cmp(&merit(b)))
    });
    let Merit { score, last_take_off, bulk, id } = merit(first_out);
    let score = Value::from_slice(score);
    let threshold = Merit { score: &score, last_take_off, bulk, id };
    task.threads().for_each_in_round(batches, |batch| batch.cut_unless(|id, node| Merit::of(id, node) < threshold));
}

/// Keeps each parent's `width` best-ranked children. Those with the same `choice` count as one.
pub(crate) fn keep_best_per_parent<C: PartialEq>(batch: &mut Batch, width: usize, choice: impl Fn(NodeRef<'_>) -> C) {
    const CUT: u32 = u32::MAX;
    if batch.store.alive.len() <= width {
        return;
    }
    let mut alive = std::mem::take(&mut batch.store.alive);
    let store = &batch.store;
    for siblings in alive.chunk_by_mut(|&a, &b| store.node(a).head().parent == store.node(b).head().parent) {
        siblings.sort_by(|&a, &b| {
            let (a, b) = (store.node(a), store.node(b));
            let by_rank = a.rank().total_cmp(&b.rank());
            by_rank.then_with(|| (a.cost(), a.head().step.time).cmp(&(b.cost(), b.head().step.time)))
        });
        let mut kept = SmallVec::<[C; 8]>::new();
        for index in siblings {
            let choice = choice(store.node(*index));
            if kept.contains(&choice) {
                continue;
            } else if kept.len() < width {
                kept.push(choice);
            } else {
                batch.left_out.cut.note(store.node(*index).bound());
                *index = CUT;
            }
        }
    }
    alive.retain(|&index| index != CUT);
    alive.sort_unstable();
    batch.store.alive = alive;
}
