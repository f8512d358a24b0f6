//! The pieces of the model put together, and the answer that comes back.
//!
//! In: flights, a layout, rules and objectives. Out: a `Problem`, whose `Case` holds the answers of every rule and
//! objective. From here on, the input is known to be good: every flight has a way out, and no cost can overflow.

mod answer;
pub(crate) mod assumptions;
mod case;
mod constraints;
mod gaps;
mod ingredients;
#[allow(clippy::module_inception)]
mod problem;
mod routing;
mod stances;
mod traffic;
mod warnings;

pub use answer::{Answer, Departure, Improvement, Move, Status, Stop};
pub(crate) use case::Past;
pub(crate) use case::{Case, Fact, Span};
pub(crate) use constraints::Progression;
pub(crate) use ingredients::Ingredients;
pub use problem::{Problem, ProblemBuilder};
pub(crate) use stances::Stance;
pub use traffic::{Traffic, TrafficContext};
