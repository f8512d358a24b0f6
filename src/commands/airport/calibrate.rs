//! `holdshort calibrate`.

use std::path::PathBuf;
use std::sync::Arc;

use holdshort_framework::Result;
use indicatif::ProgressBar;

use super::{chosen, tell};
use crate::commands::Outcome;
use crate::commands::experiments::run::show;
use crate::commands::flags::limits::Threads;
use crate::library::{Calibration, Inputs};
use crate::lists::Reading;

/// Fit taxi times and gaps to a log of what happened, and test them on days that they were not fitted on
#[derive(clap::Args)]
#[command(
    after_help = "The log's fields are takeoff, aobt (off-block), stand and landing, beside the usual ones.\n\nExample:\n  holdshort calibrate log.csv --column takeoff=ATD --where Runway=24L --rules icao --out fitted"
)]
pub struct Calibrate {
    /// The log: CSV, xlsx, xls, ods, JSON or Parquet; - is standard input
    log: PathBuf,
    /// The minima that the gaps are stored as a margin over: study, uk, icao, recat-eu, faa or a TOML file
    #[arg(long, value_name = "NAME|FILE", default_value = "study")]
    rules: String,
    /// Fit only on the flights that left their stands before this time; the others test the fit [default: the last third tests]
    #[arg(long, value_name = "TIME", allow_hyphen_values = true)]
    fit_until: Option<String>,
    /// The folder for flights.csv, rules.toml, layout.toml and report.html
    #[arg(long, value_name = "FOLDER")]
    out: PathBuf,
    #[command(flatten)]
    threads: Threads,
    #[command(flatten)]
    reading: Reading,
}

impl Calibrate {
    pub fn run(self) -> Result<Outcome> {
        let log = Inputs::new(&self.log).reading(self.reading);
        let calibration = Calibration::new(log, chosen(&self.rules, "rules")).fit_until(self.fit_until);
        let study = || calibration.watched(&self.out, &|event| show(&event, &ProgressBar::hidden(), &Arc::default()));
        tell(&self.threads.pool()?.install(study)?, &self.out)
    }
}
