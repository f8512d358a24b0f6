//! The model, plugin registry, search engine and checker of holdshort.
//!
//! This crate prints nothing and knows no plugin. Depend on `holdshort`, which adds the built-in plugins and presets.

// The rooms, in the order of a solve. Each imports only from those before it.
mod settings;

mod model;

mod costs;

mod problem;

mod limits;

mod area;

mod ground;

mod task;

mod nodes;

mod growing;

mod reordering;

mod blocks;

mod engine;

mod check;

mod solve;

mod explain;

mod simulate;

mod late_methods;

pub use area::Transition;
pub use check::{Entry, Timing, Verdict};
pub use costs::{Combine, CostContext, Curve, Objective, Objectives, SlowCost};
pub use explain::{Cause, Conflict, Hold};
pub use limits::{Limits, Progress};
pub use model::{
    Clock, Constraint, Coordinates, Flight, Gone, Layout, Map, Movement, Operation, OrderLimits, Role, Rules, Seconds,
    Separation, Spot, Strip, WakeScheme,
};
pub use problem::{
    Answer, Departure, Improvement, Move, Problem, ProblemBuilder, Status, Stop, Traffic, TrafficContext,
};
#[doc(hidden)]
pub use settings::Location as Place;
pub use settings::{Error, Located, Location, Plugin, Preset, Result, Setting, schema_of};
pub use simulate::{Day, Replanning, Simulation, Simulator};
pub use solve::Solver;

/// The search engine, and what its blocks are written against.
///
/// One loop owns the frontier and the incumbent. In each round a [`Neighbourhood`](search::Neighbourhood) makes
/// children, a [`Local`](search::Local) evaluator ranks them, [`Global`](search::Global) evaluators score them, and
/// [`Pruning`](search::Pruning) blocks pick the next frontier, or an [`Acceptance`](search::Acceptance) rule
/// does. A [`Decomposition`](search::Decomposition) runs that
/// loop on easier tasks.
pub mod search {
    pub use crate::blocks::{
        Acceptance, Course, Expansion, Global, Local, Mode, Neighbourhood, Nodes, Proposal, Pruning, Rating, Relocation,
    };
    pub use crate::engine::{Decomposition, Search, Searcher};
    pub use crate::growing::TakeOffs;
    pub use crate::limits::{Errand, Random};
    pub use crate::nodes::{Bound, Node, Schedule, Standing};
    pub use crate::reordering::Order;
    pub use crate::task::{Property, Task};
}

/// The JSON Schema of a `layout`, `rules` or `solver` file, or of a separation's `between`. It refers to plugins as `#/$defs/FAMILY`.
pub fn file_schema(file: &str) -> Option<serde_json::Value> {
    match file {
        "layout" => Some(schema_of::<model::layout_file::LayoutFile>()),
        "rules" => Some(schema_of::<model::rules::RulesFile>()),
        "solver" => Some(schema_of::<solve::solver_file::SolverFile>()),
        "between" => Some(schema_of::<model::operation::Between>()),
        _ => None,
    }
}

/// What [`register!`] and [`preset!`] expand to. Not part of the API.
#[doc(hidden)]
pub mod __private {
    pub use crate::settings::{Family, Family as Kind, schema_of};
    pub use inventory;
}
