//! Pieces of TOML, for files that are written with comments between them.

use holdshort_framework::{Error, Result};
use serde_json::Value;

/// In quotes where it needs them.
pub fn key(name: &str) -> String {
    let is_bare = !name.is_empty() && name.chars().all(|c| c.is_ascii_alphanumeric() || "-_".contains(c));
    // A string of JSON is one of TOML too, and stays on its line.
    if is_bare { name.into() } else { Value::from(name).to_string().replace('\x7f', "\\u007f") }
}

pub fn value(value: &Value) -> Result<String> {
    toml::Value::try_from(value).map(|value| value.to_string()).map_err(cannot_write)
}

/// A whole file.
pub fn file(table: &Value) -> Result<String> {
    toml::to_string(table).map_err(cannot_write)
}

fn cannot_write(error: toml::ser::Error) -> Error {
    Error::new(format!("a setting cannot be written as TOML: {error}"))
}
