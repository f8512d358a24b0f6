//! A day against a planner that does not know the future.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use holdshort::{
    Day, Entry, Format, Limits, Location, Plan, Problem, Setting, Simulation, Simulator, Slots, Solver, Status,
};
use proptest::prelude::*;
use proptest::sample::select;
use serde_json::json;

use crate::cases::{Case, case, ordered, seeded};
use crate::exactness::any_case;
use crate::sandbox::{Ran, Sandbox, untimed};

fn simulate(list: &str, flags: &str) -> Ran {
    Sandbox::new().write("f.csv", list.replace('|', "\n")).run(&format!("simulate f.csv --format json {flags}"))
}

/// The heavy should let the weighty medium pass, which comes 20 s later.
const PAIR: &str = "id,ready,wake,sid,weight|A,600,H,1,1|B,620,M,2,5";

#[test]
fn only_a_planner_that_looks_ahead_keeps_the_gain() {
    let with = |horizon| simulate(PAIR, &format!("--objective weighted-delay --horizon {horizon}")).exits(0);
    assert_eq!([with(0).times(), with(19).times(), with(20).times()], ["A@600 B@720", "A@600 B@720", "B@620 A@680"]);
    let [blind, seeing] = [0, 20].map(|horizon| with(horizon).json());
    assert_eq!((&blind["status"], &blind["simulation"]["gain_kept"]), (&json!("feasible"), &json!([null, null, 0.0])));
    assert_eq!((&seeing["status"], &seeing["simulation"]["gain_kept"][2]), (&json!("optimal"), &json!(100.0)));
    assert_eq!((&blind["fcfs"]["objective"], &blind["bound"]), (&json!([0, 0, 500]), &json!([0, 0, 80])));
}

#[test]
fn the_runway_does_not_wait_for_a_flight_that_is_late() {
    // It waits for B until 620, when that was expected.
    let late = "id,ready,expected,wake,sid,weight|A,600,600,H,1,1|B,2000,620,M,2,5";
    assert_eq!(simulate(late, "--objective weighted-delay").times(), "A@620 B@2000");
    simulate(&late.replace(",620,", ",soon,"), "").exits(2).says("`expected`").says("f.csv:3");
}

#[test]
fn a_cautious_planner_learns_not_to_wait() {
    // Z has come ten minutes late, and so does B.
    let list = "id,ready,expected,wake,sid,weight|Z,0,-600,M,3,1|A,600,600,H,1,1|B,1220,620,M,2,5";
    let with = |policy| simulate(list, &format!("--objective weighted-delay --policy {policy}")).times();
    assert_eq!([with("forecast"), with("cautious")], ["Z@0 A@620 B@1220", "Z@0 A@600 B@1220"]);
    simulate(list, "--policy cautios").exits(2).says("cautious");
}

#[test]
fn first_come_first_served_gains_nothing_from_its_last_plan() {
    // B is expected first, but A comes first.
    let list = "id,ready,expected,wake,sid,weight|A,600,640,H,1,1|B,620,620,M,2,5";
    assert_eq!(simulate(list, "--objective weighted-delay --solver fcfs --every 10").times(), "A@600 B@720");
}

#[test]
fn frozen_flights_keep_their_order() {
    // The weighty C is heard of at 660, when B is planned for 720.
    let list = "id,ready,wake,sid,weight|A,600,M,1,2|B,600,M,1,1|C,660,M,1,9";
    let with =
        |freeze| simulate(list, &format!("--layout open --objective weighted-delay --horizon 0 --freeze {freeze}"));
    assert_eq!([with(0).times(), with(61).times()], ["A@600 C@720 B@840", "A@600 B@720 C@840"]);
}

#[test]
fn a_constraint_that_the_past_has_made_impossible_is_broken_and_named() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "r.toml",
        "separation = [{ type = 'minimum', seconds = 60 }]\nconstraint = [{ type = 'position-shift', later = 0 }]",
    );
    sandbox.write("f.csv", "id,ready,takeoff\nA,0,\nB,10,10\nC,20,\n");
    let day = sandbox.run("simulate f.csv --rules r.toml --layout open --format json").exits(1).says("position-shift");
    assert_eq!((day.times().as_str(), &day.json()["objective"]), ("B@10 A@70 C@130", &json!(null)));
}

