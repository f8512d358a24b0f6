//! A day as it unfolds, against a planner that does not know the future.
//!
//! In: a problem with the true times, a solver, and a `Simulation`. Out: the `Day` that happened. Only the checker's `World` and
//! `knowledge` see the true times; the `planner` gets problems that hold what is known at their moment, and no more.

mod day;
mod knowledge;
mod planner;
mod settings;
mod tower;

pub use day::{Day, Replanning};
pub use settings::Simulation;
pub use tower::Simulator;
