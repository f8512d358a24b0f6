//! The JSON answer of `solve`.

use holdshort_framework::{Answer, Departure, Objectives, Operation, Problem, Unit};
use serde_json::{Value, json};

use super::plan::{Plan, in_words};
use super::start_up::StartUp;
use crate::lists::PLAN_FORMAT;

/// The fields of the contract, which `check` and `--start` read back.
pub fn answer(problem: &Problem, answer: &Answer) -> Value {
    let mut all = json!({
    "format": PLAN_FORMAT,
    "status": answer.status,
    "objectives": problem.objectives().names().collect::<Vec<_>>(),
    "objective": answer.objective,
    "bound": answer.bound,
    });
    add_assumptions(&mut all, problem);
    add_movements(&mut all, problem, &answer.departures);
    let stopped = answer.stopped.map(|stop| stop.to_string());
    all["stats"] = json!({ "seconds": answer.seconds, "work": answer.work, "stopped": stopped });
    for (key, figures) in json!(answer.stats).as_object().into_iter().flatten() {
        all["stats"][key] = figures.clone();
    }
    all
}

/// Adds `assumes`, if bounds and proofs rest on anything that could not be checked.
pub fn add_assumptions(all: &mut Value, problem: &Problem) {
    let assumptions = problem.assumptions();
    if !assumptions.is_empty() {
        all["assumes"] = assumptions.into();
    }
}

/// Adds `departures`, `arrivals` if the layout has runways, `terms` if an objective is a blend, `units` if one has any, and `at_most` for caps.
pub fn add_movements(all: &mut Value, problem: &Problem, departures: &[Departure]) {
    if problem.layout().has_runways() {
        let (mut take_offs, mut landings) = (Vec::new(), Vec::new());
        for (movement, place) in departures.iter().zip(1..) {
            let (list, mut entry) = match movement.operation {
                Operation::Departure => (&mut take_offs, json!(movement)),
                Operation::Arrival => (
                    &mut landings,
                    json!({ "id": movement.id, "landing": movement.takeoff, "runway": movement.runway }),
                ),
            };
            entry["place"] = json!(place);
            list.push(entry);
        }
        (all["departures"], all["arrivals"]) = (take_offs.into(), landings.into());
    } else {
        all["departures"] = json!(departures);
    }
    add_units(all, problem);
    let objectives = problem.objectives();
    if objectives.caps().len() > 0 {
        let values = problem.evaluate_caps(departures);
        let has_values = !all["objective"].is_null();
        let of_cap = |((capped, most), value): ((Objectives, i64), i64)| json!({ "name": capped.names().next(), "most": most, "value": has_values.then_some(value), "decimals": capped.unit(0).decimals() });
        all["at_most"] = objectives.caps().zip(values).map(of_cap).collect();
    }
    if !departures.is_empty() && !objectives.names().eq(objectives.unblended().names()) {
        let of_objective = |(objective, values): (usize, Vec<i64>)| -> Value {
            let terms = objectives.terms(objective).zip(values);
            terms.map(|((factor, name), value)| json!({ "name": name, "factor": factor, "value": value })).collect()
        };
        all["terms"] = problem.evaluate_terms(departures).into_iter().enumerate().map(of_objective).collect();
    }
}

pub fn add_units(all: &mut Value, problem: &Problem) {
    let units = Vec::from_iter((0..problem.objectives().names().count()).map(|it| problem.objectives().unit(it)));
    if units.iter().any(|unit| *unit != Unit::default()) {
        all["units"] = json!(units);
    }
}

pub fn plan(plan: &Plan) -> Value {
    let mut all = answer(&plan.problem, &plan.answer);
    let mut counts = [0; 2];
    for (departure, line) in plan.rows() {
        let (list, count) = (
            if departure.operation.is_departure() { "departures" } else { "arrivals" },
            &mut counts[departure.operation as usize],
        );
        let entry = &mut all[list][std::mem::replace(count, *count + 1)];
        entry["time"] = plan.time(departure.takeoff).into();
        entry["delay"] = line.delay.into();
        entry["held_by"] = json!(line.hold);
        entry["reason"] = in_words(&line.hold).into();
        if let Some(holding) = plan.holding().filter(|_| departure.operation.is_departure()) {
            // One without an off-block time has no taxi time either.
            let start_up = holding.start_ups.get(&departure.id).copied();
            entry["start_up"] = start_up.unwrap_or(line.flight.ready()).into();
            entry["reached"] = (line.flight.ready() + line.stand_wait().unwrap_or(0)).into();
        }
        match line.start_up {
            Some(StartUp::At { time, at_stand }) => {
                (entry["tsat"], entry["stand_wait"]) = (time.into(), at_stand.into())
            }
            Some(StartUp::Taxiing) => {
                (entry["tsat"], entry["stand_wait"], entry["taxiing"]) = (Value::Null, 0.into(), true.into())
            }
            None => {}
        }
    }
    all["fcfs"] = json!({ "objective": plan.reference.objective, "missed_slots": plan.reference.missed, "valid": plan.reference.is_valid });
    all["runway_time"] = json!(plan.runway_time());
    if let Some(seconds) = plan.stand_waiting() {
        all["stand_wait"] = seconds.into();
    }
    if let Some(changes) = &plan.changes {
        all["changes"] = json!(changes);
    }
    if let Some(diagnosis) = &plan.diagnosis {
        all["conflict"] = json!(diagnosis.conflict);
        all["soft_slots"] = answer(&diagnosis.soft, &diagnosis.answer);
    }
    if let Some(played) = &plan.played {
        all["simulation"] = played.to_json(&plan.reference);
    }
    all
}

pub fn pretty(value: &Value) -> String {
    format!("{value:#}\n")
}
