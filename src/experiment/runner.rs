//! Does runs in parallel, and hands each on as it ends.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, PoisonError};
use std::time::Instant;

use holdshort_framework::{
    Answer, Departure, Entry, Holding, Limits, Problem, Result, Solver, Status, Stop, Timing, Verdict,
};
use indexmap::IndexMap;
use rayon::prelude::*;
use serde_json::json;

use super::account::Account;
use super::design::{Design, Problems, Run};
use super::folder::{Folder, Shard, audit};
use super::own::Method;
use super::record::{Record, RunStatus};
use crate::baseline::{self, Baseline};
use crate::library::hindsight;
use crate::lists::{PLAN_FORMAT, counted, fuel_burnt, some_of};
use crate::output::day::Held;
use crate::panics;

/// Those of a shard that the folder lacks, each with what is wrong with its record if it has one that cannot be
/// trusted. One that broke down is tried again, since its plugin may have been mended. So are all runs with a program's own functions.
pub fn missing_runs<'a>(design: &'a Design<'a>, shard: Shard, folder: &Folder) -> Vec<(&'a Run<'a>, Option<String>)> {
    let if_missing = |run: &'a Run<'a>| match folder.inspect(run.labels.run) {
        _ if !design.setup.own.versions.is_empty() => Some((run, None)),
        Some(Ok(record)) if record.status != RunStatus::Error => Some((run, Some(fault_of(run, &record)?))),
        Some(Err(cause)) => Some((run, Some(cause))),
        _ => Some((run, None)),
    };
    design.runs.par_iter().filter(|run| shard.holds(run.labels.run)).filter_map(if_missing).collect()
}

fn fault_of(run: &Run<'_>, record: &Record) -> Option<String> {
    if json!(record.labels) != json!(run.labels) || run.solver.is_none() != (record.status == RunStatus::Reference) {
        return Some("it is that of another run".into());
    }
    let problems = run.case.as_ref().as_ref().ok()?;
    let has_own_scores = record.objective.is_none() || record.scores == scores(problems, &record.departures);
    audit::fault_on(&problems.own, record)
        .or((!has_own_scores).then(|| "its scores are not those of its schedule".into()))
}

