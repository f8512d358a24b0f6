//! Does the runs that a folder lacks, in parallel, and saves each as it ends.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use holdshort_framework::{Limits, Problem, Result, Stop};
use indicatif::{ProgressBar, ProgressStyle};
use rayon::prelude::*;

use super::design::{Design, Run};
use super::folder::{FORMAT, Folder, Shard};
use super::{Record, RunStatus};
use crate::baseline::{self, Baseline};
use crate::lists::counted;
use crate::{panics, terminal};

/// Returns whether it got to the end.
pub fn run(design: &Design<'_>, shard: Shard, folder: &Folder, interrupt: &Arc<AtomicBool>) -> Result<bool> {
    design.instances.par_iter().try_for_each(|it| folder.write(&format!("instances/{}", it.path), &it.csv))?;
    let own: Vec<&Run> = design.runs.iter().filter(|run| shard.holds(run.labels.run)).collect();
    // A run that broke down is tried again, since its plugin may have been mended.
    let is_missing = |run: &&Run| folder.record(run.labels.run).is_none_or(|record| record.status == RunStatus::Error);
    let missing: Vec<&Run> = own.par_iter().copied().filter(is_missing).collect();
    if missing.len() < own.len() {
        terminal::say(format_args!("{} of {} are done already", own.len() - missing.len(), counted(own.len(), "run")));
    }

    let style =
        ProgressStyle::with_template("{wide_bar} {pos}/{len} runs, {eta} left").unwrap_or(ProgressStyle::default_bar());
    let bar = ProgressBar::new(missing.len() as u64).with_style(style);
    // One thread each, so that a run's seconds are its own.
    let limits = design.experiment.limits.clone().with_interrupt(interrupt.clone()).on_one_thread();
    let saved = missing.par_iter().with_max_len(1).try_for_each(|run| {
        if !interrupt.load(Ordering::Relaxed) {
            record_of(run, design.experiment.baseline, &limits).map_or(Ok(()), |record| folder.save(&record))?;
            bar.inc(1);
        }
        Ok(())
    });
    bar.finish_and_clear();
    saved.map(|()| !interrupt.load(Ordering::Relaxed))
}

/// `None` if the run was interrupted.
fn record_of(run: &Run<'_>, baseline: Baseline, limits: &Limits) -> Option<Record> {
    let failed = |note: String| Record {
        format: FORMAT,
        labels: run.labels.clone(),
        status: RunStatus::Error,
        objective: None,
        bound: None,
        seconds: 0.0,
        slots_missed: None,
        note,
        departures: Vec::new(),
        windows: Vec::new(),
    };
    let attempt = |problem: &Problem| -> Result<Option<Record>> {
        let Some(solver) = run.solver else {
            let reference = baseline.of(problem)?;
            let flights = reference.departures.iter().filter_map(|departure| problem.flight(&departure.id));
            return Ok(Some(Record {
                status: RunStatus::Reference,
                objective: Some(reference.objective),
                seconds: reference.seconds,
                slots_missed: Some(reference.missed),
                windows: flights.map(|flight| (flight.ready(), flight.opens(), flight.closes())).collect(),
                departures: reference.departures,
                ..failed(String::new())
            }));
        };
        let answer = solver.solve(problem, limits)?;
        Ok((answer.stopped != Some(Stop::Interrupt)).then(|| Record {
            status: RunStatus::Solved(answer.status),
            slots_missed: answer.objective.as_ref().map(|_| baseline::missed_slots(problem, &answer.departures)),
            objective: answer.objective,
            bound: answer.bound,
            seconds: answer.seconds,
            departures: answer.departures,
            ..failed(answer.stopped.map(|stop| format!("stopped by the {stop}")).unwrap_or_default())
        }))
    };
    match Result::clone(&run.case).and_then(|problem| panics::catch(|| attempt(&problem))) {
        Ok(Ok(record)) => record,
        Ok(Err(error)) => Some(failed(error.cause().to_owned())),
        Err(panic) => Some(failed(format!("panicked: {panic}"))),
    }
}
