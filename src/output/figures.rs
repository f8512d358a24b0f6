//! What a planner looks for first: waits in minutes, take-offs by the hour, and what they rest on.

use std::collections::{BTreeMap, BTreeSet};

use holdshort_framework::Seconds;
use serde_json::{Value, json};

use super::plan::Plan;

const HOUR: Seconds = 3600;

/// Of the take-offs that are still to come; `None` if there are none.
pub fn of(plan: &Plan) -> Option<Value> {
    let planned = plan.rows().filter(|(it, line)| it.operation.is_departure() && line.flight.departed().is_none());
    let (mut waits, mut taxiing, mut hours) = (Vec::new(), Vec::new(), BTreeSet::new());
    let mut counts = BTreeMap::<_, BTreeMap<Seconds, usize>>::new();
    for (departure, line) in planned {
        let in_the_area = line.delay - line.stand_wait().filter(|_| plan.holding().is_some()).unwrap_or(0);
        let taxi = plan.problem.taxi_of(&departure.id, &departure.entrance).unwrap_or(0).min(in_the_area);
        waits.push(in_the_area - taxi);
        taxiing.push(taxi);
        let hour = departure.takeoff.div_euclid(HOUR) * HOUR;
        hours.insert(hour);
        *counts.entry(&departure.runway).or_default().entry(hour).or_default() += 1;
    }
    let minutes = |seconds: f64| format!("{:.1} min", seconds / 60.0);
    let mean = |all: &[Seconds]| minutes(all.iter().sum::<Seconds>() as f64 / all.len() as f64);
    let by_hour =
        |own: &BTreeMap<_, _>| hours.iter().map(|hour| own.get(hour).copied().unwrap_or(0)).collect::<Value>();
    Some(json!({
        "times": [
            ["mean wait", mean(&waits)],
            ["greatest wait", minutes(*waits.iter().max()? as f64)],
            ["mean unimpeded taxiing", mean(&taxiing)],
        ],
        "hours": hours.iter().map(|&hour| plan.time(hour)).collect::<Value>(),
        "takeoffs": counts.iter().map(|(runway, own)| json!([runway, by_hour(own)])).collect::<Value>(),
        "assumed": assumed(plan),
    }))
}

fn assumed(plan: &Plan) -> Vec<&'static str> {
    let coming = match plan.holding().is_some() {
        true => {
            "A flight that is held reaches the holding area so much later. Its wait at the stand is not counted here."
        }
        false => {
            "Each flight reaches the holding area at its ready time. Taxiing from the stand to there is not counted."
        }
    };
    let moves = match plan.problem.layout().has_travel() {
        true => "Every aircraft takes the layout's travel time through each place, and starts and stops at once.",
        false => "Moves take no time; only the layout's taxi times count.",
    };
    vec![
        moves,
        coming,
        "Take-offs follow each other as closely as the rules allow. Real gaps are mostly longer.",
        "Nobody crosses a runway, is de-iced, or meets other traffic on the taxiways.",
    ]
}
