//! What callers hold: a problem, its compiled tables, a solver, and sources of traffic.
//!
//! In: the caller's pieces. Out: answers, verdicts and explanations. Each method passes its question to an earlier room.

mod compiled;
mod problem;
mod solver;
mod solver_file;
mod traffic;

pub use compiled::Compiled;
pub use problem::{Problem, ProblemBuilder};
pub use solver::{Solver, fits, score_by_completion, searcher_of};
pub(crate) use solver_file::SolverFile;
pub use traffic::{Traffic, TrafficContext};
