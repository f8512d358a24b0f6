//! What a problem allows, but its author most likely did not mean.

use petgraph::graph::NodeIndex;

use super::case::Case;
use super::routing::Choice;
use crate::model::margin::LOGGED_WAKE;
use crate::model::{Flight, Operation};

pub(crate) fn of(case: &Case) -> Vec<String> {
    let mut warnings = Vec::new();
    if case.flights.is_empty() {
        return warnings;
    }
    warnings.extend(case.remarks.iter().cloned().collect::<indexmap::IndexSet<_>>());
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
            "the layout has no `[runways]`, so arrivals are planned as take-offs; leave them out of the list"
                .to_owned(),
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
    warnings.extend(of_guessed_ways(case));
    let present = &case.routing.present;
    for rule in case.rules.rules.iter().filter(|rule| present.iter().any(|&own| rule.between.involves(own, present))) {
        let named = rule.plugin.named_values();
        for (column, value) in &named {
            let mut cells = case.flights.iter().map(|flight| flight.get(column)).filter(|cell| !cell.is_empty());
            if !cells.clone().any(|cell| cell == value) {
                let is_meant = |cell: &&str| is_slip_for(value, cell) && !named.iter().any(|(_, other)| other == cell);
                let hint = cells.find(is_meant).map(|cell| format!("; did you mean `{cell}`?"));
                let (name, hint) = (&rule.name, hint.unwrap_or_default());
                warnings.push(format!("the rule `{name}` names the {column} `{value}`, which no flight has{hint}"));
            }
        }
    }
    for rule in case.rules.rules.iter().filter(|rule| !rule.between.involves(Operation::Arrival, &Operation::ALL)) {
        // A table of wake categories for departures names those of the arrivals too.
        let named = rule.plugin.named_values();
        let is_named = |&flight: &usize| {
            named.iter().any(|(column, value)| column != "wake" && case.flights[flight].get(column) == value)
        };
        let mut flights = (0..case.flights.len()).filter(is_named).peekable();
        if flights.peek().is_some() && flights.all(|flight| case.lands(flight)) {
            warnings.push(format!(
"the rule `{}` binds departures, but only arrivals have its values; add `between = {{ leader = \"arrival\", follower = \"arrival\" }}`",
rule.name
));
        }
    }
    for (rule, gaps) in case.rules.rules.iter().zip(&case.gaps).filter(|_| case.flights.len() > 1) {
        let is_idle = gaps.longest() == 0 && present.iter().any(|&own| rule.between.involves(own, present));
        if let Some(formula) = rule.formulas().next().filter(|_| is_idle) {
            let (name, text) = (&rule.name, formula.text());
            warnings
                .push(format!("the rule `{name}` asks for no gap between any two of these flights: check `{text}`"));
        }
    }
    let is_foreign = |wake: &&str| case.rules.wake_scheme().is_some_and(|scheme| !scheme.categories().contains(wake));
    let foreign = case.rules.rules.iter().flat_map(|rule| &rule.margin).flat_map(|it| it.categories()).find(is_foreign);
    let lacks_logged_wake = case.flights.iter().any(|flight| flight.get(LOGGED_WAKE).is_empty());
    warnings.extend(foreign.filter(|_| lacks_logged_wake).map(|wake| {
        format!(
            "a margin names `{wake}`, which is no category of the wake scheme, so its `usual` holds for those pairs; the column `{LOGGED_WAKE}` of `calibrate` keeps their own"
        )
    }));
    let of_layout = case.layout.graph.node_weights().flat_map(|spot| &spot.conditions);
    let formulas = case.rules.rules.iter().flat_map(|rule| rule.formulas()).chain(of_layout);
    warnings.extend(formulas.flat_map(|it| it.doubts(&case.flights)).collect::<indexmap::IndexSet<_>>());
    for (term, groups) in case.objectives.all_terms().zip(&case.groups) {
        let (Some(groups), name) = (groups, &term.name) else { continue };
        warnings.extend(groups.0.is_empty().then(|| format!("no flight is in a group of `{name}`, so it is always 0")));
        let mut spellings = rustc_hash::FxHashMap::default();
        let twins =
            groups.0.iter().find_map(|it| Some((spellings.insert(it.name.to_lowercase(), &it.name)?, &it.name)));
        warnings.extend(twins.map(|(one, other)| format!("`{name}` takes `{one}` and `{other}` for two groups")));
    }
    for (constraint, stated) in case.rules.constraints.iter().zip(&case.constraints) {
        if stated.shifts.is_empty() && stated.leaders.iter().all(|own| own.is_empty()) && stated.tests.is_empty() {
            warnings.push(format!("the constraint `{}` limits nothing here: check its settings", constraint.name));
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

/// Where a list leaves open which queue or taxiways its flights use.
fn of_guessed_ways(case: &Case) -> Vec<String> {
    let those = |test: &dyn Fn(&Flight) -> bool| {
        let departures = case.waiting().filter(|&flight| !case.lands(flight)).map(|flight| &case.flights[flight]);
        let mut found = departures.filter(|flight| test(flight));
        found.next().map(|first| (first, 1 + found.count()))
    };
    let mut warnings = Vec::new();
    if let Some(choice) = Choice::among(&case.layout) {
        warnings.extend(those(&|flight| choice.misses(flight)).map(|(first, count)| {
            let stand = first.get("stand");
            format!("no queue lists the stand of {count} of the flights, such as `{stand}`, so they come to the first that leads to their runway")
        }));
        warnings.extend(those(&|flight| choice.picks_runway(flight)).map(|(first, count)| {
            let (id, queue) = (first.id(), case.layout.graph[NodeIndex::new(choice.of(first))].name());
            format!("no `runway` or `queue` is given for {count} of the flights, so they cannot use every runway: `{id}` comes to `{queue}`")
        }));
    }
    let has_width = |flight: &Flight| ["wingspan", "width_code"].iter().any(|column| !flight.get(column).is_empty());
    if case.layout.graph.node_weights().any(|spot| spot.width_code.is_some()) && those(&has_width).is_some() {
        warnings.extend(those(&|flight| !has_width(flight)).map(|(first, count)| {
            let id = first.id();
            format!("the width of {count} of the flights, such as `{id}`, is not known, so their wake category decides where they fit; give a `wingspan`")
        }));
    }
    warnings
}

/// Names of routes are short and alike, so one other letter or digit makes another route, and no slip of the pen.
fn is_slip_for(written: &str, meant: &str) -> bool {
    let plain = |text: &str| text.to_lowercase().replace([' ', '-', '_'], "");
    let (written, meant) = (plain(written), plain(meant));
    let digits = |text: &str| text.replace(|c: char| !c.is_ascii_digit(), "");
    let is_one_slip = strsim::damerau_levenshtein(&written, &meant) == 1 && strsim::hamming(&written, &meant) != Ok(1);
    written == meant || (is_one_slip && meant.len() > 3 && digits(&written) == digits(&meant))
}

#[cfg(test)]
mod tests {
    use super::is_slip_for;

    #[test]
    fn another_route_is_no_slip() {
        let slips = [("nrth", "north"), ("nroth", "north"), ("det 2f", "DET2F")];
        let others = [("south", "north"), ("DET2G", "DET2F"), ("west", "east"), ("gate1", "gate12"), ("N", "NE")];
        assert!(slips.iter().all(|(written, meant)| is_slip_for(written, meant)));
        assert!(!others.iter().any(|(written, meant)| is_slip_for(written, meant)));
    }
}
