//! The flags that say how far flights' times are off.

use std::path::PathBuf;

use holdshort_framework::{Errors, Location, Result, Setting};

#[derive(clap::Args)]
pub struct ErrorFlags {
    /// The standard deviation of the errors in ready times that are drawn from --seed
    #[arg(long, value_name = "SECONDS")]
    error: Option<f64>,
    /// In place of --error: draw from measured ones, such as the errors.toml of `calibrate`
    #[arg(long = "errors", value_name = "FILE", conflicts_with = "error")]
    pub file: Option<PathBuf>,
}

impl ErrorFlags {
    pub fn load(&self) -> Result<Option<Errors>> {
        let measured =
            |path: &PathBuf| Errors::from_setting(&Setting::text(path.to_string_lossy(), &Location::file("--errors")));
        Ok(self.file.as_ref().map(measured).transpose()?.or(self.error.map(Errors::Normal)))
    }
}
