//! The tables of a report. Every mean says how many runs it covers.

use std::collections::HashMap;

use holdshort_framework::Status;
use serde::Serialize;
use statrs::distribution::{ContinuousCDF, StudentsT};
use statrs::statistics::Statistics;

use super::results::{Results, group, mean, value};
use super::table::Table;
use crate::experiment::{Record, RunStatus, file_name};

/// With more solvers than this, each is compared with the reference alone.
const MOST_COMPARED_IN_PAIRS: usize = 8;

#[derive(Serialize)]
pub struct Section {
    id: &'static str,
    title: &'static str,
    text: &'static str,
    pub tables: Vec<Table>,
}

pub fn sections(results: &Results) -> Vec<Section> {
    let by_setting = group(&results.records, |record| results.setting(&record.labels));
    let each = |name: &str, make: fn(&Results, &[&Record]) -> Table| -> Vec<Table> {
        let tables = by_setting.iter().zip(1..).map(|((setting, runs), number): (_, usize)| Table {
            file: format!("{name}-{number}-{}", file_name(setting)),
            title: format!("Layout {setting}"),
            ..make(results, runs)
        });
        tables.collect()
    };
    let section = |id, title, text, mut tables: Vec<Table>| {
        tables.retain(|table| !table.rows.is_empty());
        Section { id, title, text, tables }
    };
    let mut paired = each("paired", paired_solvers);
    paired.push(paired_layouts(results));
    let sections = [
        section(
            "means",
            "Means",
            "Each mean covers the runs with a schedule; “runs” says how many of how many. CT covers all.",
            each("means", means),
        ),
        section(
            "optima",
            "Optima found",
            "Over the instances whose optimum some run has proven. A run without a schedule counts as a miss, and has no gap.",
            each("optima", optima),
        ),
        section(
            "paired",
            "Paired differences",
            "The first less the second, over the instances on which both have a schedule, with a 95% Student's t interval that takes the instances as independent. Below zero, the first is better.",
            paired,
        ),
        section(
            "layouts",
            "Layouts side by side",
            "Means over the instances on which the solver has a schedule on every layout that it ran on.",
            side_by_side(results),
        ),
        section(
            "problems",
            "Runs without a full result",
            "Runs that failed, were stopped by a limit, or have no schedule.",
            vec![problems(results)],
        ),
    ];
    sections.into_iter().filter(|section| !section.tables.is_empty()).collect()
}

fn table(file: &str, title: &str, text: &[&str], numbers: Vec<String>, rows: Vec<Vec<String>>) -> Table {
    let header = text.iter().map(|name| (*name).to_owned()).chain(numbers).collect();
    Table { file: file.into(), title: title.into(), header, text_columns: text.len(), rows }
}

fn figure(value: Option<f64>, decimals: usize) -> String {
    value.map_or("–".into(), |value| format!("{value:.decimals$}"))
}

fn mean_value(runs: &[&Record], objective: usize) -> String {
    figure(mean(runs, |run| Some(value(run, objective)? as f64)), 1)
}

/// An objective's name, with the study's own where it has one.
fn heading(objective: &str) -> String {
    match objective {
        "makespan" => "Tmax (makespan)".into(),
        "total-delay" => "TWT (total-delay)".into(),
        other => other.into(),
    }
}

fn means(results: &Results, runs: &[&Record]) -> Table {
    let groups = group(runs.iter().copied(), |run| (&run.labels.traffic, &run.labels.solver));
    let rows = groups.iter().map(|((traffic, solver), runs)| {
        let (valid, failed) = (
            runs.iter().filter(|run| run.objective.is_some()).count(),
            runs.iter().filter(|run| run.has_failed()).count(),
        );
        let failed = if failed > 0 { format!(", {failed} failed") } else { String::new() };
        let solver =
            if runs[0].status == RunStatus::Reference { format!("{solver} (reference)") } else { (*solver).clone() };
        let mut row = vec![(*traffic).clone(), solver, format!("{valid} of {}{failed}", runs.len())];
        row.extend([mean_value(runs, 0), figure(mean(runs, |run| results.pi(run)), 1)]);
        row.extend((1..results.objectives.len()).map(|objective| mean_value(runs, objective)));
        row.push(figure(mean(runs, |run| Some(run.slots_missed? as f64)), 1));
        row.push(figure(mean(runs, |run| (run.status != RunStatus::Error).then_some(run.seconds)), 4));
        row
    });
    let mut numbers = vec!["runs".into(), heading(&results.objectives[0]), "PI, %".into()];
    numbers.extend(
        results.objectives[1..].iter().map(|name| heading(name)).chain(["slots missed".into(), "CT, s".into()]),
    );
    table("", "", &["traffic", "solver"], numbers, rows.collect())
}

fn optima(results: &Results, runs: &[&Record]) -> Table {
    let known = runs.iter().copied().filter(|run| run.status != RunStatus::Reference && results.optimum(run).is_some());
    let groups = group(known, |run| &run.labels.solver);
    let rows = groups.iter().map(|(solver, runs)| {
        let share =
            |hit: &dyn Fn(&Record) -> bool| figure(mean(runs, |run| Some(if hit(run) { 100.0 } else { 0.0 })), 0);
        let gap = |run: &Record| {
            let (found, best) = (value(run, 0)?, *results.optimum(run)?.first()?);
            (best > 0).then(|| 100.0 * (found - best) as f64 / best as f64).or((found == 0).then_some(0.0))
        };
        vec![
            (*solver).clone(),
            runs.len().to_string(),
            share(&|run| value(run, 0) == results.optimum(run).and_then(|best| best.first().copied())),
            share(&|run| run.objective.as_ref() == results.optimum(run)),
            share(&|run| run.status == RunStatus::Solved(Status::Optimal)),
            figure(mean(runs, gap), 2),
            runs.iter().filter_map(|run| gap(run)).count().to_string(),
        ]
    });
    let first = &results.objectives[0];
    let numbers = [
        "runs",
        &format!("best {first}, %"),
        "best in all, %",
        "proven, %",
        &format!("gap in {first}, %"),
        "runs with a gap",
    ];
    table("", "", &["solver"], numbers.map(str::to_owned).into(), rows.collect())
}

