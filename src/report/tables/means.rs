//! For each layout, rule set and list of objectives: the means of each solver, and how often it finds the optimum.

use holdshort_framework::Status;

use super::table::Table;
use crate::experiment::RunStatus;
use crate::output::file_name;
use crate::report::quantities::Quantity;
use crate::report::runs::{Run, Runs, estimate, gap, group, is_proven, mean};
use crate::report::words::{self, number, plus_minus};

/// What a table has beyond its name: its caption, its header and its rows.
type Content = (String, Vec<String>, Vec<Vec<String>>);

fn for_each_setting(runs: &Runs, name: &str, content: impl Fn(&[&Run]) -> Content) -> Vec<Table> {
    let tables = group(&runs.all, |run| runs.setting(run)).into_iter().enumerate().map(|(index, (setting, own))| {
        let (caption, header, rows) = content(&own);
        Table::new(
            format!("{name}-{}-{}", index + 1, file_name(&setting)),
            format!("Layout {setting}"),
            caption,
            header,
            rows,
        )
    });
    tables.collect()
}

pub fn means(runs: &Runs) -> Vec<Table> {
    let has_delay = runs.have(Quantity::Delay);
    for_each_setting(runs, "means", |own| {
        let (goal, lead) = (&own[0].goal, runs.lead(own[0]));
        let others: Vec<_> = goal
            .iter()
            .filter(|&&it| it != lead)
            .chain(runs.terms.iter().filter(|term| !goal.contains(term)))
            .collect();
        let groups = group(own.iter().copied(), |run| (&run.labels.traffic, &run.labels.solver));
        let rows = groups.iter().map(|(&(traffic, solver), own)| {
            let count = |test: fn(&Run) -> bool| own.iter().filter(|run| test(run)).count();
            let failed = Some(count(|run| run.has_failed())).filter(|&it| it > 0).map(|it| format!(", {it} failed"));
            let solver = if own[0].is_reference() { format!("{solver} (reference)") } else { solver.clone() };
            let mut row = vec![traffic.clone(), solver];
            let broken = Some(count(Run::broke_a_rule)).filter(|&it| it > 0).map(|it| format!(", {it} broke a rule"));
            let remarks: String = broken.into_iter().chain(failed).collect();
            row.push(format!("{} of {}{remarks}", count(Run::has_figures), own.len()));
            row.push(plus_minus(estimate(own, |run| run.figure(lead))));
            row.push(number(mean(own, |run| runs.pi(run, lead)), 1));
            row.extend(others.iter().map(|&&measure| plus_minus(estimate(own, |run| run.figure(measure)))));
            row.extend(has_delay.then(|| number(mean(own, |run| runs.value(run, Quantity::Delay)), 2)));
            row.push(number(mean(own, |run| Some(run.slots_missed? as f64)), 1));
            row.push(number(mean(own, |run| (run.status != RunStatus::Error).then_some(run.seconds)), 4));
            row
        });
        let mut header = vec!["traffic".into(), "solver".into(), "runs".into(), heading(runs, lead), "PI, %".into()];
        header.extend(others.iter().map(|&&measure| heading(runs, measure)));
        header.extend(has_delay.then(|| runs.heading(Quantity::Delay, "")));
        header.extend(["slots missed".into(), "CT, s".into()]);
        let lack = |test: &dyn Fn(&Run) -> bool, sentence| if own.iter().any(|run| test(run)) { sentence } else { "" };
        let caption = format!(
            "Means with 95% intervals, of the runs with a schedule; CT, the computing time, is that of all. PI is the percentage improvement on the reference, per instance, then averaged. {}{}{}",
            lack(&|run| !run.has_figures(), "Rows with different runs do not compare: the side-by-side tables do. "),
            lack(
                &|run| run.has_figures() && runs.pi(run, lead).is_none(),
                "PI leaves out the runs that are above an FCFS of 0. "
            ),
            words::averaged(groups.values())
        );
        (caption, header, rows.collect())
    })
}

/// An objective's name, with the study's own where it has one.
fn heading(runs: &Runs, measure: usize) -> String {
    match runs.measures[measure].as_str() {
        "makespan" => "Tmax (makespan), s".into(),
        "total-delay" => "TWT (total-delay), s".into(),
        _ => runs.with_unit(measure),
    }
}

pub fn optima(runs: &Runs) -> Vec<Table> {
    for_each_setting(runs, "optima", |own| {
        let first = if own[0].labels.simulation.is_some() { own[0].goal[0] } else { runs.lead(own[0]) };
        let has_optima = own.iter().any(|run| runs.optimum(run).is_some());
        let solved = own.iter().copied().filter(|run| has_optima && !run.is_reference());
        let solvers = group(solved, |run| &run.labels.solver);
        let rows = solvers.iter().map(|(&solver, own)| {
            let share = |is_hit: &dyn Fn(&Run, &Run) -> bool| {
                number(mean(own, |run| Some(if is_hit(run, runs.optimum(run)?) { 100.0 } else { 0.0 })), 0)
            };
            let proofs =
                own.iter().filter(|run| is_proven(run) || run.status == RunStatus::Solved(Status::Infeasible)).count();
            let gap_of = |run: &Run| gap(run.value(first)?, runs.optimum(run)?.value(first)?);
            vec![
                solver.clone(),
                own.len().to_string(),
                number(Some(100.0 * proofs as f64 / own.len() as f64), 0),
                own.iter().filter(|run| runs.optimum(run).is_some()).count().to_string(),
                share(&|run, optimum| run.value(first) == optimum.value(first)),
                share(&|run, optimum| run.objective == optimum.objective),
                number(mean(own, gap_of), 2),
                own.iter().filter_map(|run| gap_of(run)).count().to_string(),
            ]
        });
        let name = &runs.measures[first];
        let (best, mean_gap) = (format!("best {name}, %"), format!("mean gap in {name}, %"));
        let header =
            ["solver", "runs", "proven, %", "optimum known", &best, "best in all, %", &mean_gap, "runs in that mean"];
        let caption = format!(
            "Proven, as optimal or infeasible, is a share of all the runs. The other columns are of the runs whose optimum some run has proven. There a run without a schedule counts as a miss, and is left out of the mean gap, as is a miss of an optimum of 0. {}",
            words::averaged(solvers.values())
        );
        (caption, header.map(str::to_owned).into(), rows.collect())
    })
}
