//! Which take-off orders a layout allows, as an automaton that is built on demand.
//!
//! A state is the set of least committed placements that the order so far can have left behind. So the search
//! branches on take-offs alone, never on where to park, and a given order is checked in one step per flight.

mod automaton;
mod detail;
mod explore;
mod placement;
mod shape;
mod table;
mod trace;

pub(crate) use automaton::{AreaId, Automaton, Covers, Link, Symbol};
pub(crate) use detail::Detail;
pub(crate) use shape::{Class, Shape};
pub use table::Transition;

/// The indexes of the set bits, lowest first.
fn bits(mut mask: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (mask != 0).then(|| mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        lowest
    })
}
