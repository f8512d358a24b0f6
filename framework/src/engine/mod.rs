//! The one loop that every solver runs, and the searches that are built from it.
//!
//! In: a task and a solver's blocks. Out: a `Search`, which is advanced a little at a time and has a `Standing`.
//! `rounds` is the loop; `growth` and `rearrangement` are the two `Method`s that it can run. The bound is derived from
//! what was left out, never declared.

pub(crate) mod completion;
mod decomposition;
mod growth;
mod method;
mod rearrangement;
mod recipe;
mod rounds;
mod scout;
mod search;

pub use decomposition::{Decomposition, Searcher};
pub(crate) use recipe::{Chain, Recipe};
pub use search::Search;