#[test]
fn a_day_that_breaks_a_constraint_counts_in_an_experiment() {
    let sandbox = Sandbox::new();
    let rules =
        "{ separation = [{ type = 'minimum', seconds = 60 }], constraint = [{ type = 'position-shift', later = 0 }] }";
    sandbox.write("f.csv", "id,ready,takeoff\nA,0,\nB,10,10\nC,20,\n");
    sandbox.write(
        "e.toml",
        format!(
            "traffic = 'f.csv'\nlayouts = 'open'\nobjective = 'total-delay'\nsimulation.horizon = 0\nrules = {rules}"
        ),
    );
    sandbox.run("run e.toml --out out").exits(0).says("1 simulated day broke a rule");
    assert!(sandbox.read("out/tables/means-1-open.md").contains("| 1 of 1, 1 broke a rule | 180.0 |"));
}

#[test]
fn a_seed_repeats_on_any_number_of_threads_and_the_day_is_a_plan() {
    let sandbox = Sandbox::copy_of("starter");
    let with =
        |flags| sandbox.run(&format!("simulate flights.csv --layout c --error 200 --format json {flags}")).exits(0);
    assert_eq!(with("--threads 1").times(), with("--threads 3").times());
    assert_ne!(with("--seed 1").times(), with("--seed 2").times());
    sandbox.write("day.json", with("").out).run("check flights.csv day.json --layout c --slots soft").exits(0);
    sandbox.run("simulate flights.csv --every 0").exits(2).says("`every` is 0");
}

#[test]
fn an_interrupt_keeps_the_flights_that_have_left() {
    let flights = (0..30).map(|number| holdshort::Flight::new(number.to_string(), 100 * number));
    let truth = Problem::builder(flights).objectives(holdshort::Objectives::load("lateness").unwrap()).build().unwrap();
    let flag = Arc::new(AtomicBool::new(false));
    let limits = Limits::none().with_interrupt(flag.clone());
    let simulator = Simulator::new(Simulation::default(), Solver::load("auto").unwrap()).limits(limits.clone());
    let day = simulator.observer(move |gone| flag.store(gone >= 10, Ordering::Relaxed)).play(&truth).unwrap();
    assert_eq!((day.answer.departures.len(), day.broken.len()), (10, 0));
    let text = Plan::with_hindsight(day, &limits).unwrap().render(Format::Table).unwrap();
    assert!(text.contains("Interrupted: this is the day of the 10 flights"), "{text}");
}

#[test]
fn an_experiment_sweeps_the_simulation() {
    let sandbox = Sandbox::new();
    let file = "objective = 'total-delay'\ntraffic.t = { type = 'poisson', flights = 12, instances = 3 }
        simulation.sweep = { horizon = [0, 9000], error = [0, 200] }";
    sandbox.write("e.toml", file).run("run e.toml --out r").exits(0);
    let csv = sandbox.read("r/results.csv");
    let rows: Vec<std::collections::HashMap<String, String>> =
        csv::Reader::from_reader(csv.as_bytes()).deserialize().flatten().collect();
    let kept = |horizon: &str, error: &str| -> f64 {
        let own = rows.iter().filter(|it| {
            it["solver"] == "auto" && it["simulation.horizon"] == horizon && it["simulation.error"] == error
        });
        own.map(|it| it["kept"].parse::<f64>().unwrap()).sum()
    };
    assert!(kept("9000", "0") == 300.0 && kept("9000", "200") < 300.0 && kept("0", "0") < 300.0, "{csv}");
    assert!(rows.iter().any(|it| it["pi"].parse::<f64>().is_ok_and(|pi| pi > 0.0)), "PI goes by the delay: {csv}");
    assert!(sandbox.read("r/report.html").contains("3 independent draws"));
    sandbox.run("run e.toml --out again --threads 1").exits(0);
    assert_eq!(untimed(&csv), untimed(&sandbox.read("again/results.csv")));
    sandbox.write("e.toml", file.replace("horizon", "horizn")).run("run e.toml").exits(2).says("horizon");
}

pub fn softened(case: &Case) -> Problem {
    let problem = case.problem();
    problem.to_builder().objectives(Slots::Soft.apply(problem.objectives().clone()).unwrap()).build().unwrap()
}

