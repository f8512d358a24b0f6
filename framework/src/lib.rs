//! The model, plugin registry, search engine and checker of holdshort.
//!
//! This crate prints nothing and knows no plugin. Depend on `holdshort`, which adds the built-in plugins and presets.

mod area;
mod check;
mod error;
mod explain;
mod model;
mod registry;
pub mod search;
mod setting;

pub use area::Transition;
pub use check::{Entry, Verdict};
pub use error::{Error, Place, Result};
pub use explain::{Cause, Conflict, Hold};
pub use model::{
    Answer, Clock, Combine, CostContext, Curve, Departure, Flight, Layout, Move, Movement, Objective, Objectives,
    Problem, ProblemBuilder, Role, Rules, Seconds, Separation, Spot, Status, Traffic, TrafficContext, WakeScheme,
};
pub use registry::{Plugin, Preset, file_schema};
pub use search::limits::{Limits, Progress, Stop};
pub use search::solver::Solver;
pub use setting::{Located, Setting};

/// What [`register!`] and [`preset!`] expand to. Not part of the API.
#[doc(hidden)]
pub mod __private {
    pub use crate::registry::{Kind, schema_of};
    pub use inventory;
}
