//! What one objective costs in another, in an experiment that solves under several lists, or on a front.

use indexmap::{IndexMap, IndexSet};

use super::chart::{Chart, Joint, MOST_SERIES, Panel, Point, Ruler};
use crate::experiment::Dimension;
use crate::report::axes::{Axis, Comparison, Traffic, in_words};
use crate::report::runs::{Measure, Runs};
use crate::report::statistics::Estimate;
use crate::report::words;

const MOST_PAIRS: usize = 3;

pub fn charts(runs: &Runs) -> Vec<Chart> {
    let axis = Axis::of(Dimension::Objectives);
    let comparisons = axis.comparisons(runs, Traffic::Averaged).into_iter().map(|it| it.on_common_instances(&axis));
    let comparisons: Vec<Comparison> = comparisons.filter(|comparison| comparison.levels.len() > 1).collect();
    let terms: Vec<Measure> = runs.terms.iter().copied().filter(|&term| runs.tells_apart(term)).collect();
    let pairs = terms.iter().enumerate().flat_map(|(index, &x)| terms[..index].iter().map(move |&y| [x, y]));
    let mut pairs: Vec<[Measure; 2]> = pairs.collect();
    pairs.sort_by_key(|&pair| !are_blended(runs, pair));
    pairs.into_iter().take(MOST_PAIRS).map(|pair| chart(runs, &axis, pair, &comparisons)).collect()
}

/// A blend of the two shows that the experiment is about them.
fn are_blended(runs: &Runs, pair: [Measure; 2]) -> bool {
    let has_term = |blend: &str, term: Measure| blend.split(['+', '*']).any(|it| it.trim() == runs.measures[term]);
    runs.measures.iter().any(|blend| pair.iter().all(|&term| has_term(blend, term)))
}

/// Instances differ far more than lists of objectives do, so it shows paired changes and not means.
fn chart(runs: &Runs, axis: &Axis, [x, y]: [Measure; 2], comparisons: &[Comparison]) -> Chart {
    let mut panels: IndexMap<String, Panel> = IndexMap::new();
    for Comparison { context, levels } in comparisons {
        let series = &mut panels.entry(words::capital(&in_words(runs, context))).or_default().series;
        for own in levels.values() {
            let labels = &own[0].labels;
            let change =
                |measure: Measure| Estimate::of(&axis.differences([own, &levels[0]], |run| run.figure(measure)));
            let point = change(x).zip(change(y));
            let note = labels.swept(Dimension::Objectives).map(|(_, value)| value).collect::<Vec<_>>().join(", ");
            let points = series.entry(labels.part(Dimension::Objectives).to_owned()).or_default();
            points.extend(point.map(|(x, y)| Point { note, ..Point::at(x, y) }));
        }
        series.truncate(MOST_SERIES);
    }
    let [across, up] = [x, y].map(|measure| Ruler::Linear(format!("change in {}", runs.with_unit(measure))));
    let (x, y) = (&runs.measures[x], &runs.measures[y]);
    let firsts: IndexSet<&str> = comparisons.iter().filter_map(|it| it.levels.keys().next().copied()).collect();
    let caption = format!(
        "The plans under each list of objectives, scored on both: the mean change from those under {}, with 95% intervals. Lower left is better; a number is a swept value. {}{}",
        Vec::from_iter(firsts).join(" or "),
        words::averaged(comparisons.iter().flat_map(|comparison| comparison.levels.values())),
        words::constants(runs)
    );
    let title = format!("The trade-off between {y} and {x}");
    Chart { title, caption, x: across, y: up, joint: Joint::Straight, panels }
}

pub fn front([x, y]: [String; 2], points: &[([f64; 2], bool)], fcfs: [f64; 2]) -> Chart {
    let point = |[x, y]: [f64; 2], note: String| Point { note, ..Point::at(Estimate::exact(x), Estimate::exact(y)) };
    let name =
        if points.iter().all(|(_, is_proven)| *is_proven) { "best trades" } else { "trades found, not all proven" };
    let numbered = points.iter().zip(1..).map(|((values, _), number): (_, usize)| point(*values, number.to_string()));
    let mut series = IndexMap::from([(name.to_owned(), numbered.collect())]);
    // A mark that lies far off would squeeze the front into a corner.
    let is_near = |axis: usize| {
        let values = points.iter().map(|(values, _)| values[axis]);
        let (least, most) = (values.clone().fold(f64::MAX, f64::min), values.fold(f64::MIN, f64::max));
        points.len() == 1 || (fcfs[axis] - least.midpoint(most)).abs() <= 2.0 * (most - least)
    };
    series.extend((is_near(0) && is_near(1)).then(|| ("FCFS".to_owned(), vec![point(fcfs, String::new())])));
    Chart {
        title: "The front".into(),
        caption: "Lower left is better. Each mark is a schedule, with its number in the table; the steps between them are none.".into(),
        x: Ruler::Linear(x),
        y: Ruler::Linear(y),
        joint: Joint::Steps,
        panels: IndexMap::from([(String::new(), Panel { series, optimum: None })]),
    }
}
