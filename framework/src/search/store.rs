//! Nodes in flat arrays that are reused from round to round, so that making one allocates nothing.

use std::ops::Range;

use super::costs::Value;
use super::label::{self, Lanes, Tick};
use super::step::Step;
use super::task::Tables;
use crate::area::{AreaId, Detail};

#[derive(Clone, Copy, Default)]
pub(crate) struct Head {
    pub step: Step,
    /// Its parent's index in the frontier, or in the layer before.
    pub parent: u32,
    pub area: AreaId,
    pub key_start: u32,
    pub key_end: u32,
    pub hash: u32,
    pub rank: f64,
    /// The take-off times so far, summed.
    pub times: i64,
    /// The waits since `ready` so far, summed.
    pub waits: i64,
}

/// A node's key says which flights are gone: how many have left each queue, then the flights parked in the area.
///
/// A reordered node has no label, and its key is its edit: where it starts, then the flights from there.
#[derive(Default)]
pub(crate) struct Store {
    pub heads: Vec<Head>,
    pub keys: Vec<u32>,
    pub labels: Vec<Lanes>,
    /// For each node three values: its cost, its bound and its score.
    pub values: Vec<i64>,
    /// The nodes that no block has dropped, in the order in which they were made.
    pub alive: Vec<u32>,
    /// The least bound among what was left out on no sure ground.
    pub cut: Option<Value>,
    pub width: usize,
    pub blocks: usize,
}

impl Store {
    pub fn new(task: &Tables) -> Self {
        Self { width: task.combines.len(), blocks: task.shared.kinds.blocks, ..Self::default() }
    }

    /// A store that holds the node from which nobody has left.
    pub fn root(task: &Tables) -> Self {
        let mut store = Self::new(task);
        let detail = if task.shared.automaton.shape.is_large() { Detail::NARROW } else { Detail::FULL };
        store.heads.push(Head { key_end: task.queues.len() as u32, ..Head::default() });
        store.start_in(detail);
        store.keys.resize(task.queues.len(), 0);
        store.labels.extend_from_slice(&task.shared.first_label);
        store.values = task.spent.repeat(3);
        store.alive.push(0);
        store
    }

    /// Sets how closely the area is followed from the first node, from which nobody may have left.
    pub fn start_in(&mut self, detail: Detail) {
        (self.heads[0].area, self.heads[0].step.detail) = (detail.empty_area(), detail);
    }

    pub fn clear(&mut self) {
        self.heads.clear();
        self.keys.clear();
        self.labels.clear();
        self.values.clear();
        self.alive.clear();
        self.cut = None;
    }

    /// Makes this a store of one copied node.
    pub fn hold_only(&mut self, from: &Store, node: usize) {
        self.clear();
        self.push_copy(from, node);
    }

    pub fn push_copy(&mut self, from: &Store, node: usize) {
        let key_start = self.keys.len() as u32;
        self.alive.push(self.heads.len() as u32);
        self.keys.extend_from_slice(from.key(node));
        self.heads.push(Head { key_start, key_end: self.keys.len() as u32, ..from.heads[node] });
        if !from.labels.is_empty() {
            self.labels.extend_from_slice(from.label(node));
        }
        self.values.extend_from_slice(&from.values[from.slots(node, 0).start..from.slots(node, 2).end]);
    }

    pub fn bytes(&self) -> usize {
        self.heads.capacity() * size_of::<Head>()
            + self.labels.capacity() * size_of::<Lanes>()
            + self.values.capacity() * size_of::<i64>()
            + (self.keys.capacity() + self.alive.capacity()) * size_of::<u32>()
    }

    #[inline]
    pub fn key(&self, node: usize) -> &[u32] {
        &self.keys[self.heads[node].key_start as usize..self.heads[node].key_end as usize]
    }

    #[inline]
    pub fn label(&self, node: usize) -> &[Lanes] {
        &self.labels[node * self.blocks..][..self.blocks]
    }

    #[inline]
    pub fn slots(&self, node: usize, which: usize) -> Range<usize> {
        (node * 3 + which) * self.width..(node * 3 + which + 1) * self.width
    }

    #[inline]
    pub fn cost(&self, node: usize) -> &[i64] {
        &self.values[self.slots(node, 0)]
    }

    #[inline]
    pub fn bound(&self, node: usize) -> &[i64] {
        &self.values[self.slots(node, 1)]
    }

    #[inline]
    pub fn score(&self, node: usize) -> &[i64] {
        &self.values[self.slots(node, 2)]
    }

    /// Notes that something whose bound is `bound` was left out on no sure ground.
    #[inline]
    pub fn note_cut(cut: &mut Option<Value>, bound: &[i64]) {
        if cut.as_deref().is_none_or(|least| bound < least) {
            *cut = Some(Value::from_slice(bound));
        }
    }

    /// The first time at which `flight` could follow `node` as `kind`, if nobody else had to move.
    #[inline]
    pub fn earliest(&self, task: &Tables, node: usize, flight: usize, kind: u16) -> Tick {
        task.first_open(self.label(node).as_flattened()[usize::from(kind)].max(task.entries[flight].opens))
    }

    /// Adds the child that `step` makes of `node` in `from`. `parent` is what the child calls that node.
    #[inline]
    pub fn push_child(&mut self, task: &Tables, (from, node): (&Store, usize), parent: u32, step: Step, area: AreaId) {
        let (old, flight) = (&from.heads[node], step.flight as usize);
        let key_start = self.keys.len();
        step.advance_key(task, from.key(node), &mut self.keys);

        self.alive.push(self.heads.len() as u32);
        self.heads.push(Head {
            step: Step { detail: from.heads[node].step.detail, ..step },
            parent,
            area,
            key_start: key_start as u32,
            key_end: self.keys.len() as u32,
            hash: task.hash_key(&self.keys[key_start..]),
            rank: 0.0,
            times: old.times + i64::from(step.time),
            waits: old.waits + i64::from(step.time - task.entries[flight].ready),
        });

        let start = self.labels.len();
        match from.label(node) {
            // One block is the usual case, and a copy of known size needs no call.
            [block] => self.labels.push(*block),
            blocks => self.labels.extend_from_slice(blocks),
        }
        label::advance(&mut self.labels[start..], task.shared.kinds.row(step.kind), step.time);

        let (start, cost) = (self.values.len(), from.cost(node));
        self.values.reserve(3 * cost.len());
        cost.iter().for_each(|&value| self.values.push(value));
        task.add_cost(&mut self.values[start..], flight, step.time);
        (start..start + 2 * cost.len()).for_each(|slot| self.values.push(self.values[slot]));
    }
}
