//! The tables of a report. Each says what it averages, and over how many runs.

mod means;
mod paired;
mod side_by_side;
mod table;

use super::page::Section;
use super::runs::Runs;
pub use table::Table;

pub fn sections(runs: &Runs) -> Vec<Section> {
    let sections = [
        ("means", "Means", means::means(runs)),
        ("optima", "Optima found", means::optima(runs)),
        ("paired", "Paired differences", paired::tables(runs)),
        ("side-by-side", "Side by side", side_by_side::tables(runs)),
        ("problems", "Stops and failures", vec![problems(runs)]),
    ];
    sections.into_iter().map(|(id, title, tables)| Section::new(id, title, tables)).collect()
}

fn problems(runs: &Runs) -> Table {
    let rows = runs.all.iter().filter(|run| !run.has_schedule() || !run.note.is_empty()).map(|run| {
        let labels = &run.labels;
        let names = [&labels.run.to_string(), &labels.traffic, &labels.instance, &runs.setting(run), &labels.solver];
        names.into_iter().cloned().chain([run.status.to_string(), run.note.clone()]).collect()
    });
    let caption = "Runs that failed, were stopped by a limit, or have no schedule.";
    Table::new("problems", "Runs", caption, ["run", "traffic", "instance", "layout", "solver", "status", "note"], rows)
}
