//! The commands that work on an experiment.

pub mod generate;
pub mod merge;
pub mod run;
