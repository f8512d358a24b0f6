//! A stored record is believed only as far as it can be checked.

use holdshort_framework::{Entry, Flight, Problem, Status};
use serde_json::{Value, json};

use crate::experiment::record::{Record, RunStatus};
use crate::output::digest;

/// The key of a digest of all the other fields. It shows an edit, whatever program reads the folder.
const SEAL: &str = "seal";

pub fn sealed(record: &Record) -> String {
    let mut fields = json!(record);
    fields[SEAL] = digest([fields.to_string()]).into();
    format!("{fields}\n")
}

/// The record of this run, or what is wrong with the file. The first folders' records have no seal.
pub fn opened(run: usize, file: &[u8]) -> Result<Record, String> {
    let mut fields: Value = serde_json::from_slice(file).map_err(|_| "it is damaged")?;
    let seal = fields.as_object_mut().and_then(|fields| fields.shift_remove(SEAL));
    if seal.is_some_and(|seal| seal != digest([fields.to_string()])) {
        return Err("it was edited".into());
    }
    let record: Record = serde_json::from_value(fields).map_err(|_| "it is damaged")?;
    if record.labels.run != run {
        return Err(format!("it is that of run {}", record.labels.run));
    }
    contradiction(&record).map_or(Ok(record), |cause| Err(cause.into()))
}

fn contradiction(Record { status, objective, bound, improvements, .. }: &Record) -> Option<&'static str> {
    let has_schedule = matches!(status, RunStatus::Reference | RunStatus::Solved(Status::Optimal | Status::Feasible));
    let beaten_on_the_way = improvements.iter().any(|it| Some(&it.objective) < bound.as_ref());
    if has_schedule != objective.is_some() {
        Some("its status does not fit its value")
    } else if objective.is_some() && (objective < bound || beaten_on_the_way) {
        Some("its value is below its bound")
    } else {
        (*status == RunStatus::Solved(Status::Optimal) && objective != bound).then_some("it is optimal without a proof")
    }
}

/// What is wrong with a record's schedule as one of its problem, if anything.
pub fn fault_on(problem: &Problem, record: &Record) -> Option<String> {
    if problem.evaluate(&record.departures) != *record.objective.as_ref()? {
        return Some("its value is not that of its schedule".into());
    }
    let plan: Vec<Entry> = record.departures.iter().cloned().map(Entry::from).collect();
    // A held day is valid on the times at which its flights reached the area.
    let held = |flight: Flight| flight.held_for(record.holds.get(flight.id()).copied().unwrap_or(0));
    let reached = (!record.holds.is_empty())
        .then(|| problem.to_builder().map_flights(held).objectives(problem.objectives().uncapped()).build());
    let reached = reached.and_then(Result::ok);
    let faults = if record.status == RunStatus::Reference {
        Vec::new()
    } else {
        reached.as_ref().unwrap_or(problem).check(&plan).faults
    };
    faults.into_iter().next()
}
