//! Why a plan is as it is, and why there may be none.
//!
//! In: a problem with a valid plan, or one that is proven infeasible. Out: what holds each departure, or a few flights
//! that conflict. Both only report: they change no plan.

pub(crate) mod conflict;
pub(crate) mod reasons;

pub use conflict::Conflict;
pub use reasons::{Cause, Hold};
