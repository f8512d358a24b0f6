//! From a file's bytes to a table of text, by what the file holds and not by its name.
//!
//! Rows stream through, so that only those which are kept take memory. A cell keeps the text that a person sees in it.

mod delimited;
mod expansion;
mod foreign;
mod header;
pub mod json;
#[cfg(feature = "parquet")]
mod parquet;
mod records;
mod row;
mod sheet;
mod sheet_marks;
pub mod source;
mod table;

pub use header::Vocabulary;
pub use row::{FORMULA_WITHOUT_VALUE, Row};
pub use source::Source;
pub use table::{Body, Table};
