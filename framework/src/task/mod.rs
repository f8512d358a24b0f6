//! The flights to sequence, as the flat integer tables that the search reads.
//!
//! In: a `Ground`. Out: a `Task`, with its flights numbered, their costs and constraints, and the `Property`s that say
//! which shortcuts are sound for it. Tables never change once built: an easier task is a new one.

mod context;
mod cost;
mod details;
#[cfg(test)]
pub(crate) mod fixture;
mod label_lanes;
mod ordering;
mod roster;
mod scoring;
mod soundness;
mod stand_ins;
mod tables;
#[allow(clippy::module_inception)]
mod task;
mod terms;
pub(crate) mod value;

pub(crate) use context::Context;
pub use details::Details;
pub(crate) use label_lanes::GapRow;
pub(crate) use roster::TaskFlight;
pub(crate) use scoring::{Role, Scoring};
pub use soundness::Property;
pub(crate) use tables::Tables;
pub use task::Task;
pub use value::Term;
pub(crate) use value::{FIRST_OBJECTIVE, OVERDUE, Value};
