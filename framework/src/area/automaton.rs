//! The automaton of a whole layout, be that one area or several.

use std::sync::Arc;

use super::detail::Detail;
use super::event::Symbol;
use super::outline::Blueprint;
use super::part::{Occupant, Part};
use super::product::Product;

use super::state::{AreaState, Link};
use super::trace::{self, Leg};
use crate::limits::Run;
use crate::tuning::Caps;

/// It knows no limits: each call that may build a link is told the run that pays. A link that was under way when its
/// run stopped stays lossy, so the automaton of a stopped run is not used again.
pub(crate) struct Automaton {
    blueprint: Blueprint,
    pub caps: Caps,
    areas: Areas,
}

enum Areas {
    One(Part),
    Several(Product),
}

impl Automaton {
    pub fn new(blueprint: Blueprint, caps: Caps) -> Self {
        let areas = match &blueprint.outline.parts[..] {
            [only] => {
                Areas::One(Part::new(only.clone(), blueprint.classes.clone(), blueprint.exit_groups.clone(), caps))
            }
            _ => Areas::Several(Product::new(&blueprint, caps)),
        };
        Self { blueprint, caps, areas }
    }

    /// Whether it is the automaton of another case on the same layout too.
    pub fn fits(&self, other: &Blueprint, caps: Caps) -> bool {
        self.blueprint.classes == other.classes && self.blueprint.exit_groups == other.exit_groups && self.caps == caps
    }

    pub fn bytes(&self) -> usize {
        match &self.areas {
            Areas::One(part) => part.bytes(),
            Areas::Several(product) => product.bytes(),
        }
    }

    /// The state in which these flights stand as they say. They come by queue, and then by arrival.
    pub fn outset(&self, occupants: &[Occupant], detail: Detail) -> AreaState {
        match &self.areas {
            Areas::One(part) => part.outset(occupants, detail),
            Areas::Several(product) => product.outset(occupants, detail),
        }
    }

    #[inline(always)]
    pub fn link(&self, from: AreaState, symbol: Symbol, run: &Arc<Run>) -> Link {
        match &self.areas {
            Areas::One(part) => part.link(from, symbol, run),
            Areas::Several(product) => product.link(from, symbol, run),
        }
    }

    /// Only where a link leads, which is quicker to look up.
    #[inline(always)]
    pub fn next(&self, from: AreaState, symbol: Symbol, run: &Arc<Run>) -> Option<AreaState> {
        match &self.areas {
            Areas::One(part) => part.next(from, symbol, run),
            Areas::Several(product) => product.link(from, symbol, run).to,
        }
    }

    /// The state in which the flight of this rank has vanished, and nobody has moved. `None` if a limit was reached.
    pub fn without(&self, from: AreaState, rank: usize, run: &Run) -> Option<AreaState> {
        match &self.areas {
            Areas::One(part) => part.without(from, rank, run),
            Areas::Several(product) => product.without(from, rank, run),
        }
    }

    pub fn detail(&self, area: AreaState) -> Detail {
        match &self.areas {
            Areas::One(part) => part.detail(area),
            Areas::Several(product) => product.detail(area),
        }
    }

    /// How many placements a state stands for.
    #[inline]
    pub fn breadth(&self, area: AreaState) -> usize {
        match &self.areas {
            Areas::One(part) => part.breadth(area),
            Areas::Several(product) => product.breadth(area),
        }
    }

    /// The moves that lead from the state `start` through `symbols`.
    pub fn legs(&self, start: AreaState, symbols: &[Symbol]) -> Option<Vec<Leg>> {
        match &self.areas {
            Areas::One(part) => trace::legs(part, start, symbols, 0),
            Areas::Several(product) => product.legs(start, symbols),
        }
    }

    #[cold]
    pub(super) fn covered(&self, by: AreaState, area: AreaState, run: &Run) -> u64 {
        match &self.areas {
            Areas::One(part) => part.covered(by, area, run),
            Areas::Several(product) => product.covered(by, area, run),
        }
    }
}
