//! The thresholds that steer the engine itself. Those of a plugin are its own settings.
//!
//! In: tables of a solver's file. Out: plain numbers. None can make an answer false: what a threshold leaves out is
//! reported as lost.

mod engine;
mod passes;

pub(crate) use engine::{Caps, Tuning};
pub use passes::Passes;