type Instance<'a> = (&'a String, &'a String, &'a String);

fn instance(run: &Record) -> Instance<'_> {
    (&run.labels.traffic, &run.labels.instance, &run.labels.rules)
}

/// The number of pairs, then for each objective the mean difference with its interval.
fn differences(results: &Results, first: &[&Record], second: &[&Record]) -> Vec<String> {
    let others: HashMap<Instance, &Vec<i64>> =
        second.iter().filter_map(|run| Some((instance(run), run.objective.as_ref()?))).collect();
    let pairs: Vec<_> =
        first.iter().filter_map(|run| Some((run.objective.as_ref()?, *others.get(&instance(run))?))).collect();
    let of_objective = |objective: usize| {
        let differences: Vec<f64> =
            pairs.iter().filter_map(|(a, b)| Some((a.get(objective)? - b.get(objective)?) as f64)).collect();
        let (count, mean) = (differences.len() as f64, (&differences).mean());
        match StudentsT::new(0.0, 1.0, count - 1.0) {
            Ok(t) => {
                let half = t.inverse_cdf(0.975) * (&differences).std_dev() / count.sqrt();
                format!("{mean:.1} ({:.1} to {:.1})", mean - half, mean + half)
            }
            Err(_) => figure((count > 0.0).then_some(mean), 1),
        }
    };
    [format!("{} of {}", pairs.len(), first.len())]
        .into_iter()
        .chain((0..results.objectives.len()).map(of_objective))
        .collect()
}

fn paired_header(results: &Results) -> Vec<String> {
    ["pairs".to_owned()].into_iter().chain(results.objectives.iter().cloned()).collect()
}

fn paired_solvers(results: &Results, runs: &[&Record]) -> Table {
    let solvers = group(runs.iter().copied(), |run| &run.labels.solver);
    let rivals = if solvers.len() <= MOST_COMPARED_IN_PAIRS { solvers.len() } else { 1 };
    let pairs = solvers
        .iter()
        .take(rivals)
        .enumerate()
        .flat_map(|(index, second)| solvers.iter().skip(index + 1).map(move |first| (first, second)));
    let rows = pairs.map(|(first, second)| {
        [vec![(*first.0).clone(), (*second.0).clone()], differences(results, first.1, second.1)].concat()
    });
    table("", "", &["first", "second"], paired_header(results), rows.collect())
}

fn solver_runs(results: &Results) -> indexmap::IndexMap<&String, Vec<&Record>> {
    group(results.records.iter().filter(|run| run.status != RunStatus::Reference), |run| &run.labels.solver)
}

fn paired_layouts(results: &Results) -> Table {
    let mut rows = Vec::new();
    for (solver, runs) in solver_runs(results) {
        let layouts: Vec<_> = group(runs, |run| &run.labels.layout).into_iter().collect();
        for (index, first) in layouts.iter().enumerate().skip(1) {
            // Against the first layout, and against the one before.
            for second in layouts[..index].iter().step_by((index - 1).max(1)) {
                rows.push(
                    [
                        vec![solver.clone(), first.0.clone(), second.0.clone()],
                        differences(results, &first.1, &second.1),
                    ]
                    .concat(),
                );
            }
        }
    }
    table("paired-layouts", "Between layouts", &["solver", "first", "second"], paired_header(results), rows)
}

fn side_by_side(results: &Results) -> Vec<Table> {
    let layouts: Vec<&String> = group(&results.records, |run| &run.labels.layout).into_keys().collect();
    let of_objective = |(objective, name): (usize, &String)| {
        let mut rows = Vec::new();
        for (solver, runs) in solver_runs(results).into_iter().filter(|_| layouts.len() > 1) {
            for (traffic, runs) in group(runs, |run| &run.labels.traffic) {
                let mut instances = group(runs, instance);
                let all = instances.len();
                instances.retain(|_, runs| runs.iter().all(|run| run.objective.is_some()));
                let on = group(instances.values().flatten().copied(), |run| &run.labels.layout);
                let means =
                    layouts.iter().map(|layout| mean_value(on.get(layout).map_or(&[], Vec::as_slice), objective));
                rows.push(
                    [solver.clone(), traffic.clone(), format!("{} of {all}", instances.len())]
                        .into_iter()
                        .chain(means)
                        .collect(),
                );
            }
        }
        let numbers =
            ["instances".to_owned()].into_iter().chain(layouts.iter().map(|&layout| layout.clone())).collect();
        table(
            &format!("layouts-{}-{}", objective + 1, file_name(name)),
            &heading(name),
            &["solver", "traffic"],
            numbers,
            rows,
        )
    };
    results.objectives.iter().enumerate().map(of_objective).collect()
}

fn problems(results: &Results) -> Table {
    let runs = results.records.iter().filter(|run| run.objective.is_none() || !run.note.is_empty());
    let rows = runs.map(|Record { labels, status, note, .. }| {
        vec![
            labels.run.to_string(),
            labels.traffic.clone(),
            labels.instance.clone(),
            results.setting(labels),
            labels.solver.clone(),
            status.to_string(),
            note.clone(),
        ]
    });
    table(
        "problems",
        "Runs",
        &["run", "traffic", "instance", "layout", "solver", "status", "note"],
        Vec::new(),
        rows.collect(),
    )
}
