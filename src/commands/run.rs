//! `holdshort run`.

use std::path::{Path, PathBuf};

use holdshort_framework::Result;

use super::limits::Threads;
use super::{Outcome, print};
use crate::experiment::{self, Design, Experiment, Folder, Labels, Manifest, Shard, file_name};
use crate::lists::counted;
use crate::output::text;
use crate::report;
use crate::terminal::{self, printable};

/// Run an experiment, or finish one that was stopped, and write its report
#[derive(clap::Args)]
#[command(after_help = "Example:\n  holdshort run experiment.toml --out results/first")]
pub struct Run {
    /// The experiment's TOML file
    experiment: PathBuf,
    /// The result folder [default: results/NAME, with a number if that holds other results]
    #[arg(long, value_name = "FOLDER")]
    out: Option<PathBuf>,
    /// Do only the I-th of N shares of the runs; `merge` joins them
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Check the file and list the runs, without doing any
    #[arg(long)]
    dry_run: bool,
    #[command(flatten)]
    threads: Threads,
}

impl Run {
    pub fn run(self) -> Result<Outcome> {
        let (experiment, shard) = (Experiment::load(&self.experiment)?, self.shard.unwrap_or(Shard::WHOLE));
        self.threads.pool()?.install(|| {
            let design = Design::new(&experiment)?;
            if self.dry_run {
                return list_runs(&design, shard);
            }
            let manifest = design.manifest(shard);
            let path = self.out.clone().unwrap_or_else(|| default_folder(&self.experiment, &manifest));
            let folder = Folder::claim(&path, &manifest)?;
            if !experiment::run(&design, shard, &folder, &terminal::interrupt_flag())? {
                terminal::say("Interrupted. The finished runs are saved; the same command does the rest.");
                return Ok(Outcome::Failed);
            }
            write_report(&manifest, &folder)
        })
    }
}

pub fn write_report(manifest: &Manifest, folder: &Folder) -> Result<Outcome> {
    let results = report::write(manifest, folder)?;
    let failed: Vec<_> = results.records.iter().filter(|record| record.has_failed()).collect();
    for record in failed.iter().take(10) {
        terminal::warn(format_args!(
            "run {} (solver `{}`) failed: {}",
            record.labels.run, record.labels.solver, record.note
        ));
    }
    let path = |name: &str| printable(&folder.path().join(name).display().to_string());
    print(&format!("{}.\nResults: {}\nReport:  {}\n", results.tally(), path("results.csv"), path("report.html")))?;
    Ok(failed.is_empty().into())
}

fn default_folder(file: &Path, manifest: &Manifest) -> PathBuf {
    let mut stem = file_name(&file.file_stem().unwrap_or_default().to_string_lossy());
    if manifest.shard != Shard::WHOLE {
        stem += &format!("-shard-{}-of-{}", manifest.shard.index, manifest.shard.of);
    }
    let names = (1..1000).map(|number| if number == 1 { stem.clone() } else { format!("{stem}-{number}") });
    let mut folders = names.map(|name| Path::new("results").join(name));
    folders
        .find(|folder| Folder::objection(folder, manifest).is_none())
        .unwrap_or_else(|| Path::new("results").join(&stem))
}

fn list_runs(design: &Design, shard: Shard) -> Result<Outcome> {
    let own = design.runs.iter().map(|run| &run.labels).filter(|labels| shard.holds(labels.run));
    let rows = own.map(|Labels { run, traffic, instance, layout, rules, solver, .. }| {
        [&run.to_string(), traffic, instance, layout, rules, solver].map(String::clone).to_vec()
    });
    let rows: Vec<_> = rows.collect();
    terminal::say(format_args!("{}, the references among them; none was done", counted(rows.len(), "run")));
    print(&text::table(&[">run", "traffic", "instance", "layout", "rules", "solver"], rows))
}
