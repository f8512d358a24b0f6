//! Why a plan is as it is, and why there may be none.

mod conflict;
mod reasons;

pub use conflict::Conflict;
pub use reasons::{Cause, Hold};
