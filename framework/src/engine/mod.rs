//! The one loop that every solver runs, and the searches that are built from it.
//!
//! In: a task and a solver's blocks. Out: a `Search`, which is advanced a little at a time and has a `Standing`.
//! `rounds` is the loop; `growth` and `rearrangement` are the two `Method`s that it can run, and `passes` plans those
//! of the first. The bound is derived from what was left out, never declared.

mod audit;
pub(crate) mod completion;
mod decomposition;
mod growth;
mod method;
mod name;
mod passes;
mod rearrangement;
mod recipe;
mod rounds;
mod scout;
mod search;
mod side_search;

pub(crate) use audit::FALSE_BOUND;
pub use decomposition::{Decomposition, Searcher};
pub(crate) use name::Name;
pub(crate) use recipe::{Chain, Recipe};
pub use search::Search;
pub use side_search::{SideSearch, Turns};
