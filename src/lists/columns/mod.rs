//! From a table to fields: which rows `--where` keeps, which column holds which field, and a field's text in a row.
//!
//! A known header makes a column a candidate. `profile` says what every column holds, whatever its header, and
//! `meanings` what follows from that: a guess, a piece of advice, or a doubt.

mod advice;
pub mod airport;
mod bad_cells;
mod fields;
mod filter;
pub mod meanings;
pub mod names;
pub mod profile;
mod value;
mod words;

pub use bad_cells::BadCells;
pub use fields::{Field, Fields};
pub use filter::select_rows;
