//! Whether one state of the area leaves open all that another does.

use rustc_hash::FxHashMap;

use super::automaton::Automaton;
use super::placement::Placements;
use super::state::AreaState;
use crate::limits::Run;

/// Remembers which placements of one state another state can reach as well.
#[derive(Default)]
pub(crate) struct Covers {
    known: FxHashMap<(AreaState, AreaState), u64>,
}

impl Covers {
    pub const ALL: u64 = Placements::ALL;
    const MOST_KEPT: usize = 200_000;

    pub fn bytes(&self) -> usize {
        20 * self.known.capacity()
    }

    /// Bit `i` is set if `by` covers every placement of `area` whose index is `i` modulo 64.
    /// Both states must hold the same flights.
    #[inline]
    pub fn mask(&mut self, automaton: &Automaton, run: &Run, by: AreaState, area: AreaState) -> u64 {
        if by == area {
            return Self::ALL;
        }
        if self.known.len() >= Self::MOST_KEPT {
            self.known.clear();
        }
        *self.known.entry((by, area)).or_insert_with(|| automaton.covered(by, area, run))
    }
}
