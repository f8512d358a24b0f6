//! From a table to fields: which rows `--where` keeps, which column holds which field, and a field's text in a row.
//!
//! A header only makes a column a candidate. Its cells decide between candidates, and each choice is recorded.

mod bad_cells;
mod fields;
mod filter;
pub mod names;
mod value;

pub use bad_cells::BadCells;
pub use fields::{Field, Fields};
pub use filter::select_rows;
