//! Whether one state of the area leaves open all that another does.

use rustc_hash::FxHashMap;

use super::automaton::Automaton;
use super::state::AreaState;
use crate::limits::Run;

/// Remembers which placements of one state another state can reach as well.
#[derive(Default)]
pub(crate) struct Covers {
    known: FxHashMap<(AreaState, AreaState), u64>,
}

impl Covers {
    pub const ALL: u64 = u64::MAX;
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
        *self.known.entry((by, area)).or_insert_with(|| Self::work_out(automaton, run, by, area))
    }

    #[cold]
    fn work_out(automaton: &Automaton, run: &Run, by: AreaState, area: AreaState) -> u64 {
        let (allowed, by) = (automaton.allowed(&automaton.state(by).classes), &automaton.state(by).placements);
        let (shape, own) = (&automaton.shape, &automaton.state(area).placements);
        let mut others = (0..by.len()).map(|index| by.rank(index, shape)).peekable();
        let (mut mask, mut before) = (Self::ALL, 0);
        // Both lists are sorted alike, so one sweep finds the placements that they share.
        for index in 0..own.len() {
            if mask == 0 || (index % 256 == 15 && run.must_stop()) {
                return 0;
            }
            let bit = 1 << (index % 64);
            if mask & bit == 0 {
                continue;
            }
            let (rank, spaces) = (own.rank(index, shape), own.spaces(index, shape));
            while others.next_if(|other| *other < rank).is_some() {
                before += 1;
            }

            if others.peek() != Some(&rank) && !by.lead_to(before, spaces, shape, &allowed) {
                mask &= !bit;
            }
        }
        mask
    }
}

#[cfg(test)]
mod tests {
    use super::super::automaton::tests::{PASS, PULL, TWO_LANES, after, automaton};
    use super::*;

    #[test]
    fn an_open_choice_covers_a_settled_one_but_not_the_reverse() {
        let lanes = automaton(TWO_LANES);
        let (open, settled) = (after(&lanes, &[PULL, PULL]).unwrap(), after(&lanes, &[PULL, PULL, PASS]).unwrap());
        assert_eq!(Covers::default().mask(&lanes, &Run::unlimited(), open, settled), Covers::ALL);
        // Side by side is the less committed of the two placements, so it has bit 0.
        assert_eq!(Covers::default().mask(&lanes, &Run::unlimited(), settled, open), !1);
    }
}
