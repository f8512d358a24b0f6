//! `holdshort capacity`.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use holdshort_framework::Result;
use indicatif::ProgressBar;

use super::{chosen, tell};
use crate::commands::Outcome;
use crate::commands::experiments::run::{INTERRUPTED, show};
use crate::commands::flags::limits::Threads;
use crate::library::{self, Inputs};
use crate::lists::Reading;
use crate::terminal;

/// Find the movements an hour that a layout takes with a list's mix, first come, first served and in the best order
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  holdshort capacity fitted/flights.csv --layout b --rules fitted/rules.toml --out capacity"
)]
pub struct Capacity {
    /// The flight list whose mix of aircraft and routes is drawn from
    flights: PathBuf,
    /// The holding area: a preset (see `layout list`) or a TOML file
    #[arg(long, value_name = "NAME|FILE", default_value = "a")]
    layout: String,
    /// Separations and constraints: the file that `calibrate` wrote, or a preset's minima
    #[arg(long, value_name = "NAME|FILE", default_value = "study")]
    rules: String,
    /// The mean delays to give the rate at, in seconds
    #[arg(long, value_name = "S,S", value_delimiter = ',', default_value = "240,600")]
    delay: Vec<u32>,
    /// The folder for experiment.toml, capacity.json and report.html
    #[arg(long, value_name = "FOLDER")]
    out: PathBuf,
    /// For the random traffic
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u32,
    /// Nodes for each plan; more bring the best order nearer to proven [default: 1000000, or half with several runways]
    #[arg(long, value_name = "NODES")]
    work_limit: Option<u32>,
    #[command(flatten)]
    threads: Threads,
    #[command(flatten)]
    reading: Reading,
}

impl Capacity {
    pub fn run(self) -> Result<Outcome> {
        let (interrupt, bar) = (Arc::new(AtomicBool::new(false)), ProgressBar::hidden());
        let flights = Inputs::new(&self.flights).reading(self.reading);
        let study = library::Capacity::new(flights, chosen(&self.layout, "layout"), chosen(&self.rules, "rules"));
        let study = study.delays(self.delay).seed(self.seed).work_limit(self.work_limit).interrupt(interrupt.clone());
        let findings =
            self.threads.pool()?.install(|| study.watched(&self.out, &|event| show(&event, &bar, &interrupt)));
        bar.finish_and_clear();
        if interrupt.load(Ordering::Relaxed) {
            terminal::say(INTERRUPTED);
            return Ok(Outcome::Failed);
        }
        tell(&findings?, &self.out)
    }
}
