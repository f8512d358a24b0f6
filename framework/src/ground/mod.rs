//! What all the searches of one solve share: kinds, the gaps between them, labels, and the blueprint of the area's automaton.
//!
//! In: a `Case`. Out: a `Ground`, in the named numbers that the search counts in. It knows no costs and no limits.

#[allow(clippy::module_inception)]
mod ground;
mod indexes;
mod kinds;
pub(crate) mod label;
mod mirrors;
mod outset;

pub(crate) use ground::{Access, Exit, Ground, WayFilter};
pub use indexes::{FlightIndex, Kind};
pub(crate) use indexes::{NEVER, Tick};
pub(crate) use kinds::Kinds;
pub(crate) use label::{GapLanes, LANES, Label, Lanes};
