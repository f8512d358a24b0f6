//! Reads one node out of a store's arrays.

use super::super::key::Key;
use super::{Figure, Head, Store, Totals};
use crate::ground::{FlightIndex, Kind, Label, Lanes, Tick};
use crate::task::Context;

/// One node of a store.
#[derive(Clone, Copy)]
pub(crate) struct NodeRef<'a> {
    pub(super) store: &'a Store,
    pub(super) index: usize,
}

impl<'a> NodeRef<'a> {
    #[inline(always)]
    pub fn index(self) -> u32 {
        self.index as u32
    }

    #[inline(always)]
    pub fn head(self) -> &'a Head {
        &self.store.heads[self.index]
    }

    #[inline(always)]
    pub(super) fn words(self) -> &'a [u32] {
        &self.store.words[self.head().words_start as usize..self.head().words_end as usize]
    }

    /// Grows with the flights that a growing node has parked, and with the length of a reordered node's edit.
    #[inline]
    pub fn bulk(self) -> usize {
        (self.head().words_end - self.head().words_start) as usize
    }

    #[inline(always)]
    pub fn key(self) -> Key<'a> {
        Key::new(self.words(), self.store.queues)
    }

    /// The same for children whose keys are alike.
    #[inline(always)]
    pub fn likeness_hash(self) -> u32 {
        self.store.likeness_hashes[self.index]
    }

    /// The place at which a reordered node starts to differ from its parent, and its flights from there.
    pub fn edit(self) -> (usize, impl ExactSizeIterator<Item = FlightIndex> + use<'a>) {
        let (start, flights) = self.words().split_first().unwrap_or((&0, &[]));
        (*start as usize, flights.iter().map(|&word| FlightIndex::new(word as usize)))
    }

    #[inline(always)]
    pub fn label(self, task: &'a Context) -> Label<'a> {
        Label { before: self.label_before(), gaps: task.lanes.gaps(self.head().gaps), time: self.head().step.time }
    }

    /// Empty for a reordered node.
    #[inline(always)]
    pub(super) fn label_before(self) -> &'a [Lanes] {
        let start = self.head().family as usize * self.store.vectors;
        self.store.labels.get(start..start + self.store.vectors).unwrap_or_default()
    }

    /// Nothing for a reordered node.
    #[inline]
    pub fn totals(self, task: &Context) -> Totals {
        let Head { step, family, gaps, .. } = *self.head();
        match self.store.totals.get(family as usize) {
            // Only the root has that row, and its step is no take-off.
            Some(before) if gaps != task.lanes.row_of_zeros() => Totals {
                times: before.times + i64::from(step.time),
                waits: before.waits + i64::from(step.time - task.flight(step.flight).ready),
            },
            _ => Totals::default(),
        }
    }

    #[inline]
    pub fn rank(self) -> f64 {
        self.store.ranks.get(self.index).copied().unwrap_or_default()
    }

    /// The first time at which the separations allow a take-off of this kind.
    #[inline(always)]
    pub fn free_at(self, task: &Context, kind: Kind) -> Tick {
        self.label(task).at(task.lanes.of(kind))
    }

    #[inline(always)]
    pub fn cost(self) -> &'a [i64] {
        &self.store.values[self.store.range(self.index, Figure::Cost)]
    }

    #[inline(always)]
    pub fn bound(self) -> &'a [i64] {
        &self.store.values[self.store.range(self.index, Figure::Bound)]
    }

    #[inline(always)]
    pub fn score(self) -> &'a [i64] {
        &self.store.values[self.store.range(self.index, Figure::Score)]
    }

    /// The first time at which `flight` could follow as `kind`, if nobody else had to move.
    #[inline(always)]
    pub fn earliest(self, task: &Context, flight: FlightIndex, kind: Kind) -> Tick {
        task.first_time(flight, kind, self.free_at(task, kind))
    }
}
