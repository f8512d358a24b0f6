//! What people and programs read: tables, JSON, CSV, drawings and pages.

pub mod csv;
pub mod drawing;
mod file;
mod format;
pub mod json;
pub mod page;
pub mod plan;
pub mod text;

pub use file::{cannot_write, check_destination, emit, file_name, write_in};
pub use format::Format;
