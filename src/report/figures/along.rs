//! A figure along each axis: lines over a swept number, or a row for each level.

use indexmap::{IndexMap, IndexSet};

use super::chart::{Chart, Joint, MOST_SERIES, Panel, Point, Ruler};
use crate::experiment::Dimension;
use crate::report::axes::{Axis, Comparison, Traffic, in_words, solvers_by_strength};
use crate::report::runs::{Measure, Run, Runs, estimate, mean};
use crate::report::statistics::Estimate;
use crate::report::words;

const MOST_MEASURES: usize = 3;

pub fn charts(runs: &Runs) -> Vec<Chart> {
    let (axes, solvers) = (Axis::all(runs), solvers_by_strength(runs));
    let is_drawn =
        |axis: &&Axis| is_numeric(axis, runs) || (axis.fits_in_view(runs) && !axis.is_shown_by_another(&axes, runs));
    let mut charts = Vec::new();
    for axis in axes.iter().filter(is_drawn) {
        let only_solver =
            solvers.first().filter(|_| solvers.len() > MOST_SERIES && axis.dimension != Dimension::Solver);
        let mut by_measure: IndexMap<Measure, Vec<Comparison>> = IndexMap::new();
        for mut comparison in axis.comparisons(runs, Traffic::Averaged) {
            comparison.levels.retain(|_, level| {
                !level[0].is_reference() && only_solver.is_none_or(|&only| level[0].labels.solver == only)
            });
            let comparison = comparison.on_common_instances(axis);
            if comparison.levels.len() > 1 {
                let count = if axis.dimension == Dimension::Objectives { MOST_MEASURES } else { 1 };
                for measure in comparison.measures(runs).into_iter().filter(|it| runs.tells_apart(*it)).take(count) {
                    by_measure.entry(measure).or_default().push(comparison.clone());
                }
            }
        }
        let of_measures = by_measure.into_iter().take(MOST_MEASURES);
        charts.extend(of_measures.map(|(measure, comparisons)| chart(runs, axis, measure, &comparisons)));
    }
    charts
}

fn as_number(level: &str) -> Option<f64> {
    level.parse().ok().filter(|number: &f64| number.abs() < 1e15)
}

fn is_numeric(axis: &Axis, runs: &Runs) -> bool {
    axis.path.is_some() && axis.levels(runs).into_iter().all(|level| as_number(level).is_some())
}

/// What tells the series of a panel apart: the last of the held axes that has few enough levels.
fn series_axis(comparisons: &[Comparison]) -> Option<Axis> {
    let mut levels: IndexMap<&Axis, IndexSet<&String>> = IndexMap::new();
    for (axis, level) in comparisons.iter().flat_map(|comparison| &comparison.context) {
        levels.entry(axis).or_default().insert(level);
    }
    let is_always_held = |axis: &Axis| comparisons.iter().all(|it| it.context.iter().any(|(held, _)| held == axis));
    let fit =
        levels.into_iter().filter(|(axis, levels)| (2..=MOST_SERIES).contains(&levels.len()) && is_always_held(axis));
    fit.map(|(axis, _)| axis.clone()).next_back()
}

fn chart(runs: &Runs, axis: &Axis, measure: Measure, comparisons: &[Comparison]) -> Chart {
    let (quantity, is_numeric) = (runs.quantity_of(measure), is_numeric(axis, runs));
    let name = runs.name_of(quantity);
    // Solvers and simulations meet on the same problems, so the gain on each tells them apart far better than their means.
    let by_gain = [Dimension::Solver, Dimension::Simulation].contains(&axis.dimension);
    let figure = |run: &Run| if by_gain { runs.pi(run, measure) } else { runs.value(run, quantity) };
    let levels: IndexSet<&str> = comparisons.iter().flat_map(|comparison| comparison.levels.keys().copied()).collect();
    let series_axis = series_axis(comparisons).filter(|series| !by_gain || series.dimension == axis.dimension);
    let mut panels: IndexMap<String, Panel> = IndexMap::new();
    for comparison in comparisons {
        let (of_series, of_panel): (Vec<_>, Vec<_>) =
            comparison.context.iter().cloned().partition(|(held, _)| Some(held) == series_axis.as_ref());
        let point = |(&level, own): (&&str, &Vec<&Run>)| match is_numeric {
            true => Some(Point::at(Estimate::exact(as_number(level)?), estimate(own, figure)?)),
            false => Some(Point::at(estimate(own, figure)?, Estimate::exact(levels.get_index_of(level)? as f64))),
        };
        let mut points: Vec<Point> = comparison.levels.iter().filter_map(point).collect();
        points.sort_by(|a, b| a.x.mean.total_cmp(&b.x.mean));
        let own = &comparison.levels[0];
        let is_known = by_gain
            && own.iter().all(|run| run.holding.is_none() && (runs.optimum(run).is_some() || run.hindsight.is_some()));
        let optimum = mean(own, |run| runs.best_pi(run, measure)).filter(|_| is_known);
        let panel =
            panels.entry(words::capital(&in_words(runs, &of_panel))).or_insert(Panel { optimum, ..Panel::default() });
        // Series on different instances have no optimum in common.
        panel.optimum = panel.optimum.filter(|_| panel.optimum == optimum);
        let series = match &of_series[..] {
            [(held, solver)] if *held == Axis::SOLVER => solver.clone(),
            held => in_words(runs, held),
        };
        panel.series.insert(series, points);
    }
    let (what, of_figures) = match by_gain {
        true => (format!("Gain in {name}"), Ruler::Linear(format!("gain in {name} over FCFS, %"))),
        false => (format!("Mean {name}"), Ruler::Linear(runs.heading(quantity, ""))),
    };
    let (x, y, joint) = match is_numeric {
        true => (Ruler::Linear(axis.name_with_unit(runs)), of_figures, Joint::Straight),
        false => (of_figures, Ruler::Levels(levels.into_iter().map(str::to_owned).collect()), Joint::None),
    };
    let caption = format!(
        "Means with 95% intervals, where all have a schedule. They are of each mean alone: the paired differences say which differ. {}{}",
        words::averaged(comparisons.iter().flat_map(|comparison| comparison.levels.values())),
        words::constants(runs)
    );
    Chart { title: format!("{what} by {}", axis.name(runs)), caption, x, y, joint, panels }
}
