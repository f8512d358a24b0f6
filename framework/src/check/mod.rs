//! The checker. It shares no code with the search: it asks the rules themselves, and moves aircraft one by one.
//!
//! In: a case and a plan, which may leave moves, entrances and times open. Out: every broken rule in words, the plan
//! filled in, and its value. No schedule leaves a solver without passing here.

mod derive;
pub(crate) mod evaluation;
pub(crate) mod events;
mod leaders;
mod plan;
pub(crate) mod replay;
mod stopwatch;
pub(crate) mod verdict;
pub(crate) mod world;

pub(crate) use derive::Listed;
pub(crate) use leaders::{Leader, Leaders};
pub use plan::Entry;
pub(crate) use stopwatch::Stopwatch;
pub use verdict::{Timing, Verdict};
