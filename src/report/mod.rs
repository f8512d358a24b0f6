//! From the runs in a result folder to `results.csv`, tables, figures and `report.html`.
//!
//! An axis is something that the experiment varies, and a comparison sets its levels side by side while all else is
//! held. Only repeats, instances and traffic are ever averaged, and every interval is over independent draws.

mod axes;
pub mod calibration;
pub mod capacity;
mod claims;
mod draws;
mod figures;
mod front;
mod headline;
mod holding;
mod page;
mod quantities;
mod rows;
mod runs;
mod statistics;
mod tables;
mod timelines;
mod words;

use holdshort_framework::Result;
use serde_json::json;

use crate::experiment::{Folder, Manifest, Shard};
use crate::output::json;
pub use front::Front;
use page::{Page, Section};
pub use rows::{csv, rows};
pub use runs::Runs;

/// Returns the sentences that the report opens with.
pub fn write(manifest: &Manifest, runs: Runs, folder: &Folder) -> Result<Vec<String>> {
    folder.write("results.csv", &csv(&runs))?;
    let (runs, mut warnings) = (runs.with_labels(), manifest.warnings());
    let (headline, sections, cases) = match &manifest.presentation.capacity {
        Some(asked) => {
            let settings = capacity::Rates::of_each_setting(&runs, &asked.delays);
            folder.write("capacity.json", &json::pretty(&capacity::to_json(manifest, &runs, &settings)))?;
            warnings.extend(capacity::warnings(manifest));
            (capacity::headline(manifest, &runs, &settings), capacity::sections(&settings), json!([]))
        }
        None => {
            let (headline, all_options) = headline::of(manifest, &runs);
            let figures = Section::new("figures", "Figures", Vec::new()).with_figures(figures::all(&runs));
            let first = [figures, Section::new("options", "All options", all_options)];
            (headline, first.into_iter().chain(tables::sections(&runs)).collect(), timelines::of(&runs))
        }
    };
    warnings.extend(runs.warnings());
    let more = json!({
        "version": manifest.version,
        "programs": manifest.programs,
        "shard": (manifest.shard != Shard::WHOLE).then(|| manifest.shard.to_string()),
        "tally": runs.tally(),
        "drawings": manifest.drawings.iter().map(|(name, svg)| (runs.label(name), svg)).collect::<Vec<_>>(),
        "cases": cases,
    });
    let (title, description, sentences) =
        (manifest.name.clone(), manifest.description.clone(), headline.sentences.clone());
    let files = Page { title, description, warnings, headline, sections }.files(more)?;
    files.iter().try_for_each(|(path, content)| folder.write(path, content)).map(|()| sentences)
}
