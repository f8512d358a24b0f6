//! The placements that a state stands for.

use std::cell::LazyCell;
use std::cmp::Ordering;

use rustc_hash::{FxBuildHasher, FxHashSet};
use smallvec::SmallVec;

use super::super::shape::{Profile, Shape};
use super::{Allowed, Placement, Token};

/// Only so many of the least committed placements are tried as the origin of another.
const MOST_ORIGINS: usize = 32;
/// So few outcomes are sorted sooner than they are hashed.
const FEW_OUTCOMES: usize = 32;

/// What orders placements: the least committed come first, and then their tokens decide.
#[derive(Clone, Copy, Eq)]
pub(in super::super) struct Rank<'a> {
    /// The commitment and the first tokens, which on a small layout are all.
    first: u128,
    rest: &'a [Token],
}

impl<'a> Rank<'a> {
    #[inline]
    fn new(commitment: u32, spaces: &'a [Token]) -> Self {
        let (first, rest) = spaces.split_at(spaces.len().min(12));
        let tokens = first.iter().fold(0, |tokens, &token| tokens << 8 | u128::from(token));
        Self { first: u128::from(commitment) << 96 | tokens, rest }
    }

    fn commitment(self) -> u32 {
        (self.first >> 96) as u32
    }
}

impl Ord for Rank<'_> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        self.first
            .cmp(&other.first)
            .then_with(|| if self.rest.is_empty() { Ordering::Equal } else { self.rest.cmp(other.rest) })
    }
}

impl PartialOrd for Rank<'_> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Rank<'_> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

/// In order. On a large layout they are most of a search's memory, so each takes one byte for each space. On a small
/// one they are few, and need no allocation.
#[derive(Default, PartialEq, Hash)]
pub(in super::super) struct Placements {
    commitments: SmallVec<[u32; 4]>,
    spaces: SmallVec<[Token; 32]>,
    /// Of the first few, which are tried as origins. None are where no flight can move within the area.
    profiles: SmallVec<[Profile; 3]>,
}

impl Placements {
    /// As a mask.
    pub const ALL: u64 = u64::MAX;

    /// Bit `i` is set if `by` leads to each of these whose index is `i` modulo 64.
    pub fn covered(&self, by: &Self, shape: &Shape, allowed: &Allowed, must_stop: impl Fn() -> bool) -> u64 {
        let mut others = (0..by.len()).map(|index| by.rank(index, shape)).peekable();
        let (mut mask, mut before) = (Self::ALL, 0);
        // Both lists are sorted alike, so one sweep finds the placements that they share.
        for index in 0..self.len() {
            if mask == 0 || (index % 256 == 15 && must_stop()) {
                return 0;
            }
            let bit = 1 << (index % 64);
            if mask & bit == 0 {
                continue;
            }
            let (rank, spaces) = (self.rank(index, shape), self.spaces(index, shape));
            while others.next_if(|other| *other < rank).is_some() {
                before += 1;
            }
            if others.peek() != Some(&rank) && !by.lead_to(before, spaces, shape, allowed) {
                mask &= !bit;
            }
        }
        mask
    }

    pub fn only(placement: &Placement, shape: &Shape) -> Self {
        let (mut only, spaces) = (Self::default(), placement.all_spaces(shape));
        only.push(spaces, shape.commitment(spaces), shape.has_inner_moves.then(|| shape.profile(spaces)));
        only
    }

