//! The problem as users state it, and its answer.

mod answer;
mod clock;
mod closures;
mod curve;
mod flight;
mod gaps;
mod layout;
mod layout_file;
mod objective;
mod problem;
mod problem_builder;
mod rules;
mod traffic;

pub use answer::{Answer, Departure, Move, Status};
pub(crate) use clock::FURTHEST;
pub use clock::{Clock, Seconds};
pub use curve::Curve;
pub use flight::Flight;
pub(crate) use gaps::RuleGaps;
pub use layout::{Layout, Role, Spot};
pub(crate) use layout_file::LayoutFile;
pub use objective::{Combine, CostContext, Objective, Objectives};
pub(crate) use problem::Case;
pub use problem::Problem;
pub use problem_builder::ProblemBuilder;
pub(crate) use rules::RulesFile;
pub use rules::{Movement, Rules, Separation, WakeScheme};
pub use traffic::{Traffic, TrafficContext};
