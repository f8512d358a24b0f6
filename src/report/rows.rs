//! The rows of `results.csv`.

use indexmap::IndexSet;

use super::runs::Runs;
use crate::output::csv;

/// The header, and then a row for each run.
pub fn rows(runs: &Runs) -> impl Iterator<Item = Vec<String>> {
    let swept: IndexSet<&String> = runs.all.iter().flat_map(|run| run.labels.sweep.keys()).collect();
    let has_objectives = runs.all.iter().any(|run| run.labels.objectives.is_some());
    let has_seeds = runs.all.iter().any(|run| run.labels.seed.is_some());
    let is_simulated = runs.all.iter().any(|run| run.labels.simulation.is_some());
    let mut header = vec!["run", "traffic", "instance", "layout", "rules"];
    header.extend(is_simulated.then_some("simulation"));
    header.extend(
        has_objectives.then_some("objectives").into_iter().chain(["solver"]).chain(has_seeds.then_some("seed")),
    );
    header.extend(["status", "seconds"].into_iter().chain(runs.measures.iter().map(String::as_str)));
    header.extend(is_simulated.then_some("kept"));
    header.extend(["pi", "bound", "slots_missed", "note"].into_iter().chain(swept.iter().map(|key| key.as_str())));
    // Last, and only if the name is free, so that no reader of the columns before it is upset.
    let has_work = !header.contains(&"work") && runs.all.iter().any(|run| run.work.is_some());
    header.extend(has_work.then_some("work"));
    // Values are whole numbers, so each row says what a step of them is.
    let with_units = runs.measures.iter().zip(&*runs.units).filter(|(_, unit)| **unit != Default::default());
    let units = with_units.map(|(name, unit)| format!("{name} in {}", unit.write(1))).collect::<Vec<_>>().join("; ");
    let units = Some(units).filter(|units| !units.is_empty() && !header.contains(&"units"));
    header.extend(units.is_some().then_some("units"));
    let has_holding = runs.all.iter().any(|run| run.holding.is_some());
    header.extend(["at_the_stand", "in_the_queue", "delay_added", "fuel_saved_kg"].into_iter().filter(|_| has_holding));
    let header = header.into_iter().map(str::to_owned).collect();
    let rows = runs.all.iter().map(move |run| {
        let labels = &run.labels;
        let mut row = vec![labels.run.to_string()];
        row.extend([&labels.traffic, &labels.instance, &labels.layout, &labels.rules].map(String::clone));
        row.extend(labels.simulation.clone());
        row.extend(has_objectives.then(|| or_empty(labels.objectives.as_ref())));
        row.push(labels.solver.clone());
        row.extend(has_seeds.then(|| or_empty(labels.seed)));
        row.extend([run.status.to_string(), format!("{:.6}", run.seconds)]);
        row.extend((0..runs.measures.len()).map(|measure| or_empty(run.value(measure))));
        row.extend(is_simulated.then(|| or_empty(runs.kept(run).map(|share| format!("{share:.4}")))));
        row.push(or_empty(runs.pi(run, runs.lead(run)).map(|pi| format!("{pi:.4}"))));
        row.push(or_empty(run.bound.as_ref().and_then(|bound| bound.first())));
        row.extend([or_empty(run.slots_missed), run.note.clone()]);
        row.extend(swept.iter().map(|&key| or_empty(labels.sweep.get(key))));
        row.extend(has_work.then(|| or_empty(run.work)));
        row.extend(units.clone());
        let held = run.holding.map(|it| [it.at_the_stand, it.in_the_queue, it.delay_added].map(|it| it.to_string()));
        let fuel = or_empty(run.holding.and_then(|it| it.fuel_saved_kg));
        row.extend(held.unwrap_or_default().into_iter().chain([fuel]).filter(|_| has_holding));
        row
    });
    [header].into_iter().chain(rows)
}

pub fn csv(runs: &Runs) -> String {
    let text = csv::write(rows(runs));
    // Excel takes a file for UTF-8 only if it is marked.
    if text.is_ascii() { text } else { format!("\u{feff}{text}") }
}

fn or_empty(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}
