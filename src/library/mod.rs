//! What the commands do, as calls: read a case, plan it, check a plan, run an experiment.

#[cfg(feature = "cli")]
mod airport;
mod checked;
mod day;
#[cfg(feature = "cli")]
mod experiment;
#[cfg(feature = "cli")]
mod front;
mod inputs;
mod planner;
#[cfg(feature = "cli")]
mod results;
mod stress;

#[cfg(feature = "cli")]
pub use airport::{Calibration, Capacity, Findings};
pub use checked::Checked;
pub(crate) use day::hindsight;
#[cfg(feature = "cli")]
pub(crate) use experiment::Event;
#[cfg(feature = "cli")]
pub use experiment::Experiment;
pub(crate) use inputs::read_time;
pub use inputs::{Inputs, Loaded, Understood};
pub use planner::Planner;
#[cfg(feature = "cli")]
pub use results::{Results, Row};
