//! The states of the automaton, and the links between them.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU32, Ordering};

use super::detail::Detail;
use super::event::Classes;
use super::placement::Placements;

/// Names a state. Numbers depend on which thread came first, so nothing may be ordered by them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct AreaState(u32);

impl AreaState {
    /// The empty areas are the first states, one for each detail.
    pub fn empty(detail: Detail) -> Self {
        Self(detail.number().into())
    }

    pub(super) fn new(index: usize) -> Self {
        Self(index as u32)
    }

    #[inline(always)]
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Link {
    /// `None` if the event cannot happen.
    pub to: Option<AreaState>,
    /// In every placement the flight has a clear way, so its take-off commits nobody.
    pub is_free: bool,
    /// Letting more flights in first may give other outcomes.
    pub is_contested: bool,
    /// Some outcomes were given up.
    pub is_lossy: bool,
}

impl Link {
    /// Stands in for a link that there is no time left to build.
    pub(super) fn given_up() -> Self {
        Self { to: None, is_free: false, is_contested: false, is_lossy: true }
    }
}

pub(super) struct State {
    pub classes: Classes,
    pub placements: Placements,
    pub detail: Detail,
    /// By symbol. Then, the last rank first, to what is left if a flight vanishes.
    pub links: Box<[OnceLock<Link>]>,
    /// Where the first links lead. Keeping that in the state itself spares a walk one cache miss in each step.
    targets: [AtomicU32; 20],
}

impl State {
    const UNKNOWN: u32 = u32::MAX;
    const NOWHERE: u32 = u32::MAX - 1;

    pub fn new(classes: Classes, mut placements: Placements, detail: Detail, links: usize) -> Self {
        placements.shrink_to_fit();
        let links = (0..links).map(|_| OnceLock::new()).collect();
        let targets = [const { AtomicU32::new(Self::UNKNOWN) }; 20];
        Self { classes, placements, detail, links, targets }
    }

    /// With its entry in the table by which states are found.
    pub fn bytes(&self) -> usize {
        self.placements.bytes() + size_of_val(&*self.links) + 2 * size_of::<Self>()
    }

    /// Where a link leads, if that has been noted.
    #[inline(always)]
    pub fn known_target(&self, symbol: usize) -> Option<Option<AreaState>> {
        match self.targets.get(symbol)?.load(Ordering::Acquire) {
            Self::UNKNOWN => None,
            Self::NOWHERE => Some(None),
            number => Some(Some(AreaState(number))),
        }
    }

    pub fn note_target(&self, symbol: usize, to: Option<AreaState>) {
        if let Some(target) = self.targets.get(symbol) {
            target.store(to.map_or(Self::NOWHERE, |AreaState(number)| number), Ordering::Release);
        }
    }
}
