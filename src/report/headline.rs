//! What a report opens with: what varied, what was best, and by how much.

use serde::Serialize;

use super::axes::{Axis, Comparison, Traffic, in_words, solvers_by_strength};
use super::runs::{Measure, Run, Runs, by_draw, by_instance, distinct, group, mean};
use super::statistics::{Estimate, are_equal};
use super::tables::Table;
use super::words;
use crate::baseline::Baseline;
use crate::experiment::Dimension;
use crate::lists::{counted, some_of};

const MOST_ROWS_OF_AN_AXIS: usize = 3;
const MOST_SENTENCES: usize = 4;

#[derive(Serialize)]
pub struct Headline {
    sentences: Vec<String>,
    reference: String,
    pub table: Table,
}

/// How the levels of one comparison rank under one measure.
struct Ranking<'a> {
    axis: Axis,
    comparison: Comparison<'a>,
    measure: Measure,
    /// By their means, the least first. The reference may miss slots, so it is last whatever its mean.
    levels: Vec<(&'a str, f64)>,
    /// What the means leave out for want of a schedule, as a sentence.
    omission: String,
}

pub fn of(runs: &Runs, baseline: Baseline) -> Headline {
    let (axes, solvers) = (Axis::all(runs), solvers_by_strength(runs));
    let ranked = axes.iter().filter(|axis| !axis.is_shown_by_another(&axes, runs));
    let of_axes: Vec<Vec<Ranking>> = ranked.map(|axis| rankings(runs, axis, solvers.first().copied())).collect();
    let shown = || of_axes.iter().flat_map(|rankings| rankings.iter().take(MOST_ROWS_OF_AN_AXIS));
    let mut caption = format!(
        "Means, and how far the least is below the next and the last, with 95% intervals. Over the instances on which all have a schedule. {}{}",
        words::averaged(shown().flat_map(|ranking| ranking.comparison.levels.values())),
        words::constants(runs)
    );
    if of_axes.iter().any(|rankings| rankings.len() > MOST_ROWS_OF_AN_AXIS) {
        caption += " The paired differences have the cases that are not shown.";
    }
    let header = ["varied", "held", "objective", "least", "mean", "next", "below it by", "last", "below it by"];
    let table = Table::new("summary", "Summary", caption, header, shown().map(|ranking| ranking.row(runs)));
    let findings = of_axes
        .iter()
        .filter_map(|rankings| rankings.first().map(|it| it.sentence(runs) + &it.omission))
        .take(MOST_SENTENCES);
    let sentences = [what_varied(runs, &axes)].into_iter().chain(findings).collect();
    Headline { sentences, reference: about_the_reference(runs, baseline), table }
}

fn what_varied(runs: &Runs, axes: &[Axis]) -> String {
    let varied = axes.iter().filter(|axis| axis.levels(runs).len() > 1);
    let varied: Vec<String> =
        varied.map(|axis| format!("{} ({} levels)", axis.name(), axis.levels(runs).len())).collect();
    let (instances, draws) = (distinct(&runs.all, |run| run.instance).len(), distinct(&runs.all, |run| run.draw).len());
    let on = format!("{} from {}", counted(instances, "instance"), counted(draws, "independent draw"));
    if varied.is_empty() {
        format!("One solver is set beside FCFS, on {on}.")
    } else {
        format!("The experiment varies {}, on {on}.", words::listed(&varied))
    }
}

fn about_the_reference(runs: &Runs, baseline: Baseline) -> String {
    let cases: Vec<&Run> = runs.all.iter().filter(|run| run.is_reference()).collect();
    let misses = match cases.iter().filter(|run| run.slots_missed > Some(0)).count() {
        0 => "Here it misses no slot or window.".to_owned(),
        count => format!(
            "It misses a slot or a window in {count} of {}, and is not a valid schedule there.",
            counted(cases.len(), "case")
        ),
    };
    format!(
        "The reference is {}. {misses} PI is the percentage improvement on it, per instance, then averaged.",
        baseline.label()
    )
}

/// Other axes are judged by the strongest solver, and a solver's setting where the solver does best.
fn rankings<'a>(runs: &'a Runs, axis: &Axis, strongest: Option<&str>) -> Vec<Ranking<'a>> {
    let is_of_solver = axis.dimension == Dimension::Solver;
    let mut rankings: Vec<Ranking> = Vec::new();
    for comparison in axis.comparisons(runs, Traffic::Averaged) {
        if !is_of_solver && Some(comparison.levels[0][0].labels.solver.as_str()) != strongest {
            continue;
        }
        let (whole, comparison) = (comparison.clone(), comparison.on_common_instances(axis));
        let omission = omission(&whole, &comparison);
        if comparison.levels.len() > 1 {
            let measures = comparison.telling_measures(runs).into_iter();
            let count = if axis.dimension == Dimension::Objectives { 3 } else { 1 };
            let measures: Vec<Measure> = measures.take(count).collect();
            let measures = if measures.is_empty() { vec![comparison.measures(runs)[0]] } else { measures };
            rankings
                .extend(measures.into_iter().map(|measure| Ranking::new(axis, comparison.clone(), measure, &omission)));
        }
    }
    if is_of_solver {
        let setting = |ranking: &Ranking| runs.setting(ranking.comparison.levels[0][0]);
        let settings = group(&runs.all, |run| runs.setting(run));
        rankings.sort_by(|a, b| {
            let order = |it: &Ranking| (settings.get_index_of(&setting(it)), it.measure);
            order(a).cmp(&order(b)).then(a.levels[0].1.total_cmp(&b.levels[0].1))
        });
        rankings.dedup_by_key(|ranking| setting(ranking));
    }
    rankings
}

