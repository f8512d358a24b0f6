//! What the commands do, as calls: read a case, plan it, check a plan. None of it prints.

mod checked;
mod inputs;
mod planner;

pub use checked::Checked;
pub use inputs::{Inputs, Loaded};
pub use planner::Planner;
