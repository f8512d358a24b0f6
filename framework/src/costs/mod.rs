//! What makes one schedule better than another.
//!
//! In: objectives by name, as files or as blends. Out: for each term and flight, a `Curve` by time and by place.

mod curve;
mod objective;
mod objectives;
mod sampled;
mod shift_cost;

pub use curve::Curve;
pub use objective::{Combine, CostContext, Objective};
pub use objectives::Objectives;
pub(crate) use objectives::{Ranked, Term};
pub use sampled::SlowCost;
pub(crate) use shift_cost::ShiftCost;
