//! A solver, and one solve from start to checked answer.
//!
//! In: a solver's file, a problem and limits. Out: an `Answer` with names, entrances and moves. If the search and the
//! checker disagree, the result is an error, never a plan.

mod conclusion;
mod departures;
pub(crate) mod reference;
mod run;
mod solver;
pub(crate) mod solver_file;
pub(crate) mod timing;

pub(crate) use run::follow;
pub use solver::Solver;
