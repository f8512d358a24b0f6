//! The placements that a state stands for.

use super::placement::{Allowed, Placement, Token};
use super::shape::{Profile, Shape};

/// Only so many of the least committed placements are tried as the origin of another.
const MOST_ORIGINS: usize = 32;

/// Ordered by the profile, so that the least committed come first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Profiled {
    pub profile: Profile,
    pub placement: Placement,
}

impl Profiled {
    #[inline]
    pub fn new(placement: Placement, shape: &Shape) -> Self {
        Self { profile: placement.profile(shape), placement }
    }
}

/// In order. On a large layout they are most of a search's memory, so each takes one byte for each space and no more.
#[derive(Default, PartialEq, Hash)]
pub(super) struct Placements {
    count: usize,
    spaces: Vec<Token>,
    /// Of the first few, which are tried as origins.
    profiles: Vec<Profile>,
}

impl Placements {
    pub fn only(placement: Placement, shape: &Shape) -> Self {
        let mut only = Self::default();
        only.push(&Profiled::new(placement, shape), shape);
        only
    }

    pub fn with_room_for(count: usize, shape: &Shape) -> Self {
        let (spaces, profiles) = (count * shape.spaces(), count.min(MOST_ORIGINS));
        Self { count: 0, spaces: Vec::with_capacity(spaces), profiles: Vec::with_capacity(profiles) }
    }

    pub fn push(&mut self, next: &Profiled, shape: &Shape) {
        if self.count < MOST_ORIGINS {
            self.profiles.push(next.profile);
        }
        self.spaces.extend_from_slice(next.placement.all_spaces(shape));
        self.count += 1;
    }

    pub fn shrink_to_fit(&mut self) {
        self.spaces.shrink_to_fit();
        self.profiles.shrink_to_fit();
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.count
    }

    pub fn bytes(&self) -> usize {
        self.spaces.capacity() + self.profiles.capacity() * size_of::<Profile>()
    }

    #[inline]
    pub fn spaces(&self, index: usize, shape: &Shape) -> &[Token] {
        &self.spaces[index * shape.spaces()..][..shape.spaces()]
    }

    #[inline]
    pub fn get(&self, index: usize, shape: &Shape) -> Placement {
        Placement::of_spaces(self.spaces(index, shape), shape)
    }

    /// What orders the placements, as [`Profiled`] does.
    #[inline]
    pub fn rank(&self, index: usize, shape: &Shape) -> (Profile, &[Token]) {
        let spaces = self.spaces(index, shape);
        (self.profiles.get(index).copied().unwrap_or_else(|| shape.profile(spaces)), spaces)
    }

    /// Whether moves alone turn one of the first `among` into `goal`. It tries only a few, so it may wrongly say no.
    pub fn lead_to(&self, among: usize, goal: &Profiled, shape: &Shape, allowed: &Allowed) -> bool {
        let origins = self.profiles.iter().take(among).enumerate();
        let mut likely = origins.filter(|(_, profile)| profile.may_lead_to(&goal.profile));
        shape.has_inner_moves
            && likely.any(|(origin, _)| self.get(origin, shape).leads_to(&goal.placement, shape, allowed))
    }
}
