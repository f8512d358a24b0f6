//! Holds all the runs of a case against each other. A schedule has passed the checker, so it wins over any claim.

use std::collections::HashMap;

use holdshort_framework::Status;

use crate::experiment::{Record, RunStatus};

/// Turns each run whose proof or bound another's schedule beats into a failed one. Returns how many those are.
pub fn refute(records: &mut [Record]) -> usize {
    let mut best: HashMap<usize, (Vec<i64>, String)> = HashMap::new();
    for record in records.iter().filter(|record| record.status != RunStatus::Reference) {
        let Some(value) = &record.objective else { continue };
        if best.get(&record.labels.case).is_none_or(|(known, _)| value < known) {
            let witness = format!("run {} (solver `{}`)", record.labels.run, record.labels.solver);
            best.insert(record.labels.case, (value.clone(), witness));
        }
    }
    let mut refuted = 0;
    for record in records {
        let Some((value, witness)) = best.get(&record.labels.case) else { continue };
        let claim = match (record.status, &record.bound) {
            (RunStatus::Solved(Status::Infeasible), _) => "that no valid schedule exists".to_owned(),
            (_, Some(bound)) if bound > value => format!("that no schedule beats {bound:?}"),
            _ => continue,
        };
        record.note = format!("a false proof: it claimed {claim}, but {witness} has a valid one of {value:?}");
        (record.status, record.objective, record.bound, record.account) = (RunStatus::Error, None, None, None);
        (record.scores, record.improvements, record.departures, record.slots_missed) = Default::default();
        refuted += 1;
    }
    refuted
}
