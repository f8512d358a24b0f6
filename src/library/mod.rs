//! What the commands do, as calls: read a case, plan it, check a plan, run an experiment.

mod checked;
mod day;
mod experiment;
mod inputs;
mod planner;
mod results;

pub use checked::Checked;
pub(crate) use day::hindsight;
pub(crate) use experiment::Event;
pub use experiment::Experiment;
pub(crate) use inputs::read_time;
pub use inputs::{Inputs, Loaded, Understood};
pub use planner::Planner;
pub use results::{Results, Row};
