//! The means of an axis's levels next to each other, with a row for each combination of all else.

use indexmap::{IndexMap, IndexSet};

use super::table::Table;
use crate::experiment::Dimension;
use crate::output::file_name;
use crate::report::axes::{Axis, Comparison, Traffic, in_words};
use crate::report::runs::{Measure, Runs, distinct, mean};
use crate::report::words;

const MOST_COLUMNS: usize = 12;

/// For the names of files.
pub fn stem(axis: &Axis) -> String {
    match (&axis.path, axis.dimension) {
        (Some(path), dimension) => file_name(&format!("{} {path}", dimension.name())),
        (None, Dimension::Layout | Dimension::Solver) => format!("{}s", axis.dimension.name()),
        (None, dimension) => dimension.name().into(),
    }
}

pub fn tables(runs: &Runs) -> Vec<Table> {
    let mut tables = Vec::new();
    for axis in Axis::all(runs).into_iter().filter(|axis| (2..=MOST_COLUMNS).contains(&axis.levels(runs).len())) {
        let mut by_measure: IndexMap<Measure, Vec<Comparison>> = IndexMap::new();
        for comparison in axis.comparisons(runs, Traffic::Apart) {
            for measure in comparison.measures(runs) {
                by_measure.entry(measure).or_default().push(comparison.clone().on_common_instances(&axis));
            }
        }
        tables.extend(by_measure.iter().map(|(&measure, comparisons)| table(runs, &axis, measure, comparisons)));
    }
    tables
}

fn table(runs: &Runs, axis: &Axis, measure: Measure, comparisons: &[Comparison]) -> Table {
    let columns: IndexSet<&str> =
        comparisons.iter().flat_map(|it| it.levels.keys().copied()).chain(axis.levels(runs)).collect();
    let rows = comparisons.iter().filter(|it| !it.levels.is_empty()).map(|Comparison { context, levels }| {
        let instances = distinct(levels.values().flatten().copied(), |run| run.instance).len();
        let means = columns.iter().map(|&level| levels.get(level).and_then(|own| mean(own, |run| run.figure(measure))));
        let held = if context.is_empty() { "all".into() } else { in_words(runs, context) };
        [held, instances.to_string()].into_iter().chain(means.map(|mean| words::number(mean, 1))).collect()
    });
    let name = &runs.measures[measure];
    let caption = format!(
        "Means over the instances on which all in the row have a schedule; one that lacks most has a dash. {}",
        words::averaged(comparisons.iter().flat_map(|comparison| comparison.levels.values()))
    );
    let file = format!("{}-{}-{}", stem(axis), measure + 1, file_name(name));
    let title = format!("{}, by {}", runs.with_unit(measure), axis.name(runs));
    Table::new(file, title, caption, ["held", "instances"].into_iter().chain(columns.iter().copied()), rows)
}
