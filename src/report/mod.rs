//! From the runs in a result folder to `results.csv`, tables, figures and `report.html`.
//!
//! An axis is something that the experiment varies, and a comparison sets its levels side by side while all else is
//! held. Only repeats, instances and traffic are ever averaged, and every interval is over independent draws.

mod axes;
mod claims;
mod draws;
mod figures;
mod front;
mod headline;
mod rows;
mod runs;
mod statistics;
mod tables;
mod timelines;
mod words;

use holdshort_framework::Result;
use serde_json::json;

use crate::experiment::{Folder, Manifest, Shard};
use crate::output::page;
pub use front::Front;
pub use rows::{csv, rows};
pub use runs::Runs;

pub fn write(manifest: &Manifest, runs: &Runs, folder: &Folder) -> Result<()> {
    folder.write("results.csv", &csv(runs))?;
    let (headline, sections, figures) =
        (headline::of(runs, manifest.baseline), tables::sections(runs), figures::all(runs));
    for table in sections.iter().flat_map(|section| &section.tables).chain([&headline.table]) {
        folder.write(&format!("tables/{}.md", table.file), &table.markdown())?;
        folder.write(&format!("tables/{}.tex", table.file), &table.latex())?;
    }
    figures.iter().try_for_each(|figure| folder.write(&format!("plots/{}.svg", figure.file), &figure.whole))?;
    let context = json!({
        "title": manifest.name,
        "description": manifest.description,
        "version": manifest.version,
        "programs": manifest.programs,
        "shard": (manifest.shard != Shard::WHOLE).then(|| manifest.shard.to_string()),
        "warnings": ([manifest.warnings(), runs.warnings()].concat()),
        "tally": runs.tally(),
        "headline": headline,
        "sections": sections,
        "figures": figures,
        "drawings": manifest.drawings.iter().collect::<Vec<_>>(),
        "cases": timelines::of(runs),
    });
    folder.write("report.html", &page::render("report.html", &context)?)
}