pub fn settings() -> impl Strategy<Value = Simulation> {
    let parts = (
        select(vec![0, 50, 300, u64::MAX]),
        select(vec![0, 0, 150]),
        select(vec![7, 60, 400]),
        select(vec![0.0, 5.0, 150.0]),
        select(vec![0, 0, 400]),
    );
    parts.prop_map(|(horizon, freeze, every, error, improving)| {
        let mut simulation = Simulation::default();
        simulation.improving = improving;
        (simulation.horizon, simulation.freeze, simulation.every, simulation.error) = (horizon, freeze, every, error);
        simulation
    })
}

pub fn play(truth: &Problem, simulation: Simulation, policy: &str, solver: &str) -> Day {
    let policy = Setting::text(policy, &Location::file("the test"));
    Simulator::new(simulation, Solver::load(solver).unwrap()).policy_from(&policy).unwrap().play(truth).unwrap()
}

pub fn policies() -> impl Strategy<Value = &'static str> {
    select(vec!["cautious", "forecast"])
}

pub fn optimum(truth: &Problem) -> Option<Vec<i64>> {
    Solver::load("dp").unwrap().solve(truth, &Limits::none()).unwrap().objective
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_day_is_valid_or_says_why_not_and_never_beats_hindsight(
        case in any_case(0..=6), simulation in settings(), policy in policies(), solver in select(vec!["auto", "auto", "dls", "fcfs"]),
    ) {
        let truth = softened(&case);
        let day = play(&truth, simulation, policy, solver);
        prop_assert_eq!(day.answer.departures.len(), case.planes.len());
        let plan: Vec<Entry> = day.answer.departures.iter().cloned().map(Entry::from).collect();
        prop_assert_eq!(&truth.check(&plan).faults, &day.broken);
        let is_excused = |fault: &String| fault.contains("constraint") || fault.contains("at most");
        prop_assert!(day.broken.iter().all(is_excused), "{:?}", day.broken);
        prop_assert!(!day.broken.is_empty() || (day.answer.objective.is_some() && day.answer.objective >= optimum(&truth)));
    }

    #[test]
    fn a_planner_that_knows_all_equals_hindsight(case in any_case(1..=6), policy in policies(), every in select(vec![1, 60])) {
        let (truth, mut simulation) = (softened(&case), Simulation::default());
        (simulation.horizon, simulation.every) = (u64::MAX, every);
        let day = play(&truth, simulation, policy, "auto");
        prop_assume!(day.replanning.proven == day.replanning.plans);
        prop_assert_eq!(day.answer.objective, optimum(&truth));
    }

    #[test]
    fn planning_again_from_where_flights_stand_loses_nothing(case in ordered(case(3..=6))) {
        let (truth, auto) = (softened(&case), Solver::load("auto").unwrap());
        let best = auto.solve(&truth, &Limits::none()).unwrap();
        prop_assume!(best.status == Status::Optimal);
        for departure in &best.departures {
            let time = departure.takeoff.max(case.now.unwrap_or(0));
            let mut later = truth.flights_at(&best.departures, time).into_iter();
            let later = truth.to_builder().map_flights(|_| later.next().unwrap()).now(time).build().unwrap();
            prop_assert_eq!(&auto.solve(&later, &Limits::none()).unwrap().objective, &best.objective);
        }
    }

    #[test]
    fn a_true_time_changes_nothing_before_it(
        case in any_case(2..=8), mut simulation in settings(), policy in policies(),
        errors in prop::collection::vec(-200..200i64, 8), which in 0..8usize, by in -300..300i64,
    ) {
        // A forecast that improves is news of the true time.
        simulation.improving = 0;
        let which = which % case.planes.len();
        prop_assume!(case.planes[which].left.is_none() && case.planes[which].stands.is_none());
        let with_ready = |ready: i64| {
            let told = softened(&case).to_builder().map_flights(|flight| {
                let number: usize = flight.id().parse().unwrap();
                let flight = flight.with("expected", (case.planes[number].ready + errors[number]).to_string());
                if number == which { flight.with_ready(ready) } else { flight }
            });
            play(&told.build().unwrap(), simulation, policy, "auto").answer.departures
        };
        let (old, new) = (case.planes[which].ready, case.planes[which].ready + by);
        let [first, second] = [old, new].map(|ready| with_ready(ready).into_iter().filter(|it| it.takeoff < old.min(new)).collect::<Vec<_>>());
        prop_assert_eq!(first, second);
    }
}
