//! The pieces of the model put together, and the answer that comes back.
//!
//! In: flights, a layout, rules and objectives. Out: a `Case`, which holds the answers of every rule and objective.
//! From here on, the input is known to be good: every flight has a way out, and no cost can overflow.

mod answer;
pub(crate) mod assumptions;
mod case;
mod constraints;
mod costing;
mod gaps;
mod groups;
mod ingredients;
mod routing;
mod stats;
mod travel;
pub(crate) mod warnings;

pub use answer::{Answer, Departure, Improvement, Move, Status, Stop};
pub(crate) use case::{Case, Fact, Past, Span};
pub(crate) use constraints::Progression;
pub(crate) use gaps::RuleGaps;
pub(crate) use groups::Groups;
pub(crate) use ingredients::{Ingredients, MOST_FLIGHTS};
pub(crate) use routing::Stance;
pub use stats::{BlockStats, Stats};
pub(crate) use travel::{ROLLING_UNTIL, Travel};
