//! The one reader of flight lists, in the forms that people have them.
//!
//! It keeps three rules. Every guess is shown. A guess is held against the content and the other columns, and doubt
//! gives a warning or a refusal. Nothing is dropped or made up in silence.
//!
//! `times` and `aircraft` read single cells. `formats` turns bytes into a table, `columns` finds the fields in it, and
//! `flights` makes the flights. Each imports only from those named before it.

mod aircraft;
mod columns;
mod days;
#[cfg(feature = "cli")]
mod files;
mod flights;
mod formats;
#[cfg(feature = "cli")]
mod growth;
mod notes;
mod number;
mod plan;
mod reading;
mod saved;
mod text;
mod times;

pub use aircraft::{CO2_OF_FUEL, column_of_types, fuel_burnt, wake_of_type};
pub use days::Days;
#[cfg(feature = "cli")]
pub use files::{Given, Keys};
pub use flights::{CLOCK_COLUMN, List, Logged, Needs, OF_RUNWAYS, as_understood, log_needs, read, read_bytes};
pub use plan::{PLAN_FORMAT, decode, read_plan, read_plan_bytes, read_text};
pub use reading::{Reading, Unwanted};
pub use text::{counted, some_of};
pub use times::DAY;
