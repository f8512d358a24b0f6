//! The children of one round, as evaluators and pruning blocks see them.

use super::costs::Value;
use super::dominance::Shard;
use super::expansion::{Frontier, Part};
use super::store::Store;
use super::trail::Trail;
use super::{Bound, Mode, Node, Schedule, Standing, Task};

/// The children of one round.
///
/// Methods named `drop_…` are exact. Whatever the others take away is recorded as cut, with its bound.
pub struct Nodes<'a> {
    pub(crate) task: &'a Task,
    pub(crate) parts: &'a mut [Part],
    pub(crate) frontier: &'a Frontier,
    pub(crate) trail: &'a Trail,
    pub(crate) standing: &'a Standing,
    /// The best schedule that an evaluator came across.
    pub(crate) spare: &'a mut Option<Schedule>,
    pub(crate) shards: &'a mut Vec<Shard>,
    pub(crate) mode: Mode,
    pub(crate) level: usize,
    pub(crate) work: &'a mut u64,
    pub(crate) memory: usize,
}

impl<'a> Nodes<'a> {
    /// The flights being sequenced.
    pub fn task(&self) -> &'a Task {
        self.task
    }

    /// How many nodes are left.
    pub fn len(&self) -> usize {
        self.parts.iter().map(|part| part.store.alive.len()).sum()
    }

    /// Whether none is left.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The round of this pass, from 1.
    pub fn level(&self) -> usize {
        self.level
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
    }

    /// Counts a block's own tables against the memory limit, until the next round.
    pub fn add_memory(&mut self, bytes: usize) {
        self.memory += bytes;
    }

    /// The nodes that are left.
    pub fn iter(&self) -> impl Iterator<Item = Node<'_>> {
        let stores = self.parts.iter().map(|part| &part.store);
        stores.flat_map(|store| store.alive.iter().map(|&node| Node::new(&self.task.0, store, node as usize)))
    }

    /// Sets each node's rank among its siblings. Lower is better; the cost so far breaks ties.
    pub fn rank_by(&mut self, rank: impl Fn(Node<'_>) -> f64 + Sync) {
        let task = self.task;
        task.for_parts(self.parts, |Part { store, .. }| {
            for index in 0..store.alive.len() {
                let node = store.alive[index] as usize;
                store.heads[node].rank = rank(Node::new(&task.0, store, node));
            }
        });
    }

    /// Lets `estimate` change each node's score, which has one entry per objective. Lower is better.
    pub fn score_by(&mut self, estimate: impl Fn(Node<'_>, &mut [i64]) + Sync) {
        let task = self.task;
        task.for_parts(self.parts, |Part { store, .. }| {
            for index in 0..store.alive.len() {
                let node = store.alive[index] as usize;
                let (mut score, slots) = (Value::from_slice(store.score(node)), store.slots(node, 2));
                estimate(Node::new(&task.0, store, node), &mut score[1..]);
                store.values[slots].copy_from_slice(&score);
            }
        });
    }

    /// Lets `raise` raise each node's bound, which also becomes its score. Nodes that are hopeless already are skipped.
    pub fn raise_bounds(&mut self, raise: impl Fn(Node<'_>, &mut Bound<'_>) + Sync) {
        let (task, to_beat) = (self.task, &self.standing.to_beat[..]);
        task.for_parts(self.parts, |Part { store, .. }| {
            let mut scratch = Value::from_elem(0, store.width);
            let value = &mut scratch[..];
            for index in 0..store.alive.len() {
                if index % 256 == 255 && task.must_stop() {
                    return;
                }
                let node = store.alive[index] as usize;
                if store.bound(node) < to_beat {
                    value.iter_mut().zip(store.bound(node)).for_each(|(value, &bound)| *value = bound);
                    raise(Node::new(&task.0, store, node), &mut Bound { value });
                    let (bound, score) = (store.slots(node, 1), store.slots(node, 2));
                    for ((bound, score), &value) in bound.zip(score).zip(value.iter()) {
                        (store.values[bound], store.values[score]) = (value, value);
                    }
                }
            }
        });
    }

    /// Drops the nodes whose bound shows that they cannot beat the best schedule.
    pub fn drop_hopeless(&mut self) {
        let to_beat = &self.standing.to_beat[..];
        self.task.for_parts(self.parts, |Part { store, .. }| {
            let mut alive = std::mem::take(&mut store.alive);
            alive.retain(|&node| store.bound(node as usize) < to_beat);
            store.alive = alive;
        });
    }

    /// Keeps the nodes that pass `test`.
    pub fn keep_if(&mut self, test: impl Fn(Node<'_>) -> bool + Sync) {
        let task = self.task;
        self.keep(|_, store, node| test(Node::new(&task.0, store, node)));
    }

    /// Keeps the nodes that cost less than their parent.
    pub fn keep_improving(&mut self) {
        let frontier = self.frontier;
        self.keep(|_, store, node| {
            let (parents, parent) = frontier.node(store.heads[node].parent as usize);
            store.cost(node) < parents.cost(parent)
        });
    }

    /// Keeps the `width` nodes with the best scores. Ties go to the earlier take-off, then to the emptier area.
    pub fn keep_best(&mut self, width: usize) {
        if self.len() <= width {
            return;
        }
        fn key(part: usize, store: &Store, node: usize) -> (&[i64], (i32, usize), u32, u32) {
            (store.score(node), (store.heads[node].step.time, store.key(node).len()), part as u32, node as u32)
        }
        let stores = self.parts.iter().map(|part| &part.store).enumerate();
        let mut keys = Vec::with_capacity(self.len());
        for (part, store) in stores {
            // The first figure settles most comparisons without a visit to the store.
            let lead = |score: &[i64]| if score[0] > 0 { i64::MAX } else { score[1] };
            keys.extend(store.alive.iter().map(|&node| (lead(store.score(node as usize)), part as u32, node)));
        }
        let full =
            |&(_, part, node): &(i64, u32, u32)| key(part as usize, &self.parts[part as usize].store, node as usize);
        let first_out = keys.select_nth_unstable_by(width, |a, b| a.0.cmp(&b.0).then_with(|| full(a).cmp(&full(b)))).1;
        let (score, time, part, node) = full(first_out);
        let score = Value::from_slice(score);
        self.keep(|own_part, store, own| key(own_part, store, own) < (&score[..], time, part, node));
    }

    /// Keeps each parent's `width` best-ranked children. Those with the same take-off count as one.
    pub fn keep_best_per_parent(&mut self, width: usize) {
        let growing = self.mode == Mode::Growing;
        self.task.for_parts(self.parts, |Part { store, .. }| {
            if store.alive.len() <= width {
                return;
            }
            let (mut alive, mut cut) = (std::mem::take(&mut store.alive), store.cut.take());
            let head = |node: u32| &store.heads[node as usize];
            for siblings in alive.chunk_by_mut(|&a, &b| head(a).parent == head(b).parent) {
                let ties = |node: u32| (store.cost(node as usize), head(node).step.time);
                siblings.sort_by(|&a, &b| head(a).rank.total_cmp(&head(b).rank).then_with(|| ties(a).cmp(&ties(b))));
                let mut kept = smallvec::SmallVec::<[(u32, u16); 8]>::new();
                for node in siblings {
                    let take_off = if growing { (head(*node).step.flight, head(*node).step.kind) } else { (*node, 0) };
                    if !kept.contains(&take_off) && kept.len() < width {
                        kept.push(take_off);
                    } else if !kept.contains(&take_off) {
                        Store::note_cut(&mut cut, store.bound(*node as usize));
                        *node = u32::MAX;
                    }
                }
            }
            alive.retain(|&node| node != u32::MAX);
            alive.sort_unstable();
            (store.alive, store.cut) = (alive, cut);
        });
    }

    fn keep(&mut self, test: impl Fn(usize, &Store, usize) -> bool + Sync) {
        self.task.for_parts(self.parts, |Part { store, parents, .. }| {
            let (mut alive, mut cut) = (std::mem::take(&mut store.alive), store.cut.take());
            alive.retain(|&node| {
                let kept = test(parents.start / super::engine::PARENTS_PER_PART, store, node as usize);
                if !kept {
                    Store::note_cut(&mut cut, store.bound(node as usize));
                }
                kept
            });
            (store.alive, store.cut) = (alive, cut);
        });
    }
}
