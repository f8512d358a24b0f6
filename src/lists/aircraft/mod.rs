//! From a cell that names an aircraft or its wake category to the category in the scheme of the rules.
//!
//! A type that the tables do not know, or a family whose members differ in the scheme, gives no category.

mod fuel;
mod idle_flows;
mod names;
mod types;
mod wake;
mod widths;

pub use fuel::{CO2_OF_FUEL, column_of_types, fuel_burnt};
pub use names::types_of;
pub use wake::{WakeReader, wake_of_type};
pub use widths::width_code;
