//! From an airport's geometry to the layout of one runway end.
//!
//! `formats` reads a file into an `Airfield`. `ground` lays its taxiways out beside the runway, and finds the entrances
//! and holding points. `area` sends the traffic from the stands to the entrances, and cuts its routes into queues and
//! positions. `file` writes those down. Each imports only from those named before it.

mod airfield;
mod area;
mod file;
mod formats;
mod ground;
mod options;

use holdshort_framework::{Layout, Result, Setting};

pub use airfield::Airfield;
pub use formats::read;
pub use options::Options;

/// A layout for a person to check.
pub struct Draft {
    pub text: String,
    pub layout: Layout,
    /// What had to be guessed.
    pub warnings: Vec<String>,
}

pub fn draft(airfield: &Airfield, runway_end: &str, options: &Options) -> Result<Draft> {
    let runway = airfield.runway_from(runway_end)?;
    let ground = ground::Ground::of(airfield, &runway)?;
    let mut warnings = airfield.doubts.clone();
    let area = area::derive(&ground, options, &mut warnings)?;
    let text = file::write(airfield, &ground, &area, options, &warnings);
    let layout = Layout::from_setting(&Setting::from_toml("the draft", &text)?)?;
    Ok(Draft { text, layout, warnings })
}
