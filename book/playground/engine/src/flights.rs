//! What the reader makes of a list, and random lists.

use std::path::Path;

use holdshort::playground::{flights_as_csv, load_noting};
use holdshort::{Location, Plugin, Result, Setting, Traffic, TrafficContext};
use serde_json::{Value, json};

use crate::case::Case;
use crate::mistake;

/// The mistake in each part, and the reader's guesses and doubts.
pub fn check(case: &Case, list: Vec<u8>) -> Value {
    let parts = [
        ("layout", &case.layout, case.layout().err()),
        ("rules", &case.rules, case.rules().err()),
        ("objective", &case.objective, case.objectives().err()),
        ("solver", &case.solver, case.solver().err()),
        ("limit", &case.limit, case.limits().err()),
    ];
    // The list is read for the columns that the first three need.
    let can_read = parts[..3].iter().all(|(.., error)| error.is_none());
    let (mut notes, mut understood) = (Vec::new(), None);
    let problem = can_read.then(|| {
        let inputs = case.inputs(list)?;
        understood = inputs.clone().understand().ok().map(|it| it.csv);
        load_noting(inputs, &mut notes)
    });
    let of_list = ("flights", &String::new(), problem.as_ref().and_then(|it| it.as_ref().err().cloned()));
    let mistakes = parts.into_iter().chain([of_list]);
    let mistakes = mistakes.filter_map(|(part, text, error)| Some((part, mistake::in_part(part, text, &error?))));
    let flights = problem.and_then(Result::ok).map(|it| it.flights().len());
    json!({ "mistakes": mistakes.collect::<Value>(), "notes": notes, "flights": flights, "understood": understood })
}

/// As CSV, with the wake categories of the case's rules. `settings` are those of a traffic source.
pub fn generate(case: &Case, settings: &Value) -> Result<String> {
    let traffic = Plugin::build::<dyn Traffic>(&Setting::from_json(settings, &Location::file("random flights")))?;
    let rules = case.rules()?;
    let context = TrafficContext::new(Path::new(""), &rules, &[]);
    traffic.instances(&context)?;
    Ok(flights_as_csv(&traffic.flights(0, &context)?))
}