/// Calls `keep` for each run that ends before the interrupt.
pub fn perform(
    design: &Design<'_>,
    runs: &[&Run<'_>],
    interrupt: &Arc<AtomicBool>,
    keep: impl Fn(Record) -> Result<()> + Sync,
) -> Result<()> {
    // One thread each, so that a run's seconds are its own.
    let limits = design.setup.limits.clone().with_interrupt(interrupt.clone()).on_one_thread();
    let uninterrupted = runs.par_iter().with_max_len(1).filter(|_| !interrupt.load(Ordering::Relaxed));
    uninterrupted.filter_map(|run| record_of(run, design.setup.baseline, &limits)).try_for_each(&keep)
}

/// `None` if the run was interrupted.
fn record_of(run: &Run<'_>, baseline: Baseline, limits: &Limits) -> Option<Record> {
    let attempt = |problems: &Problems| match run.solver {
        Some(Method::Engine(solver)) => solve(run, problems, solver, limits),
        Some(Method::Own(function, _)) => {
            let function = function.lock().unwrap_or_else(PoisonError::into_inner);
            let (started, order) = (Instant::now(), function(&problems.own)?);
            let seconds = started.elapsed().as_secs_f64();
            drop(function);
            Ok(timed(run, problems, &order, limits).map(|record| Record { seconds, ..record }))
        }
        None => reference(run, problems, baseline).map(Some),
    };
    match run.case.as_ref().as_ref().map_err(String::clone).and_then(|problems| panics::catch(|| attempt(problems))) {
        Ok(Ok(record)) => record,
        Ok(Err(error)) => Some(failed(run, error.cause().to_owned())),
        Err(panic) => Some(failed(run, format!("panicked: {panic}"))),
    }
}

fn reference(run: &Run<'_>, problems: &Problems, baseline: Baseline) -> Result<Record> {
    let reference = baseline.of(&problems.own)?;
    let waits_across_runways = reference.waits_across_runways(&problems.own);
    let flights = reference.departures.iter().filter_map(|departure| problems.own.flight(&departure.id));
    Ok(Record {
        account: Account::of(&problems.own, &reference.departures).map(|it| Account { waits_across_runways, ..it }),
        status: RunStatus::Reference,
        objective: Some(reference.objective),
        scores: scores(problems, &reference.departures),
        seconds: reference.seconds,
        slots_missed: Some(reference.missed),
        windows: flights.map(|flight| (flight.ready(), flight.opens(), flight.closes())).collect(),
        departures: reference.departures,
        ..failed(run, String::new())
    })
}

fn solve(run: &Run<'_>, problems: &Problems, solver: &Solver, limits: &Limits) -> Result<Option<Record>> {
    let limits = limits.clone().with_seed(run.labels.seed.unwrap_or(1));
    let Some((simulator, seed)) = run.simulation else {
        return Ok(answered(run, problems, solver.solve(&problems.own, &limits)?));
    };
    let day = simulator.clone().solver(solver.clone()).seed(seed).limits(limits.clone()).play(&problems.own)?;
    if day.holding.as_ref().is_some_and(|holding| holding.without.is_none()) {
        return Ok(None);
    }
    if problems.hindsight.get().is_none() {
        let best = hindsight(&problems.own, &limits)?;
        if best.stopped == Some(Stop::Interrupt) {
            return Ok(None);
        }
        _ = problems.hindsight.set(best.objective.filter(|_| best.status == Status::Optimal));
    }
    let note = day.broken.first().map(|first| format!("{}, first: {first}", counted(day.broken.len(), "broken rule")));
    let (hindsight, note) = (problems.hindsight.get().cloned().flatten(), note.unwrap_or_default());
    // A day that broke a constraint has no valid schedule, but it happened, and the means would flatter without it.
    let scored = problems.scoring.as_ref().unwrap_or(&problems.own);
    let happened = (!day.broken.is_empty()).then(|| named_values(scored, &day.answer.departures).collect());
    let record = answered(run, problems, day.answer);
    let record = record.map(|record| Record { hindsight, note, scores: happened.unwrap_or(record.scores), ..record });
    Ok(record.map(|record| day.holding.iter().fold(record, |record, it| with_holding(record, &problems.own, it))))
}

/// At the stand the engines are off.
fn with_holding(record: Record, listed: &Problem, holding: &Holding) -> Record {
    let fuel = |account: Account| account.fuel.and_then(|_| fuel_burnt(&holding.reached, &record.departures));
    Record {
        account: record.account.map(|account| Account { fuel: fuel(account), ..account }),
        holding: Held::of(listed, holding, &record.departures),
        holds: holding.holds.clone(),
        ..record
    }
}

/// The record of an order that a function gave, at its best timing.
fn timed(run: &Run<'_>, problems: &Problems, order: &[Entry], limits: &Limits) -> Option<Record> {
    let Verdict { faults, departures, timing, undecided, .. } = problems.own.check_within(order, limits);
    if undecided == Some(Stop::Interrupt) || timing == Timing::Stopped(Stop::Interrupt) {
        return None;
    } else if !faults.is_empty() {
        return Some(failed(run, format!("its order is not valid: {}", some_of(&faults, 3))));
    }
    let note = if matches!(timing, Timing::Best | Timing::Given) { "" } else { "its order may have a better timing" };
    Some(Record {
        status: RunStatus::Solved(Status::Feasible),
        objective: Some(problems.own.evaluate(&departures)),
        scores: scores(problems, &departures),
        account: Account::of(&problems.own, &departures),
        slots_missed: Some(baseline::missed_slots(&problems.own, &departures)),
        departures,
        ..failed(run, note.into())
    })
}

fn answered(run: &Run<'_>, problems: &Problems, answer: Answer) -> Option<Record> {
    let is_valid = answer.objective.is_some();
    (answer.stopped != Some(Stop::Interrupt)).then(|| Record {
        status: RunStatus::Solved(answer.status),
        slots_missed: (is_valid || !answer.departures.is_empty())
            .then(|| baseline::missed_slots(&problems.own, &answer.departures)),
        scores: if is_valid { scores(problems, &answer.departures) } else { IndexMap::new() },
        account: (!answer.departures.is_empty()).then(|| Account::of(&problems.own, &answer.departures)).flatten(),
        objective: answer.objective,
        improvements: answer.improvements,
        bound: answer.bound,
        seconds: answer.seconds,
        work: Some(answer.work),
        departures: answer.departures,
        ..failed(run, answer.stopped.map(|stop| format!("stopped by the {stop}")).unwrap_or_default())
    })
}

fn scores(problems: &Problems, departures: &[Departure]) -> IndexMap<String, i64> {
    let Some(scoring) = &problems.scoring else { return IndexMap::new() };
    named_values(scoring, departures)
        .filter(|(name, _)| problems.own.objectives().names().all(|own| own != name))
        .collect()
}

fn named_values(problem: &Problem, departures: &[Departure]) -> impl Iterator<Item = (String, i64)> {
    problem.objectives().names().map(str::to_owned).zip(problem.evaluate(departures))
}

fn failed(run: &Run<'_>, note: String) -> Record {
    Record {
        format: PLAN_FORMAT,
        labels: run.labels.clone(),
        status: RunStatus::Error,
        objective: None,
        scores: IndexMap::new(),
        improvements: Vec::new(),
        bound: None,
        hindsight: None,
        account: None,
        holding: None,
        holds: IndexMap::new(),
        seconds: 0.0,
        work: None,
        slots_missed: None,
        note,
        departures: Vec::new(),
        windows: Vec::new(),
    }
}
