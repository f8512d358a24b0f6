//! `holdshort run`.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use holdshort_framework::Result;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::commands::flags::limits::Threads;
use crate::commands::{Outcome, print};
use crate::experiment::{Design, Folder, Manifest, Shard};
use crate::library::{Event, Experiment};
use crate::lists::counted;
use crate::output::{columns, file_name};
use crate::report::{self, Runs};
use crate::terminal::{self, printable};

pub const INTERRUPTED: &str = "Interrupted. The finished runs are saved; the same command does the rest.";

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
            let mut experiment = Experiment::load(&self.experiment)?;
            experiment.shard = self.shard.unwrap_or(Shard::WHOLE);
            if self.dry_run {
                return list_runs(&Design::new(&experiment.setup()?)?, experiment.shard);
            }
            let (interrupt, bar) = (Arc::new(AtomicBool::new(false)), ProgressBar::hidden());
            let experiment = experiment.interrupt(interrupt.clone());
            let filled = experiment.fill_first_of(&self.folders(), &|event| show(&event, &bar, &interrupt));
            bar.finish_and_clear();
            let Some((folder, manifest)) = filled? else {
                terminal::say(INTERRUPTED);
                return Ok(Outcome::Failed);
            };
            write_report(&manifest, &folder)
        })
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
}

pub fn show(event: &Event<'_>, bar: &ProgressBar, interrupt: &Arc<AtomicBool>) {
    match *event {
        Event::Notes(lines) => terminal::say_lines(lines),
        Event::Warning(warning) => terminal::warn(warning),
        Event::Start { missing, all } => {
            // Until now there was nothing to save, so a signal ended the program at once.
            crate::commands::signals::set_on_interrupt(interrupt);
            if missing < all {
                terminal::say(format_args!("{} of {} are done already", all - missing, counted(all, "run")));
            }
            let style = ProgressStyle::with_template("{wide_bar} {pos}/{len} runs, {eta} left");
            bar.set_style(style.unwrap_or(ProgressStyle::default_bar()));
            bar.set_length(missing as u64);
            bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        Event::RunEnded => bar.inc(1),
    }
}

pub fn write_report(manifest: &Manifest, folder: &Folder) -> Result<Outcome> {
    let results = Runs::read(manifest, folder);
    results.warnings().iter().for_each(terminal::warn);
    let failed: Vec<_> = results.all.iter().filter(|record| record.has_failed()).collect();
    for record in failed.iter().take(10) {
        terminal::warn(format_args!(
            "run {} (solver `{}`) failed: {}",
            record.labels.run, record.labels.solver, record.note
        ));
    }
    let path = |name: &str| printable(&folder.path().join(name).display().to_string());
    let (tally, is_done) = (results.tally(), failed.is_empty());
    report::write(manifest, results, folder)?;
    print(&format!("{tally}.\nResults: {}\nReport:  {}\n", path("results.csv"), path("report.html")))?;
    Ok(is_done.into())
}

fn list_runs(design: &Design, shard: Shard) -> Result<Outcome> {
    let own = design.runs.iter().map(|run| &run.labels).filter(|labels| shard.holds(labels.run));
    let is_used = [true, true, true, true, true, design.setup.goals.are_named, true, design.setup.has_seeds()];
    let rows = own.map(|it| {
        let (objectives, seed) =
            (it.objectives.clone().unwrap_or_default(), it.seed.map(|seed| seed.to_string()).unwrap_or_default());
        let cells =
            [&it.run.to_string(), &it.traffic, &it.instance, &it.layout, &it.rules, &objectives, &it.solver, &seed];
        cells.into_iter().zip(is_used).filter(|(_, is_used)| *is_used).map(|(cell, _)| cell.clone()).collect()
    });
    let rows: Vec<Vec<String>> = rows.collect();
    let header = [">run", "traffic", "instance", "layout", "rules", "objectives", "solver", ">seed"];
    let header: Vec<&str> =
        header.into_iter().zip(is_used).filter_map(|(name, is_used)| is_used.then_some(name)).collect();
    design.warnings.iter().for_each(terminal::warn);
    terminal::say(format_args!("{}, the references among them; none was done", counted(rows.len(), "run")));
    print(&columns::table(&header, rows))
}
