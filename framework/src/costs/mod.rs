//! What makes one schedule better than another.
//!
//! In: objectives by name, as files or as blends. Out: for each term and flight, a `Curve` by time and by place.

mod context;
mod curve;
mod objective;
mod objectives;
mod sampled;
mod shift_cost;
mod term;
mod unit;

pub use context::CostContext;
pub(crate) use context::Remarks;
pub use curve::Curve;
pub use objective::{Combine, Grouping, Objective};
pub(crate) use objectives::Cap;
pub use objectives::Objectives;
pub use sampled::SlowCost;
pub(crate) use shift_cost::ShiftCost;
pub(crate) use term::{Ranked, Term};
pub use unit::Unit;
