//! Paired differences along each axis, with wins, ties, losses and a test.

use indexmap::IndexMap;

use super::table::Table;
use crate::output::file_name;
use crate::report::axes::{Axis, Comparison, Traffic, in_words};
use crate::report::runs::Runs;
use crate::report::statistics::{Estimate, holm, signed_rank, signs};
use crate::report::words;

/// With more levels than this, each is compared only with the first and with one more: among solvers, where the
/// first is FCFS, that is the first one listed; otherwise it is the one before.
const MOST_COMPARED_IN_PAIRS: usize = 8;

pub fn tables(runs: &Runs) -> Vec<Table> {
    let mut tables = Vec::new();
    for axis in Axis::all(runs) {
        let comparisons = axis.comparisons(runs, Traffic::Averaged);
        if axis != Axis::SOLVER {
            let (file, title) =
                (format!("paired-{}", super::side_by_side::stem(&axis)), format!("By {}", axis.name(runs)));
            tables.push(table(runs, &axis, &comparisons, file, title));
            continue;
        }
        for (index, comparison) in comparisons.into_iter().enumerate() {
            let setting = runs.setting(comparison.levels[0][0]);
            let (file, title) =
                (format!("paired-{}-{}", index + 1, file_name(&setting)), format!("By solver, on layout {setting}"));
            tables.push(table(
                runs,
                &axis,
                &[Comparison { context: Vec::new(), levels: IndexMap::clone(&comparison.levels) }],
                file,
                title,
            ));
        }
    }
    tables
}

fn pairs(levels: usize, are_solvers: bool, chosen: Option<usize>) -> Vec<(usize, usize)> {
    if let Some(second) = chosen {
        return (0..levels).filter(|&first| first != second).map(|first| (first, second)).collect();
    }
    let is_wanted = move |first: usize, second: usize| {
        levels <= MOST_COMPARED_IN_PAIRS || second == 0 || second == if are_solvers { 1 } else { first - 1 }
    };
    let pairs = (0..levels).flat_map(move |second| {
        (second + 1..levels).filter(move |&first| is_wanted(first, second)).map(move |first| (first, second))
    });
    pairs.collect()
}

fn table(runs: &Runs, axis: &Axis, comparisons: &[Comparison], file: String, title: String) -> Table {
    let has_context = comparisons.iter().any(|comparison| !comparison.context.is_empty());
    let (mut rows, mut p) = (Vec::new(), Vec::new());
    for comparison @ Comparison { context, levels } in comparisons {
        let names: Vec<&str> = levels.keys().copied().collect();
        let chosen = axis.chosen_level(runs).and_then(|level| levels.get_index_of(level.as_str()));
        for measure in comparison.measures(runs) {
            for (first, second) in pairs(levels.len(), *axis == Axis::SOLVER, chosen) {
                let differences = axis.differences([&levels[first], &levels[second]], |run| run.figure(measure));
                let Some(estimate) = Estimate::of(&differences) else { continue };
                let mut row: Vec<String> = has_context.then(|| in_words(runs, context)).into_iter().collect();
                row.extend([runs.with_unit(measure), names[first].into(), names[second].into()]);
                row.extend([estimate.draws.to_string(), words::ranged(estimate)]);
                row.extend(signs(&differences).map(|count| count.to_string()));
                rows.push(row);
                p.push(signed_rank(&differences));
            }
        }
    }
    for (row, p) in rows.iter_mut().zip(holm(&p)) {
        row.push(if p < 0.001 { "< 0.001".into() } else { format!("{p:.3}") });
    }
    let header = ["objective", "first", "second", "draws", "difference", "wins", "ties", "losses", "p"];
    let caption = format!(
        "The first less the second, where both have a schedule, with a 95% interval. Below zero the first is better, and wins that draw. p is from the signed-rank test, with Holm's correction for the {} rows. {}",
        rows.len(),
        words::averaged(comparisons.iter().flat_map(|comparison| comparison.levels.values()))
    );
    Table::new(file, title, caption, has_context.then_some("held").into_iter().chain(header), rows)
}
