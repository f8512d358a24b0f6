//! What users state: flights, layouts and rules, each by itself.
//!
//! In: settings, or calls of the library. Out: values that are sound on their own, such as a layout without cycles.
//! Whether they fit each other is for the next room.

mod clock;
mod closures;
mod constraint;
mod flight;
mod flight_state;
mod formula;
pub(crate) mod layout;
pub(crate) mod margin;
pub(crate) mod operation;
pub(crate) mod rules;
mod separation;

pub use clock::{Clock, Seconds};
pub(crate) use clock::{FURTHEST, PlainSeconds, in_range};
pub(crate) use closures::{Closures, StatedClosures};
pub use constraint::{Constraint, Gone, OrderLimits};
pub(crate) use constraint::{Stated, Test};
pub use flight::Flight;
pub use flight_state::FlightState;
pub use formula::Formula;
pub(crate) use formula::{Sheet, Usage, Value as FormulaValue};
pub use layout::Layout;
pub(crate) use layout::MOST_PLACES;
pub use layout::map::{Coordinates, Map, Strip};
pub use layout::spot::{Role, Spot};
pub use layout::width::WidthCode;
pub use operation::Operation;
pub use rules::Rules;
pub(crate) use separation::Rule;
pub use separation::{Movement, Separation, WakeScheme};
