//! Which take-off orders a layout allows, as an automaton that is built on demand.
//!
//! In: a layout, and events such as "the second flight in the area takes off". Out: the next `AreaState`, or none.
//! A state is the set of least committed placements that the order so far can have left behind. So the search branches
//! on take-offs alone, never on where to park. A link that had to give up a placement says so.
//! Each area that no taxiway joins to another is a `part`, and the `product` sets their states side by side.

mod automaton;
pub(crate) mod bits;
mod covers;
mod detail;
mod event;
mod explore;
mod outline;
mod part;
mod placement;
mod product;
mod shape;
mod state;
mod table;
mod trace;

pub(crate) use automaton::Automaton;
pub(crate) use outline::{Blueprint, Outline};
pub(crate) use part::Occupant;

pub(crate) use covers::Covers;
pub(crate) use detail::Detail;
pub(crate) use event::{ClassIndex, ExitGroup, Symbol};
pub(crate) use shape::Class;
pub(crate) use state::{AreaState, Link};
pub use table::Transition;
pub(crate) use trace::Leg;
