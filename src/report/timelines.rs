//! What the page needs to draw any run beside FCFS.

use std::collections::{BTreeSet, HashMap};

use holdshort_framework::Departure;
use serde_json::{Value, json};

use super::runs::{Run, Runs};

/// For each case its flights, and each run's times and runways in the order of those.
pub fn of(runs: &Runs) -> Value {
    let cases = runs.all.chunk_by(|a, b| a.labels.case == b.labels.case);
    let with_reference = cases.filter(|case| case[0].is_reference()).map(|case| {
        let (reference, labels) = (&case[0], &case[0].labels);
        let flights = reference.departures.iter().zip(&reference.windows).map(|(it, (ready, opens, closes))| {
            json!([it.id, ready, opens, closes, it.takeoff, u8::from(!it.operation.is_departure())])
        });
        let movements = case.iter().flat_map(|run| &run.departures);
        let solved = case[1..].iter().filter(|run| run.has_schedule());
        json!({
            "name": format!("{}, instance {}, layout {}", labels.traffic, labels.instance, runs.setting(reference)),
            "fcfs": values(runs, reference),
            "flights": flights.collect::<Value>(),
            "lanes": movements.map(|it| it.runway.as_deref().unwrap_or_default()).collect::<BTreeSet<_>>(),
            "runs": solved.map(|run| of_run(runs, run, reference)).collect::<Value>(),
        })
    });
    with_reference.collect()
}

fn of_run(runs: &Runs, run: &Run, reference: &Run) -> Value {
    let by_id: HashMap<&str, &Departure> = run.departures.iter().map(|it| (it.id.as_str(), it)).collect();
    let own = || reference.departures.iter().filter_map(|it| by_id.get(it.id.as_str()));
    let seed = run.labels.seed.map(|seed| format!(", seed {seed}")).unwrap_or_default();
    json!({
        "solver": format!("{}{seed}", run.labels.solver),
        "summary": format!("{}: {}", run.status, values(runs, run)),
        "times": own().map(|it| it.takeoff).collect::<Value>(),
        "runways": own().filter_map(|it| it.runway.as_deref()).collect::<Value>(),
    })
}

fn values(runs: &Runs, run: &Run) -> String {
    let named = run.goal.iter().filter_map(|&measure| {
        Some(format!("{} {}", runs.measures[measure], runs.units[measure].write(run.value(measure)?)))
    });
    named.collect::<Vec<_>>().join(", ")
}
