//! `holdshort run`.

use std::path::{Path, PathBuf};

use holdshort_framework::Result;

use super::limits::Threads;
use super::{Outcome, print};
use crate::experiment::{self, Design, Experiment, Folder, Labels, Manifest, Shard, file_name};
use crate::lists::{counted, some_of};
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
        self.threads.pool()?.install(|| {
            let experiment = Experiment::load(&self.experiment)?;
            let design = Design::new(&experiment)?;
            if self.dry_run {
                return list_runs(&design, self.shard());
            }
            let manifest = design.manifest(self.shard());
            let folders = self.folders();
            for path in &folders {
                if Folder::objection(path, &manifest).is_none() {
                    return self.fill(path, &design, &manifest);
                } else if let Some(outcome) = self.go_on_as_stored(path)? {
                    return Ok(outcome);
                }
            }
            self.fill(&folders[0], &design, &manifest)
        })
    }

    fn shard(&self) -> Shard {
        self.shard.unwrap_or(Shard::WHOLE)
    }

    /// The folders to try, in order.
    fn folders(&self) -> Vec<PathBuf> {
        if let Some(out) = &self.out {
            return vec![out.clone()];
        }
        let mut stem = file_name(&self.experiment.file_stem().unwrap_or_default().to_string_lossy());
        if let Some(Shard { index, of }) = self.shard.filter(|shard| *shard != Shard::WHOLE) {
            stem += &format!("-shard-{index}-of-{of}");
        }
        let names = (1..1000).map(|number| if number == 1 { stem.clone() } else { format!("{stem}-{number}") });
        names.map(|name| Path::new("results").join(name)).collect()
    }

    /// Finishes a folder of this experiment whose presets have changed since. `None` if it is no such folder.
    fn go_on_as_stored(&self, path: &Path) -> Result<Option<Outcome>> {
        let Ok(stored) = Manifest::read(path) else { return Ok(None) };
        let mut experiment = Experiment::load(&self.experiment)?;
        let changed = experiment.adopt_stored_presets(&stored);
        let Some(design) = (!changed.is_empty()).then(|| Design::new(&experiment)).transpose()? else {
            return Ok(None);
        };
        let manifest = design.manifest(self.shard());
        if Folder::objection(path, &manifest).is_some() {
            return Ok(None);
        }
        terminal::warn(format_args!(
            "a preset has changed since `{}` was begun, so it goes on with its stored settings for {}; a new folder with `--out` takes today's",
            path.display(),
            some_of(&changed, 8)
        ));
        self.fill(path, &design, &manifest).map(Some)
    }

    fn fill(&self, path: &Path, design: &Design, manifest: &Manifest) -> Result<Outcome> {
        let folder = Folder::claim(path, manifest)?;
        if !experiment::run(design, self.shard(), &folder, &terminal::interrupt_flag())? {
            terminal::say("Interrupted. The finished runs are saved; the same command does the rest.");
            return Ok(Outcome::Failed);
        }
        write_report(manifest, &folder)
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

fn list_runs(design: &Design, shard: Shard) -> Result<Outcome> {
    let own = design.runs.iter().map(|run| &run.labels).filter(|labels| shard.holds(labels.run));
    let rows = own.map(|Labels { run, traffic, instance, layout, rules, solver, .. }| {
        [&run.to_string(), traffic, instance, layout, rules, solver].map(String::clone).to_vec()
    });
    let rows: Vec<_> = rows.collect();
    terminal::say(format_args!("{}, the references among them; none was done", counted(rows.len(), "run")));
    print(&text::table(&[">run", "traffic", "instance", "layout", "rules", "solver"], rows))
}
