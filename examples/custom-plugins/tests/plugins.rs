//! The example's plugins, through its program and against enumeration.

#[path = "../src/airline_order.rs"]
mod airline_order;
#[path = "../src/connections.rs"]
mod connections;
#[path = "../src/fair_share.rs"]
mod fair_share;
#[path = "../src/same_airline.rs"]
mod same_airline;

use std::process::Command;

use holdshort::{Entry, Flight, Layout, Limits, Objectives, Problem, Rules, Setting, Solver, Status};

fn output(arguments: &[&str]) -> String {
    let output = Command::new(env!("CARGO_BIN_EXE_custom-plugins")).args(arguments).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn they_stand_beside_the_built_in_plugins() {
    for listing in [output(&["plugins"]), output(&["schema", "experiment"])] {
        for name in ["missed-connections", "same-airline", "urgency", "patience", "wake", "makespan", "dominance"] {
            assert!(listing.contains(name), "{name}");
        }
    }
    assert!(output(&["plugins", "urgency"]).contains("due_after"));
}

#[test]
fn they_run_in_an_experiment() {
    let folder = tempfile::tempdir().unwrap();
    let summary = output(&["run", "experiment.toml", "--out", folder.path().to_str().unwrap()]);
    assert!(summary.starts_with("6 runs: 2 reference, 2 optimal, 2 feasible; 0 failed"), "{summary}");
}

/// A run whose claim another run refutes would fail the experiment.
#[test]
fn the_exact_blocks_keep_the_proof_and_the_others_claim_none() {
    let folder = tempfile::tempdir().unwrap();
    output(&["run", "blocks.toml", "--out", folder.path().to_str().unwrap()]);
    let results = std::fs::read_to_string(folder.path().join("results.csv")).unwrap();
    for solver in [
        "optimum,,optimal",
        "bounded,,optimal",
        "halved,,optimal",
        "helped,1,optimal",
        "greedy,,feasible",
        "turning,,feasible",
    ] {
        assert_eq!(results.matches(solver).count(), 4, "{solver} in {results}");
    }
}

#[test]
fn late_acceptance_reaches_the_optimum_of_a_small_case() {
    let folder = tempfile::tempdir().unwrap();
    output(&["run", "fair.toml", "--out", folder.path().to_str().unwrap()]);
    let results = std::fs::read_to_string(folder.path().join("results.csv")).unwrap();
    let blends: Vec<&str> = results.lines().skip(2).map(|row| row.split(',').nth(9).unwrap()).collect();
    assert_eq!(blends, [blends[0]; 4], "{results}");
}

#[test]
fn a_build_with_other_plugins_is_told_apart() {
    let folder = tempfile::tempdir().unwrap();
    let experiment = folder.path().join("e.toml");
    std::fs::write(&experiment, "traffic.t = { type = 'poisson', flights = 4 }").unwrap();
    let out = folder.path().join("out");
    output(&["run", experiment.to_str().unwrap(), "--out", out.to_str().unwrap()]);
    // This test's own program lacks some of the example's plugins.
    let results = holdshort::Experiment::load(&experiment).unwrap().run_into(&out).unwrap();
    assert!(results.warnings()[0].contains("than `custom-plugins`: it lacks"), "{:?}", results.warnings());
    assert!(std::fs::read_to_string(out.join("report.html")).unwrap().contains("more than one build"));
}

fn least_by_enumeration(problem: &Problem, order: &mut [Entry], fixed: usize) -> Option<Vec<i64>> {
    if fixed == order.len() {
        let verdict = problem.check(order);
        return verdict.faults.is_empty().then(|| problem.evaluate(&verdict.departures));
    }
    let with_each_next = (fixed..order.len()).filter_map(|next| {
        order.swap(fixed, next);
        let least = least_by_enumeration(problem, order, fixed + 1);
        order.swap(fixed, next);
        least
    });
    with_each_next.min()
}

#[test]
fn the_objectives_and_the_constraint_get_proven_optima() {
    let rules = r#"separation = [{ type = "minimum", seconds = 60 }, { type = "same-airline", seconds = 150 }]
        constraint = [{ type = "airline-order", first_loses = 2 }]"#;
    let rules = Rules::from_setting(&Setting::from_toml("rules", rules).unwrap()).unwrap();
    let mut state = 7u64;
    let mut below = |end: u64| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        ((state >> 33) % end) as i64
    };
    let mut missed = 0;
    for layout in ["a", "b", "open"].repeat(6) {
        let flights = (0..6).map(|number| {
            let ready = below(200);
            let flight =
                Flight::new(format!("F{number}"), ready).with("wake", "M").with("airline", below(3).to_string());
            flight.with("connect_by", (ready + below(250)).to_string()).with("connecting", below(40).to_string())
        });
        let problem = Problem::builder(flights).layout(Layout::load(layout).unwrap()).rules(rules.clone());
        let problem =
            problem.objectives(Objectives::load("missed-connections,total-delay+fair-share").unwrap()).build().unwrap();
        let answer = Solver::load("auto").unwrap().solve(&problem, &Limits::none()).unwrap();
        let mut order: Vec<Entry> = problem.flights().iter().map(|flight| Entry::new(flight.id())).collect();
        assert_eq!(
            (answer.status, &answer.objective),
            (Status::Optimal, &least_by_enumeration(&problem, &mut order, 0))
        );
        missed += answer.objective.unwrap()[0];
    }
    assert!(missed > 0, "the cases must make the objective bite");
}

#[test]
fn the_policy_plans_for_heavy_flights_alone() {
    let folder = tempfile::tempdir().unwrap();
    let [list, policy] = ["f.csv", "p.toml"].map(|name| folder.path().join(name).to_str().unwrap().to_owned());
    std::fs::write(&policy, "type = 'near-heavies'\nwithin = 120").unwrap();
    let first = |wake: &str| {
        std::fs::write(&list, format!("id,ready,wake,sid,weight\nA,600,H,1,1\nB,610,{wake},2,9\n")).unwrap();
        let day = output(&["simulate", &list, "--policy", &policy, "--objective", "weighted-delay", "--format", "csv"]);
        day.lines().nth(1).unwrap().split(',').nth(1).unwrap().to_owned()
    };
    assert_eq!([first("H"), first("M")], ["B", "A"]);
}
