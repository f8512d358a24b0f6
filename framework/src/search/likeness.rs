//! Flights that can stand in for each other once they are in the area.
//!
//! In a long queue, it matters what kinds of flight are waiting to be overtaken, not which flights they are.
//! Nodes that differ only in that have the same future, so dominance compares them.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::task::Tables;
use crate::Combine;

impl Tables {
    /// For each flight, the first one that is like it.
    ///
    /// A flight is in the area only after its `ready` and the first take-off. If its window is open by then and its
    /// costs have no bend ahead, it differs from its like only by a constant in each summed cost.
    pub(super) fn work_out_likes(&self) -> Vec<u32> {
        let mut firsts = FxHashMap::default();
        let like_of = |(entry, flight): (&super::task::Entry, u32)| {
            let parked_from = entry.ready.max(self.first_opening[0]);
            let growth = self.combines[1..].iter().enumerate().map(|(objective, combine)| {
                let cost = self.cost(flight as usize, objective);
                let level = if *combine == Combine::Sum { 0 } else { cost.at(self.shared.horizon) };
                Some((cost.steady_slope(parked_from)?, level))
            });
            match growth.collect::<Option<SmallVec<[_; 4]>>>().filter(|_| !self.open && entry.opens <= parked_from) {
                Some(growth) => *firsts.entry((entry.class, entry.exits, entry.closes, growth)).or_insert(flight),
                None => flight,
            }
        };
        self.entries.iter().zip(0..).map(like_of).collect()
    }

    /// A key with each flight in the area replaced by its like.
    #[inline]
    fn likeness<'a>(&'a self, key: &'a [u32]) -> impl Iterator<Item = u32> + 'a {
        let (pulled, parked) = key.split_at(self.queues.len());
        pulled.iter().copied().chain(parked.iter().map(|&flight| self.likes[flight as usize]))
    }

    /// The same for keys that are alike.
    #[inline]
    pub(super) fn hash_key(&self, key: &[u32]) -> u32 {
        let mix = |hash: u64, word: u32| (hash.rotate_left(23) ^ u64::from(word)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        (self.likeness(key).fold(1, mix) >> 32) as u32
    }

    #[inline]
    pub(super) fn are_alike(&self, a: &[u32], b: &[u32]) -> bool {
        let (queues, like) = (self.queues.len(), |flight: u32| self.likes[flight as usize]);
        let mut pairs = a.iter().zip(b).enumerate();
        a.len() == b.len() && pairs.all(|(index, (&a, &b))| a == b || (index >= queues && like(a) == like(b)))
    }

    /// What makes the summed costs of nodes that are alike compare: those of the flights in the area, at one time.
    #[inline]
    pub(super) fn owed(&self, key: &[u32], objective: usize) -> i64 {
        let parked = key[self.queues.len()..].iter();
        parked.map(|&flight| self.cost(flight as usize, objective).at(self.shared.horizon)).sum()
    }
}
