//! What one objective costs in another, where the experiment solves under several lists.

use indexmap::IndexMap;

use super::chart::{Chart, Joint, MOST_SERIES, Panel, Point, Ruler};
use crate::experiment::Dimension;
use crate::report::axes::{Axis, Comparison, Traffic, in_words};
use crate::report::runs::{Measure, Run, Runs, estimate};
use crate::report::words;

const MOST_PAIRS: usize = 3;

pub fn charts(runs: &Runs) -> Vec<Chart> {
    let axis = Axis::of(Dimension::Objectives);
    let comparisons = axis.comparisons(runs, Traffic::Averaged).into_iter().map(|it| it.on_common_instances(&axis));
    let comparisons: Vec<Comparison> = comparisons.filter(|comparison| comparison.levels.len() > 1).collect();
    let terms: Vec<Measure> = runs.terms.iter().copied().filter(|&term| runs.tells_apart(term)).collect();
    let pairs = terms.iter().enumerate().flat_map(|(index, &x)| terms[..index].iter().map(move |&y| [x, y]));
    pairs.take(MOST_PAIRS).map(|pair| chart(runs, pair, &comparisons)).collect()
}

fn chart(runs: &Runs, [x, y]: [Measure; 2], comparisons: &[Comparison]) -> Chart {
    let mut panels: IndexMap<String, Panel> = IndexMap::new();
    for Comparison { context, levels } in comparisons {
        let series = &mut panels.entry(words::capital(&in_words(context))).or_default().series;
        for own in levels.values() {
            let labels = &own[0].labels;
            let point = estimate(own, |run: &Run| run.figure(x)).zip(estimate(own, |run: &Run| run.figure(y)));
            let note = labels.swept(Dimension::Objectives).map(|(_, value)| value).collect::<Vec<_>>().join(", ");
            let points = series.entry(labels.part(Dimension::Objectives).to_owned()).or_default();
            points.extend(point.map(|(x, y)| Point { note, ..Point::at(x, y) }));
        }
        series.truncate(MOST_SERIES);
    }
    let (x, y) = (&runs.measures[x], &runs.measures[y]);
    let caption = format!(
        "The plans that are best under each list of objectives, scored on both, with 95% intervals. Lower left is better; a number is a swept value. {}{}",
        words::averaged(comparisons.iter().flat_map(|comparison| comparison.levels.values())),
        words::constants(runs)
    );
    let title = format!("The trade-off between {y} and {x}");
    Chart {
        title,
        caption,
        x: Ruler::Linear(words::with_unit(x)),
        y: Ruler::Linear(words::with_unit(y)),
        joint: Joint::Straight,
        panels,
    }
}
