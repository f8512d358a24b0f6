//! What people and programs read: tables, JSON, CSV, drawings and pages.

pub mod columns;
pub mod csv;
pub mod day;
pub mod drawing;
mod figures;
#[cfg(feature = "cli")]
mod file;
mod format;
pub mod json;
#[cfg(feature = "cli")]
mod own_files;
pub mod page;
pub mod plan;
mod start_up;
pub mod stats;
pub mod text;
pub mod toml_text;
pub mod values;

#[cfg(feature = "cli")]
pub use file::{cannot_write, check_destination, emit, file_name, is_same_file, write_in};
pub use format::Format;
#[cfg(feature = "cli")]
pub use own_files::{OwnFiles, digest};

pub fn duration(seconds: f64) -> String {
    if seconds < 1.0 { format!("{:.2} ms", seconds * 1000.0) } else { format!("{seconds:.2} s") }
}