fn omission(whole: &Comparison, kept: &Comparison) -> String {
    let instances = |it: &Comparison| distinct(it.levels.values().flatten().copied(), |run| run.instance).len();
    let (all, common) = (instances(whole), instances(kept));
    let on =
        (common < all).then(|| format!(" That is on the {common} of {all} instances on which each has a schedule."));
    let lost: Vec<&&str> = whole.levels.keys().filter(|&level| !kept.levels.contains_key(level)).collect();
    let without = (!lost.is_empty()).then(|| format!(" Left out for want of schedules: {}.", some_of(lost, 4)));
    on.into_iter().chain(without).collect()
}

impl<'a> Ranking<'a> {
    fn new(axis: &Axis, comparison: Comparison<'a>, measure: Measure, omission: &str) -> Self {
        let means =
            comparison.levels.iter().filter_map(|(&name, runs)| Some((name, mean(runs, |run| run.figure(measure))?)));
        let mut levels: Vec<(&str, f64)> = means.collect();
        let is_reference = |name: &str| comparison.levels[name][0].is_reference();
        levels.sort_by(|a, b| is_reference(a.0).cmp(&is_reference(b.0)).then(a.1.total_cmp(&b.1)));
        Self { axis: axis.clone(), comparison, measure, levels, omission: omission.to_owned() }
    }

    /// How many share the least mean.
    fn ties(&self) -> usize {
        self.levels.iter().take_while(|(_, mean)| are_equal([*mean, self.levels[0].1].into_iter())).count()
    }

    fn least(&self) -> String {
        some_of(self.levels[..self.ties()].iter().map(|(name, _)| name), 2)
    }

    /// How far the least is below a level.
    fn lead_over(&self, level: &str) -> Option<Estimate> {
        let sides = [level, self.levels[0].0].map(|name| &self.comparison.levels[name][..]);
        let paired = self.axis.differences(sides, self.measure);
        let [other, least] = sides.map(|runs| by_draw(by_instance(runs, |run| run.figure(self.measure))));
        if paired.len() == other.len().max(least.len()) {
            return Estimate::of(&paired);
        }
        let [other, least] = [other, least].map(|draws| draws.into_values().collect::<Vec<_>>());
        // Traffic that shares only some of its draws fits neither kind of interval.
        Estimate::between(&other, &least).map(|it| if paired.is_empty() { it } else { Estimate::exact(it.mean) })
    }

    fn row(&self, runs: &Runs) -> Vec<String> {
        let against = |level: Option<&(&str, f64)>| {
            level.map_or(["–".to_owned(), "–".into()], |(name, _)| {
                [(*name).to_owned(), self.lead_over(name).map(words::ranged).unwrap_or_default()]
            })
        };
        let others = &self.levels[self.ties()..];
        let mut row = vec![self.axis.name(), in_words(&self.comparison.context), runs.with_unit(self.measure)];
        row.extend([self.least(), words::number(self.levels.first().map(|(_, mean)| *mean), 1)]);
        row.extend([against(others.first()), against(others.last().filter(|_| others.len() > 1))].concat());
        row
    }

    fn sentence(&self, runs: &Runs) -> String {
        let (name, objective) = (words::capital(&self.axis.name()), &runs.measures[self.measure]);
        let held =
            Some(in_words(&self.comparison.context)).filter(|it| !it.is_empty()).map(|it| format!(" (with {it})"));
        let held = held.unwrap_or_default();
        let last =
            self.levels[self.ties()..].last().and_then(|&(last, mean)| Some((last, mean, self.lead_over(last)?)));
        let Some((last, mean, lead)) = last else { return format!("{name}{held}: all give the same {objective}.") };
        let unit = words::unit(objective, &runs.units[self.measure]).map(|unit| format!(" {unit}")).unwrap_or_default();
        let share = if mean > 0.0 { format!(" ({:.1}%)", 100.0 * lead.mean.abs() / mean) } else { String::new() };
        let side = if lead.mean < 0.0 { "above" } else { "below" };
        let doubt = match lead.margin {
            None => " There is no interval.",
            Some(margin) if margin >= lead.mean.abs() => " That may be chance.",
            Some(_) => "",
        };
        let size = words::plus_minus(Some(Estimate { mean: lead.mean.abs(), ..lead }));
        let (least, give) = (self.least(), if self.ties() == 1 { "gives" } else { "give" });
        format!("{name}{held}: {least} {give} the least {objective}, {size}{unit}{share} {side} {last}.{doubt}")
    }
}
