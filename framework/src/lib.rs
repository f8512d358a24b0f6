//! The model, plugin registry, search engine and checker of holdshort.
//!
//! This crate prints nothing and knows no plugin. Depend on `holdshort`, which adds the built-in plugins and presets.

// The rooms, in the order of a solve. Each imports only from those before it.
mod settings;

mod model;

mod costs;

mod problem;

mod limits;

mod check;

mod export;

mod tuning;

mod area;

mod ground;

mod task;

mod taxiing;

mod nodes;

mod growing;

mod reordering;

mod blocks;

mod engine;

mod solve;

mod explain;

mod library;

mod simulate;

mod compat;

pub use area::Transition;
pub use check::{Entry, Timing, Verdict};
#[doc(hidden)]
pub use compat::Place;
pub use costs::{Combine, CostContext, Curve, Grouping, Objective, Objectives, SlowCost, Unit};
pub use explain::{Cause, Conflict, Hold};
pub use export::IntegerProgram;
pub use library::{Compiled, Problem, ProblemBuilder, Solver, Traffic, TrafficContext};
pub use limits::{Limits, PassReport, Progress};
pub use model::{
    Clock, Constraint, Coordinates, Flight, FlightState, Formula, Gone, Layout, Map, Movement, Operation, OrderLimits,
    Role, Rules, Seconds, Separation, Spot, Strip, WakeScheme, WidthCode,
};
pub use problem::{Answer, BlockStats, Departure, Improvement, Move, Stats, Status, Stop};
pub use settings::{Error, ErrorKind, Located, Location, Plugin, Preset, Result, Setting, schema_of};
pub use simulate::{
    Day, DrawnDay, Errors, Forecast, Holding, Occasion, Policy, Replanning, Simulation, Simulator, Situation,
    TimeChanges,
};

/// The search engine, and what its blocks are written against.
///
/// One loop owns the frontier and the incumbent. In each round a [`Neighbourhood`](search::Neighbourhood) makes
/// children, a [`Local`](search::Local) evaluator ranks them, [`Global`](search::Global) evaluators score them, and
/// [`Pruning`](search::Pruning) blocks pick the next frontier, or an [`Acceptance`](search::Acceptance) rule
/// does. A [`Decomposition`](search::Decomposition) runs that loop on easier tasks, and a
/// [`SideSearch`](search::SideSearch) works beside it.
pub mod search {
    pub use crate::blocks::{
        Acceptance, Course, Expansion, Global, Local, Mode, Neighbourhood, Nodes, Proposal, Pruning, Rating, Relocation,
    };
    #[doc(hidden)]
    pub use crate::compat::Errand;
    pub use crate::engine::{Decomposition, Search, Searcher, SideSearch, Turns};
    pub use crate::ground::FlightIndex;
    pub use crate::growing::TakeOffs;
    pub use crate::limits::Random;
    pub use crate::nodes::{Bound, Node, Schedule, Standing};
    pub use crate::reordering::Order;
    pub use crate::reordering::subproblems::{follow, follow_order, freeing, join, near};
    pub use crate::task::{Property, Task, Term};

    /// What the fastest built-in blocks need, and few others will.
    pub mod advanced {
        pub use crate::ground::Kind;
        pub use crate::library::{fits, score_by_completion, searcher_of};
        pub use crate::limits::Errand;
        pub use crate::task::Details;
        pub use crate::tuning::Passes;
    }
}

/// The JSON Schema of a `layout`, `rules` or `solver` file, or of a separation's `between` or `margin`. It refers to plugins as `#/$defs/FAMILY`.
pub fn file_schema(file: &str) -> Option<serde_json::Value> {
    match file {
        "layout" => Some(schema_of::<model::layout::file::LayoutFile>()),
        "rules" => Some(schema_of::<model::rules::RulesFile>()),
        "solver" => Some(schema_of::<library::SolverFile>()),
        "between" => Some(schema_of::<model::operation::Between>()),
        "margin" => Some(schema_of::<model::margin::Margin>()),
        _ => None,
    }
}

/// What [`register!`] and [`preset!`] expand to. Not part of the API.
#[doc(hidden)]
pub mod __private {
    pub use crate::settings::{Family, Family as Kind, schema_of};
    pub use inventory;
}
