//! `holdshort merge`.

use std::path::PathBuf;

use holdshort_framework::Result;

use crate::commands::Outcome;
use crate::experiment;

/// Join the folders of an experiment's shards, and write the report
#[derive(clap::Args)]
#[command(after_help = "Example:\n  holdshort merge shards/* --out results/study")]
pub struct Merge {
    /// Every shard's folder
    #[arg(required = true, value_name = "FOLDER")]
    folders: Vec<PathBuf>,
    /// The folder for the whole
    #[arg(long, value_name = "FOLDER")]
    out: PathBuf,
}

impl Merge {
    pub fn run(self) -> Result<Outcome> {
        let (manifest, folder) = experiment::merge(&self.folders, &self.out)?;
        manifest.warnings().iter().for_each(crate::terminal::warn);
        super::run::write_report(&manifest, &folder)
    }
}
