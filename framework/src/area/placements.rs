//! The placements that a state stands for.

use std::cell::LazyCell;
use std::cmp::Ordering;

use smallvec::SmallVec;

use super::placement::{Allowed, Placement, Token};
use super::shape::{Profile, Shape};

/// Only so many of the least committed placements are tried as the origin of another.
const MOST_ORIGINS: usize = 32;

/// A placement with its commitment. The least committed come first.
#[derive(Clone, Copy)]
pub(super) struct Ranked {
    pub commitment: u32,
    pub placement: Placement,
}

impl Ranked {
    #[inline]
    pub fn new(placement: Placement, shape: &Shape) -> Self {
        Self { commitment: shape.commitment(placement.all_spaces(shape)), placement }
    }

    #[inline]
    pub fn rank(&self, shape: &Shape) -> Rank<'_> {
        Rank { commitment: self.commitment, spaces: Spaces(self.placement.all_spaces(shape)) }
    }
}

/// What orders placements. The tokens are compared eight at a time, which is quicker than a call of `memcmp`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Rank<'a> {
    commitment: u32,
    spaces: Spaces<'a>,
}

#[derive(Clone, Copy, Eq)]
struct Spaces<'a>(&'a [Token]);

impl Ord for Spaces<'_> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        let ((own, own_rest), (others, other_rest)) = (self.0.as_chunks(), other.0.as_chunks());
        let word = |bytes: &[u8; 8]| u64::from_be_bytes(*bytes);
        own.iter().map(word).cmp(others.iter().map(word)).then_with(|| own_rest.iter().cmp(other_rest))
    }
}

impl PartialOrd for Spaces<'_> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Spaces<'_> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

/// In order. On a large layout they are most of a search's memory, so each takes one byte for each space. On a small
/// one they are few, and need no allocation.
#[derive(Default, PartialEq, Hash)]
pub(super) struct Placements {
    commitments: SmallVec<[u32; 4]>,
    spaces: SmallVec<[Token; 32]>,
    /// Of the first few, which are tried as origins. None are where no flight can move within the area.
    profiles: SmallVec<[Profile; 3]>,
}

impl Placements {
    pub fn only(placement: Placement, shape: &Shape) -> Self {
        let mut only = Self::default();
        only.push(&Ranked::new(placement, shape), shape);
        only
    }

    pub fn with_room_for(count: usize, shape: &Shape) -> Self {
        let (spaces, profiles) = (count * shape.spaces(), count.min(most_origins(shape)));
        Self {
            commitments: SmallVec::with_capacity(count),
            spaces: SmallVec::with_capacity(spaces),
            profiles: SmallVec::with_capacity(profiles),
        }
    }

    pub fn push(&mut self, next: &Ranked, shape: &Shape) {
        let spaces = next.placement.all_spaces(shape);
        if self.len() < most_origins(shape) {
            self.profiles.push(shape.profile(spaces));
        }
        self.spaces.extend_from_slice(spaces);
        self.commitments.push(next.commitment);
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
        Rank { commitment: self.commitments[index], spaces: Spaces(self.spaces(index, shape)) }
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

fn most_origins(shape: &Shape) -> usize {
    if shape.has_inner_moves { MOST_ORIGINS } else { 0 }
}
