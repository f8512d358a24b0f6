//! How good and how quick the solvers are: performance profiles, and the gap against time.

use indexmap::IndexMap;

use super::chart::{Chart, Joint, MOST_SERIES, Panel, Point, Ruler};
use crate::report::axes::solvers_by_strength;
use crate::report::runs::{Run, Runs, estimate, gap, group, mean};
use crate::report::statistics::Estimate;
use crate::report::words;

/// A curve is worked out at so many points, of which every sixth has a mark.
const SAMPLES: usize = 48;
const MARK_EVERY: usize = 6;
const SHORTEST: f64 = 1e-5;

/// By panel, then by solver.
type Field<'a> = IndexMap<String, IndexMap<&'a str, Vec<&'a Run>>>;

pub fn charts(runs: &Runs) -> Vec<Chart> {
    let all = solvers_by_strength(runs);
    let shown: Vec<&str> = match all.len() {
        0..=MOST_SERIES => all.clone(),
        count => (0..MOST_SERIES).map(|rank| all[rank * (count - 1) / (MOST_SERIES - 1)]).collect(),
    };
    let own = runs.solved().filter(|run| shown.contains(&run.labels.solver.as_str()) && !runs.is_infeasible(run));
    let settings = group(own, |run| format!("Layout {}", runs.setting(run))).into_iter();
    let field: Field = settings.map(|(title, own)| (title, group(own, |run| run.labels.solver.as_str()))).collect();
    let mut ending =
        format!(" {}{}", words::averaged(field.values().flat_map(IndexMap::values)), words::constants(runs));
    if runs.solved().any(|run| runs.is_infeasible(run)) {
        ending += " Instances that are proven to have no schedule are left out.";
    }
    if shown.len() < all.len() {
        ending +=
            &format!(" Of {} solvers, {} are shown, evenly from the strongest to the weakest.", all.len(), shown.len());
    }
    let profiles = (all.len() > 1).then(|| {
        let has_work = runs.solved().all(|run| run.work.is_some() || !run.has_schedule());
        let efforts = [Effort::Time].into_iter().chain(has_work.then_some(Effort::Work));
        [profile_of_gaps(runs, &field)].into_iter().chain(efforts.map(|effort| profile_of_effort(runs, &field, effort)))
    });
    let is_random = runs.solved().any(|run| run.labels.seed.is_some());
    let over_time = (all.len() > 1 || is_random).then(|| gap_against_time(runs, &field));
    let charts = profiles.into_iter().flatten().chain(over_time);
    charts.map(|chart| Chart { caption: chart.caption + &ending, ..chart }).collect()
}

/// The index of the first of a run's objectives that is not the same in all runs.
fn leading(runs: &Runs, run: &Run) -> usize {
    run.goal.iter().position(|&measure| runs.tells_apart(measure)).unwrap_or(0)
}

fn objective_names(runs: &Runs, field: &Field) -> String {
    let firsts = field.values().map(|solvers| solvers[0][0]).map(|run| &runs.measures[run.goal[leading(runs, run)]]);
    let names: indexmap::IndexSet<&String> = firsts.collect();
    if names.len() == 1 { names[0].clone() } else { "value of the first objective".into() }
}

/// Of some values on a run's case, to the best known there.
fn gap_of(runs: &Runs, run: &Run, values: &[i64]) -> Option<f64> {
    let (best, index) = (runs.best(run)?.objective.as_ref()?, leading(runs, run));
    gap(*values.get(index)?, *best.get(index)?).filter(|_| values[..index] == best[..index])
}

#[derive(Clone, Copy)]
enum Effort {
    Time,
    Work,
}

/// What a run held after each effort. One from a folder that recorded no improvements has only its end.
fn course(run: &Run, effort: Effort) -> impl Iterator<Item = (f64, &[i64])> {
    let improvements = run.improvements.iter().map(|it| (it.seconds, it.work, &it.objective[..]));
    let end = run.objective.as_deref().map(|values| (run.seconds, run.work, values));
    improvements.chain(end).map(move |(seconds, work, values)| match effort {
        Effort::Time => (seconds.max(SHORTEST), values),
        Effort::Work => (work.unwrap_or(0).max(1) as f64, values),
    })
}

