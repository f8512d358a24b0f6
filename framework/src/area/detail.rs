//! How closely the automaton follows the area: the caps on its states and on the search for their links.

use crate::tuning::Caps;

/// A set of caps. Whatever a cap gives up is reported as lost, and a search that needs it starts over in more detail.
///
/// Each has an empty area of its own, and all the states that follow from that share its caps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Detail(u8);

impl Default for Detail {
    fn default() -> Self {
        Self::FULL
    }
}

impl Detail {
    /// States keep only a few placements, and are quick to build.
    pub const NARROW: Self = Self(0);
    /// Enough for most layouts.
    pub const FULL: Self = Self(1);
    /// A single state at these caps would fill any memory.
    const FINEST: Self = Self(10);

    pub fn all() -> impl Iterator<Item = Self> {
        (Self::NARROW.0..=Self::FINEST.0).map(Self)
    }

    pub fn finer(self) -> Option<Self> {
        (self < Self::FINEST).then_some(Self(self.0 + 1))
    }

    /// Its number among [`Detail::all`].
    pub fn number(self) -> u8 {
        self.0
    }

    /// How many placements a state keeps, the least committed first.
    pub fn most_placements(self, caps: &Caps) -> usize {
        self.cap(caps.narrow_placements, caps.placements)
    }

    /// How many placements are tried on the way from one placement to an event.
    pub fn most_explored(self, caps: &Caps) -> usize {
        self.cap(caps.shuffles.div_ceil(60), caps.shuffles)
    }

    /// How many orders of letting flights in are tried for one take-off.
    pub fn most_detours(self, caps: &Caps) -> usize {
        self.cap(caps.detours, caps.detours)
    }

    fn cap(self, narrow: usize, full: usize) -> usize {
        match self.0 {
            0 => narrow,
            level => full.saturating_mul(1 << (2 * (level - 1))),
        }
    }
}
