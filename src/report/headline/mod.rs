//! What an experiment's report opens with: a few sentences, one table, and what they rest on.

mod assumptions;
mod finding;
mod options;

pub use assumptions::{about_the_gaps, uses_preset_rules};
use finding::Finding;

use super::axes::{Axis, Traffic, solvers_by_strength};
use super::holding::{self, Trade};
use super::page::Headline;
use super::runs::Runs;
use super::tables::Table;
use crate::experiment::{Dimension, Manifest};

/// Beside the one that the table is about.
const MOST_OTHER_AXES: usize = 2;
const MOST_ROWS: usize = 14;

/// With the whole table of options, if the first screen has only a part of it.
pub fn of(manifest: &Manifest, runs: &Runs) -> (Headline, Vec<Table>) {
    let trades = Trade::all(runs);
    if !trades.is_empty() && runs.presentation.compare_with.is_none() {
        return of_holding(manifest, runs, &trades);
    }
    let of_axes = axes_by_weight(runs).into_iter().map(|axis| findings(runs, &axis));
    let mut of_axes = of_axes.filter(|findings| !findings.is_empty());
    let main = of_axes.next().unwrap_or_default();
    let levels = main.iter().map(|finding| finding.comparison.levels.len()).max().unwrap_or(1);
    let shown = spread_over(&main, (MOST_ROWS / levels).max(1));
    let mut sentences: Vec<String> = spread_over(&main, 2).iter().map(|finding| finding.sentence(runs)).collect();
    sentences.extend(of_axes.take(MOST_OTHER_AXES).map(|findings| findings[0].sentence(runs)));
    if sentences.is_empty() {
        sentences.push("No two runs have a schedule for the same flights, so there is nothing to compare.".into());
    }
    let is_whole = shown.len() == main.len() && levels <= MOST_ROWS;
    let table = options::table(runs, "summary", &shown, MOST_ROWS, is_whole);
    let whole = (!is_whole).then(|| options::table(runs, "all-options", &Vec::from_iter(&main), usize::MAX, true));
    (
        Headline { sentences, table, assumptions: assumptions::of(manifest, runs) },
        whole.into_iter().chain([holding::table(runs, "holding", &Vec::from_iter(&trades))]).collect(),
    )
}

/// Holding is judged against the same day without it, and not against another option.
fn of_holding(manifest: &Manifest, runs: &Runs, trades: &[Trade<'_>]) -> (Headline, Vec<Table>) {
    let alike: Vec<&[Trade<'_>]> = trades.chunk_by(|a, b| a.circumstances == b.circumstances).collect();
    let sentences = spread_over(&alike, 3).into_iter().filter_map(|own| holding::sentence(own)).collect();
    let shown = if trades.len() <= MOST_ROWS { trades } else { alike[alike.len() / 2] };
    let table = holding::table(runs, "summary", &spread_over(shown, MOST_ROWS));
    let whole = (trades.len() > MOST_ROWS).then(|| holding::table(runs, "holding", &Vec::from_iter(trades)));
    (Headline { sentences, table, assumptions: assumptions::of(manifest, runs) }, whole.into_iter().collect())
}

/// The one that the experiment names comes first, and then what is swept. Traffic is a circumstance and no choice, so it is last.
fn axes_by_weight(runs: &Runs) -> Vec<Axis> {
    let all = Axis::all(runs);
    let is_chosen = |axis: &Axis| axis.chosen_level(runs).is_some();
    let is_shown_by_the_chosen =
        |axis: &Axis| !is_chosen(axis) && all.iter().any(|it| is_chosen(it) && it.dimension == axis.dimension);
    let mut axes = all.clone();
    axes.retain(|axis| is_chosen(axis) || !(axis.is_shown_by_another(&all, runs) || is_shown_by_the_chosen(axis)));
    // Beside the question that was asked, the gain over FCFS would be taken for a part of its answer.
    axes.retain(|axis| is_chosen(axis) || axis.levels(runs).len() > 1 || runs.presentation.compare_with.is_none());
    let is_swept = |axis: &Axis| all.iter().any(|it| it.dimension == axis.dimension && it.path.is_some());
    axes.sort_by_key(|axis| {
        (!is_chosen(axis), axis.dimension == Dimension::Traffic, !is_swept(axis), axis.levels(runs).len() < 2)
    });
    axes
}

/// Other axes are judged by the strongest solver. Swept traffic is never averaged: its levels are the question.
fn findings<'a>(runs: &'a Runs, axis: &Axis) -> Vec<Finding<'a>> {
    let strongest = solvers_by_strength(runs).first().copied().filter(|_| axis.dimension != Dimension::Solver);
    let is_swept = runs.all.iter().any(|run| run.labels.swept(Dimension::Traffic).next().is_some());
    let mut comparisons = axis.comparisons(runs, if is_swept { Traffic::Apart } else { Traffic::Averaged });
    comparisons.retain(|it| strongest.is_none_or(|solver| it.levels[0][0].labels.solver == solver));
    comparisons.into_iter().filter_map(|comparison| Finding::new(runs, axis, comparison)).collect()
}

/// At most so many, from the first to the last.
fn spread_over<T>(all: &[T], most: usize) -> Vec<&T> {
    let count = all.len().min(most);
    (0..count).map(|step| &all[step * (all.len() - 1) / (count - 1).max(1)]).collect()
}