/// A panel for each setting, with each solver's figure at evenly spread points from `from` to `to`.
fn curves(
    field: &Field,
    (from, to): (f64, f64),
    figure: impl Fn(&[&Run], f64) -> Option<Estimate>,
) -> IndexMap<String, Panel> {
    let panel = |solvers: &IndexMap<&str, Vec<&Run>>| {
        let series = solvers.iter().enumerate().map(|(index, (&solver, own))| {
            let points = (0..=SAMPLES).filter_map(|step| {
                let x = if step == SAMPLES { to } else { from + (to - from) * step as f64 / SAMPLES as f64 };
                // The marks of different solvers take turns, so that none hides another.
                let is_marked = step % MARK_EVERY.max(solvers.len()) == index;
                Some(Point { is_marked, ..Point::at(Estimate::exact(x), figure(own, x)?) })
            });
            (solver.to_owned(), points.collect())
        });
        Panel { series: series.collect(), optimum: None }
    };
    field.iter().map(|(title, solvers)| (title.clone(), panel(solvers))).collect()
}

fn profile(field: &Field, distance: impl Fn(&Run) -> Option<f64>) -> IndexMap<String, Panel> {
    let farthest =
        field.values().flat_map(IndexMap::values).flatten().filter_map(|run| distance(run)).fold(0.0, f64::max);
    curves(field, (0.0, farthest), |own, most| {
        mean(own, |run| Some(if distance(run).is_some_and(|it| it <= most) { 100.0 } else { 0.0 })).map(Estimate::exact)
    })
}

fn profile_of_gaps(runs: &Runs, field: &Field) -> Chart {
    let name = objective_names(runs, field);
    Chart {
        title: "Performance profile of the results".into(),
        caption: format!(
            "The share of the instances on which a solver ends within a gap of the best {name} that any found. One that nobody solved is a miss for all. Higher is better."
        ),
        x: Ruler::Linear("gap to the best known, %".into()),
        y: Ruler::Linear("instances within that gap, %".into()),
        joint: Joint::Steps,
        panels: profile(field, |run| gap_of(runs, run, run.objective.as_ref()?)),
    }
}

fn profile_of_effort(runs: &Runs, field: &Field, effort: Effort) -> Chart {
    let effort_to_best =
        |run: &Run| course(run, effort).find(|(_, values)| gap_of(runs, run, values) == Some(0.0)).map(|(at, _)| at);
    let cases = group(runs.solved(), |run| run.labels.case).into_iter();
    let quickest: IndexMap<usize, f64> =
        cases.map(|(case, own)| (case, own.into_iter().filter_map(effort_to_best).fold(f64::MAX, f64::min))).collect();
    let name = objective_names(runs, field);
    let (title, least, axis) = match effort {
        Effort::Time => ("times", "the quickest one's time", "time, as a multiple of the quickest"),
        Effort::Work => (
            "work",
            "the least work. Work is counted in nodes, which repeats on any machine; but a node takes longer in some solvers than in others",
            "work, as a multiple of the least",
        ),
    };
    Chart {
        title: format!("Performance profile of the {title}"),
        caption: format!(
            "The share of the instances on which a solver reaches the best known {name} within a multiple of {least}. Higher is better."
        ),
        x: Ruler::Logarithmic(axis.into()),
        y: Ruler::Linear("instances reached by then, %".into()),
        joint: Joint::Steps,
        panels: profile(field, |run| Some((effort_to_best(run)? / quickest[&run.labels.case]).log10())),
    }
}

fn gap_against_time(runs: &Runs, field: &Field) -> Chart {
    let moments = field
        .values()
        .flat_map(IndexMap::values)
        .flatten()
        .flat_map(|run| course(run, Effort::Time))
        .map(|(at, _)| at.log10());
    let span = moments.fold((f64::MAX, f64::MIN), |(first, last), at| (first.min(at), last.max(at)));
    let panels = curves(field, if span.0 <= span.1 { span } else { (0.0, 0.0) }, |own, moment| {
        let gap_then = |run: &Run| {
            gap_of(runs, run, course(run, Effort::Time).take_while(|(at, _)| at.log10() <= moment).last()?.1)
        };
        // A mean over only the runs that have a schedule yet would flatter the first moments.
        let has_final_gap =
            |run: &&&Run| run.objective.as_ref().is_some_and(|values| gap_of(runs, run, values).is_some());
        estimate(own, gap_then).filter(|_| own.iter().filter(has_final_gap).all(|run| gap_then(run).is_some()))
    });
    let name = objective_names(runs, field);
    Chart {
        title: "The gap against time".into(),
        caption: format!(
            "The mean gap to the best known {name}, with 95% intervals, of the runs that end with a schedule. A line starts once all those have one."
        ),
        x: Ruler::Logarithmic("computing time, s".into()),
        y: Ruler::Linear("gap to the best known, %".into()),
        joint: Joint::Steps,
        panels,
    }
}
