//! A day as it unfolds, against a planner that does not know the future.
//!
//! In: a problem with the true times, a solver, a `Simulation` and a `Policy`. Out: the `Day` that happened. Only the
//! checker's `World`, `forecasts` and `knowledge` see the true times. A policy gets forecasts, and the `planner` gets
//! problems that hold what is known at their moment, and no more.

mod day;
mod errors;
mod forecasts;
mod knowledge;
mod planner;
mod policy;
mod settings;
mod simulator;
mod stands;
mod stress;
mod tower;

pub use day::{Day, Holding, Replanning, TimeChanges};
pub use errors::Errors;
pub use policy::{Forecast, Occasion, Policy, Situation};
pub use settings::Simulation;
pub use simulator::Simulator;
pub use stress::DrawnDay;
