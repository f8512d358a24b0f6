//! The children of one round, as evaluators and pruning blocks see them.

use super::mode::Mode;
use crate::growing::{Dominance, Laggards};
use crate::limits::Random;
use crate::nodes::{Batch, Bound, Frontier, Node, NodeRef, Schedule, Standing, count_living, selection};
use crate::task::{Context, FIRST_OBJECTIVE, Property, Task, Value};

/// The children of one round.
///
/// Methods named `drop_…` are exact. Whatever the others take away is recorded as cut, with its bound.
pub struct Nodes<'a> {
    pub(crate) task: &'a Task,
    pub(crate) batches: &'a mut [Batch],
    pub(crate) frontier: &'a Frontier,
    pub(crate) standing: &'a Standing,
    /// The best schedule that an evaluator came across.
    pub(crate) spare: &'a mut Option<Schedule>,
    pub(crate) dominance: &'a mut Dominance,
    pub(crate) laggards: &'a mut Laggards,
    pub(crate) mode: Mode,
    pub(crate) level: usize,
    pub(crate) work: &'a mut u64,
    pub(crate) memory: usize,
    /// That of this pass.
    pub(crate) width: usize,
    /// The block at work has stated bounds.
    pub(crate) has_claimed: bool,
}

impl<'a> Nodes<'a> {
    /// The flights being sequenced.
    pub fn task(&self) -> &'a Task {
        self.task
    }

    /// How many nodes are left.
    pub fn len(&self) -> usize {
        count_living(self.batches)
    }

    /// Whether none is left.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The round of this pass, from 1.
    pub fn level(&self) -> usize {
        self.level
    }

    /// How many nodes this pass of a widening search is to keep in a round; `usize::MAX` in any other search.
    pub fn width(&self) -> usize {
        self.width
    }

    /// Random numbers that depend on the seed, the task and the work so far alone.
    pub fn random(&self) -> Random {
        self.task.context.run.random(&[self.task.context.first_number(), self.level, *self.work as usize, self.len()])
    }

    /// The best schedule and the bound so far.
    pub fn standing(&self) -> &'a Standing {
        self.standing
    }

    /// The work that this search has done, in nodes.
    pub fn work(&self) -> u64 {
        *self.work
    }

    /// Counts a block's own work, in what as many nodes would have cost.
    pub fn add_work(&mut self, nodes: u64) {
        *self.work += nodes;
        self.task.add_work(nodes);
    }

    /// Counts a block's own tables against the memory limit, until the next round.
    pub fn add_memory(&mut self, bytes: usize) {
        self.memory += bytes;
    }

    /// The nodes that are left.
    pub fn iter(&self) -> impl Iterator<Item = Node<'_>> {
        self.batches.iter().flat_map(|batch| batch.store.living()).map(|node| Node::new(&self.task.context, node))
    }

    /// Sets each node's rank among its siblings. Lower is better; the cost so far breaks ties.
    pub fn rank_by(&mut self, rank: impl Fn(Node<'_>) -> f64 + Sync) {
        self.for_each_batch(|task, Batch { store, .. }| {
            for living in 0..store.alive.len() {
                let index = store.alive[living];
                store.set_rank(index, rank(Node::new(task, store.node(index))));
            }
        });
    }

    /// Lets `estimate` change each node's score, which has one entry per objective. Lower is better.
    pub fn score_by(&mut self, estimate: impl Fn(Node<'_>, &mut [i64]) + Sync) {
        self.for_each_batch(|task, Batch { store, .. }| {
            for living in 0..store.alive.len() {
                let index = store.alive[living];
                let mut score = Value::from_slice(store.node(index).score());
                estimate(Node::new(task, store.node(index)), &mut score[FIRST_OBJECTIVE..task.scoring().ranked()]);
                store.score_mut(index).copy_from_slice(&score);
            }
        });
    }

    /// Lets `raise` raise each node's bound, which also becomes its score. Nodes that are hopeless already are skipped.
    pub fn raise_bounds(&mut self, raise: impl Fn(Node<'_>, &mut Bound<'_>) + Sync) {
        let to_beat = self.standing.to_beat();
        self.has_claimed = true;
        self.for_each_batch(|task, Batch { store, .. }| {
            let mut scratch = task.scoring().zero();
            let value = &mut scratch[..];
            for living in 0..store.alive.len() {
                if living % 256 == 255 && task.must_stop() {
                    return;
                }
                let node = store.node(store.alive[living]);
                if node.bound() < to_beat {
                    value.iter_mut().zip(node.bound()).for_each(|(value, &bound)| *value = bound);
                    let (index, next_by) = (node.index(), task.ground.seconds(node.head().next_by));
                    let mut bound = Bound { value, unscored: 0, next_by, to_beat, scoring: task.scoring() };
                    raise(Node::new(task, node), &mut bound);
                    store.set_bound_and_score(index, bound.value);
                    store.raise_first_bound(index, bound.unscored);
                    store.head_mut(index).next_by = task.ground.limit(bound.next_by);
                }
            }
        });
    }

    /// Drops the nodes whose bound shows that they cannot beat the best schedule.
    pub fn drop_hopeless(&mut self) {
        let to_beat = self.standing.to_beat();
        self.for_each_batch(|_, batch| batch.store.retain(|node| node.bound() < to_beat));
    }

    /// Drops the nodes for which `is_needless` says that no best schedule starts so. The proof is kept, so a wrong claim
    /// makes it wrong. On a task that does not offer all that the claim `needs`, nothing is dropped.
    pub fn drop_for_sure(&mut self, needs: &[Property], is_needless: impl Fn(Node<'_>) -> bool + Sync) {
        if self.task.offers(needs) {
            self.for_each_batch(|task, batch| batch.store.retain(|node| !is_needless(Node::new(task, node))));
        }
    }

    /// Drops each node that others make needless: the same flights gone, no later, no dearer, no more committed.
    pub fn drop_dominated(&mut self) {
        if self.mode == Mode::Growing {
            self.dominance.drop_dominated(&self.task.context, self.batches);
        }
    }

    /// Drops the children of each parent that lags: another's child has one more of its waiting flights gone, and is
    /// still no later, no dearer and no more committed.
    pub fn drop_lagging(&mut self) {
        if self.mode == Mode::Growing {
            self.laggards.drop_their_children(&self.task.context, self.frontier, self.batches);
        }
    }

    /// Keeps the nodes that pass `test`.
    pub fn keep_if(&mut self, test: impl Fn(Node<'_>) -> bool + Sync) {
        self.for_each_batch(|task, batch| batch.cut_unless(|_, node| test(Node::new(task, node))));
    }

    /// Keeps the nodes that cost less than their parent.
    pub fn keep_improving(&mut self) {
        let frontier = self.frontier;
        let is_better = |_, node: NodeRef<'_>| node.cost() < frontier.node(node.head().parent as usize).cost();
        self.for_each_batch(|_, batch| batch.cut_unless(is_better));
    }

    /// Keeps the `width` nodes with the best scores. Ties go to the earlier take-off, then to the emptier area.
    pub fn keep_best(&mut self, width: usize) {
        if self.len() > width {
            selection::keep_best(&self.task.context, self.batches, width);
        }
    }

    /// Keeps each parent's `width` best-ranked children. Those with the same take-off count as one.
    pub fn keep_best_per_parent(&mut self, width: usize) {
        let has_targets = self.task.context.has_targets;
        let take_off = |node: NodeRef<'_>| {
            let step = node.head().step;
            (step.flight, step.kind, has_targets.then_some(step.time))
        };
        match self.mode {
            Mode::Growing => self.for_each_batch(|_, batch| selection::keep_best_per_parent(batch, width, take_off)),
            Mode::Reordering => {
                self.for_each_batch(|_, batch| selection::keep_best_per_parent(batch, width, |node| node.index()))
            }
        }
    }

    fn for_each_batch(&mut self, work: impl Fn(&Context, &mut Batch) + Sync + Send) {
        let task = &*self.task.context;
        task.threads().for_each_in_round(self.batches, |batch| work(task, batch));
    }
}
