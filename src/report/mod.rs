//! From the runs in a result folder to `results.csv`, tables, plots and `report.html`.

mod plots;
mod results;
mod summaries;
mod table;

use holdshort_framework::Result;
use indexmap::IndexMap;
use serde_json::{Value, json};

use crate::experiment::{Folder, Manifest, RunStatus, Shard};
use crate::output::page;
pub use results::Results;

pub fn write(manifest: &Manifest, folder: &Folder) -> Result<Results> {
    let results = Results::read(manifest, folder);
    folder.write("results.csv", &results.csv())?;
    let (sections, plots) = (summaries::sections(&results), plots::all(&results)?);
    for table in sections.iter().flat_map(|section| &section.tables) {
        folder.write(&format!("tables/{}.md", table.file), &table.markdown())?;
        folder.write(&format!("tables/{}.tex", table.file), &table.latex())?;
    }
    plots.iter().try_for_each(|plot| folder.write(&format!("plots/{}.svg", plot.file), &plot.svg))?;
    let context = json!({
        "title": manifest.name,
        "description": manifest.description,
        "version": manifest.version,
        "shard": (manifest.shard != Shard::WHOLE).then(|| manifest.shard.to_string()),
        "tally": results.tally(),
        "baseline": manifest.baseline.label(),
        "first_objective": manifest.objectives[0],
        "sections": sections,
        "plots": plots,
        "drawings": manifest.drawings.iter().collect::<Vec<_>>(),
        "cases": timelines(&results),
    });
    folder.write("report.html", &page::render("report.html", &context)?)?;
    Ok(results)
}

/// For each case its flights, and each run's take-off times in the order of those.
fn timelines(results: &Results) -> Value {
    let cases = results.records.chunk_by(|a, b| a.labels.case == b.labels.case);
    let with_reference = cases.filter(|runs| runs[0].status == RunStatus::Reference).map(|runs| {
        let (reference, labels) = (&runs[0], &runs[0].labels);
        let flights = reference.departures.iter().zip(&reference.windows);
        let flights = flights.map(|(it, (ready, opens, closes))| json!([it.id, ready, opens, closes, it.takeoff]));
        let runs = runs[1..].iter().filter(|run| run.objective.is_some()).map(|run| {
            let times: IndexMap<&str, i64> = run.departures.iter().map(|it| (it.id.as_str(), it.takeoff)).collect();
            let times: Vec<_> = reference.departures.iter().map(|it| times.get(it.id.as_str())).collect();
            json!({ "solver": run.labels.solver, "summary": format!("{}: {}", run.status, results.values(run)), "times": times })
        });
        json!({
            "name": format!("{}, instance {}, layout {}", labels.traffic, labels.instance, results.setting(labels)),
            "fcfs": results.values(reference),
            "flights": flights.collect::<Value>(),
            "runs": runs.collect::<Value>(),
        })
    });
    with_reference.collect()
}
