//! Files, flags and plugins, before anything is known about aircraft.
//!
//! In: TOML text, and the plugins and presets that are linked into the program. Out: a `Setting`, or the plugin that
//! it names. Every value keeps its location, so that any later error can point at it.

mod de;
mod error;
mod plugin;
mod preset;
mod setting;
mod text_file;

pub use de::Located;
pub use error::{Error, ErrorKind, Location, Result};
pub(crate) use plugin::Named;
pub use plugin::{Family, Plugin, schema_of};
pub use preset::Preset;
pub use setting::Setting;
