//! A problem as the flat integer tables that the search reads.
//!
//! In: a `Case`. Out: a `Task`, with its flights numbered, their kinds, gaps and costs, and the `Property`s that say
//! which shortcuts are sound for it. Tables never change once built: an easier task is a new one.

mod cost;
#[cfg(test)]
pub(crate) mod fixture;
mod ground;
mod indexes;
mod kinds;
pub(crate) mod label;
mod roster;
mod soundness;
mod stand_ins;
mod tables;
mod task;
pub(crate) mod value;

pub(crate) use ground::Exit;
pub(crate) use indexes::{FlightIndex, Kind, NEVER, Tick};
pub(crate) use label::{LANES, Lanes};
pub(crate) use roster::TaskFlight;
pub use soundness::Property;
pub(crate) use tables::Tables;
pub use task::Task;
pub(crate) use value::{FIRST_OBJECTIVE, OVERDUE, Scoring, Value};