    /// Up to `most` of the outcomes that no other leads to, and whether those are all. `must_stop` is told how many it has seen.
    pub fn least_committed(
        outcomes: &[Placement],
        shape: &Shape,
        allowed: &Allowed,
        most: usize,
        must_stop: impl Fn(usize) -> bool,
    ) -> (Self, bool) {
        let sorted = in_order(outcomes, shape);
        let mut kept = Self::with_room_for(sorted.len().min(most), shape);
        let mut origins = SmallVec::<[&Placement; MOST_ORIGINS]>::new();
        for (&(rank, outcome), count) in sorted.iter().zip(1..) {
            if kept.len() == most || must_stop(count) {
                return (kept, false);
            }
            let spaces = outcome.all_spaces(shape);
            let profile = shape.has_inner_moves.then(|| shape.profile(spaces));
            let follows = |profile: Profile| {
                let mut likely = kept.profiles.iter().zip(&origins).filter(|(origin, _)| origin.may_lead_to(&profile));
                likely.any(|(_, origin)| origin.leads_to(outcome, shape, allowed))
            };
            if !profile.is_some_and(follows) {
                let as_origin = profile.filter(|_| origins.len() < MOST_ORIGINS);
                origins.extend(as_origin.map(|_| outcome));
                kept.push(spaces, rank.commitment(), as_origin);
            }
        }
        (kept, true)
    }

    fn with_room_for(count: usize, shape: &Shape) -> Self {
        let origins = if shape.has_inner_moves { count.min(MOST_ORIGINS) } else { 0 };
        Self {
            commitments: SmallVec::with_capacity(count),
            spaces: SmallVec::with_capacity(count * shape.spaces()),
            profiles: SmallVec::with_capacity(origins),
        }
    }

    #[inline]
    fn push(&mut self, spaces: &[Token], commitment: u32, as_origin: Option<Profile>) {
        if let Some(profile) = as_origin {
            self.profiles.push(profile);
        }
        self.spaces.extend_from_slice(spaces);
        self.commitments.push(commitment);
    }

    pub fn shrink_to_fit(&mut self) {
        self.commitments.shrink_to_fit();
        self.spaces.shrink_to_fit();
        self.profiles.shrink_to_fit();
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.commitments.len()
    }

    pub fn bytes(&self) -> usize {
        self.spaces.capacity()
            + self.commitments.capacity() * size_of::<u32>()
            + self.profiles.capacity() * size_of::<Profile>()
    }

    #[inline]
    pub fn spaces(&self, index: usize, shape: &Shape) -> &[Token] {
        &self.spaces[index * shape.spaces()..][..shape.spaces()]
    }

    #[inline]
    pub fn get(&self, index: usize, shape: &Shape) -> Placement {
        Placement::of_spaces(self.spaces(index, shape), shape)
    }

    #[inline]
    pub fn rank(&self, index: usize, shape: &Shape) -> Rank<'_> {
        Rank::new(self.commitments[index], self.spaces(index, shape))
    }

    /// Whether moves alone turn one of the first `among` into `goal`. It tries only a few, so it may wrongly say no.
    pub fn lead_to(&self, among: usize, goal: &[Token], shape: &Shape, allowed: &Allowed) -> bool {
        let origins = &self.profiles[..among.min(self.profiles.len())];
        if origins.is_empty() {
            return false;
        }
        let (profile, whole) = (shape.profile(goal), LazyCell::new(|| Placement::of_spaces(goal, shape)));
        let mut likely = origins.iter().enumerate().filter(|(_, origin)| origin.may_lead_to(&profile));
        likely.any(|(origin, _)| self.get(origin, shape).leads_to(&whole, shape, allowed))
    }
}

/// Each of the outcomes once, by rank. Placements are large, so only references to them are sorted.
fn in_order<'a>(outcomes: &'a [Placement], shape: &Shape) -> SmallVec<[(Rank<'a>, &'a Placement); 16]> {
    let mut seen =
        (outcomes.len() > FEW_OUTCOMES).then(|| FxHashSet::with_capacity_and_hasher(outcomes.len(), FxBuildHasher));
    let mut sorted = SmallVec::with_capacity(outcomes.len());
    for outcome in outcomes {
        let spaces = outcome.all_spaces(shape);
        if seen.as_mut().is_none_or(|seen| seen.insert(spaces)) {
            sorted.push((Rank::new(shape.commitment(spaces), spaces), outcome));
        }
    }
    sorted.sort_unstable_by_key(|&(rank, _)| rank);
    sorted.dedup_by_key(|&mut (rank, _)| rank);
    sorted
}
