//! What a problem allows, but its author most likely did not mean.

use indexmap::IndexSet;

use super::case::Case;
use crate::settings::Error;

pub(super) fn of(case: &Case) -> Vec<String> {
    let mut warnings = Vec::new();
    if case.flights.is_empty() {
        return warnings;
    }
    if case.rules.rules.is_empty() {
        warnings.push("the rules have no `[[separation]]`, so flights may take off in the same second".to_owned());
    }
    if case.layout.open && case.waiting().any(|flight| !case.flights[flight].get("holding_at").is_empty()) {
        warnings.push("the layout is open and has no positions, so `holding_at` is not read".to_owned());
    }
    let is_called_arrival =
        |cell: &str| ["a", "arr", "arrival", "landing"].iter().any(|it| cell.eq_ignore_ascii_case(it));
    if !case.layout.has_runways() && case.flights.iter().any(|flight| is_called_arrival(flight.get("movement"))) {
        warnings.push(
            "the layout has no `[runways]`, so arrivals are planned as take-offs; `--where` leaves them out".to_owned(),
        );
    }
    let comes_later = |&flight: &usize| case.now.is_some_and(|now| case.flights[flight].ready() > now);
    if let Some(flight) = case.waiting().filter(|&it| case.routing.stances[it].is_some()).find(comes_later) {
        let id = case.flights[flight].id();
        warnings.push(format!("`{id}` stands in the area but is not ready yet, so it blocks its position until then"));
    }
    for (spot, held) in case.layout.graph.node_weights().zip(case.held_at_outset()) {
        let gap =
            held.iter().enumerate().find(|&(count, &it)| case.routing.stances[it].is_some_and(|it| it.ahead > count));
        warnings.extend(gap.map(|(count, &flight)| {
            let (id, name) = (case.flights[flight].id(), &spot.name);
            format!("the list has only {count} ahead of `{id}` at `{name}`, which is fewer than its `ahead` says")
        }));
    }
    let present = &case.routing.present;
    for rule in case.rules.rules.iter().filter(|rule| present.iter().any(|&own| rule.between.involves(own, present))) {
        for (column, value) in rule.plugin.named_values() {
            let cells = case.flights.iter().map(|flight| flight.get(&column)).filter(|cell| !cell.is_empty());
            if !cells.clone().any(|cell| cell == value) {
                let nearest = Error::unknown(&column, &value, cells.collect::<IndexSet<_>>());
                let hint = nearest.remedy().filter(|hint| hint.ends_with('?')).map(|hint| format!("; {hint}"));
                let (name, hint) = (&rule.name, hint.unwrap_or_default());
                warnings.push(format!("the rule `{name}` names the {column} `{value}`, which no flight has{hint}"));
            }
        }
    }
    // Most likely a clock time without its quotes, which counts as seconds.
    for (from, to) in case.closures.iter().filter(|(_, to)| *to <= case.span.start) {
        warnings.push(format!(
            "the closure from {from} s to {to} s ends before any flight is ready; a clock time needs quotes"
        ));
    }
    warnings
}
