//! Taxi times by queue, and moves that take time.

use holdshort::{Entry, Limits, Objectives, Problem, Simulation, Simulator, Solver, Status, Timing};
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use crate::cases::{
    Case, case, in_two_areas, ordered, seeded, standing, with_detours, with_runways, with_targets, with_travel,
};
use crate::exactness::{any_case, claims_nothing_false};
use crate::sandbox::Sandbox;

fn timed_case(most: usize) -> impl Strategy<Value = Case> {
    let all = || ordered(case(1..=most));
    with_travel(prop_oneof![
        3 => all(),
        2 => standing(all()),
        1 => in_two_areas(all()),
        2 => with_detours(with_runways(all())),
        1 => with_targets(case(1..=3)),
    ])
}

fn solve(solver: &str, problem: &Problem) -> holdshort::Answer {
    Solver::load(solver).unwrap().solve(problem, &Limits::none().with_work(3_000_000)).unwrap()
}

fn softened(case: &Case) -> Problem {
    let objectives = Objectives::load("missed-slots,total-delay").unwrap();
    Case { constraints: Default::default(), ..case.clone() }
        .problem()
        .to_builder()
        .objectives(objectives)
        .build()
        .unwrap()
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn taxi_times_by_queue_keep_every_proof(case in with_detours(any_case(1..=5))) {
        let best = case.enumerate(None);
        for solver in ["auto", "dp"] {
            let answer = solve(solver, &case.problem());
            prop_assert_eq!(&answer.objective, &best);
            prop_assert!([Status::Optimal, Status::Infeasible].contains(&answer.status));
        }
    }

    #[test]
    fn areas_side_by_side_keep_every_proof(case in prop_oneof![in_two_areas(ordered(case(4..=7))), standing(in_two_areas(case(4..=6)))]) {
        let best = case.enumerate(None);
        for solver in ["auto", "dp", "dls", "beam"] {
            let answer = solve(solver, &case.problem());
            claims_nothing_false(&answer, &best)?;
            prop_assert!(["dls", "beam"].contains(&solver) || [Status::Optimal, Status::Infeasible].contains(&answer.status));
        }
    }

    #[test]
    fn no_solver_makes_a_false_claim_and_every_plan_passes_its_check(case in timed_case(4)) {
        let (problem, best) = (case.problem(), case.enumerate(None));
        for solver in ["auto", "dp", "fcfs", "dls", "beam"] {
            let answer = solve(solver, &problem);
            claims_nothing_false(&answer, &best)?;
            if answer.objective.is_some() {
                let plan: Vec<Entry> = answer.departures.into_iter().map(Entry::from).collect();
                prop_assert_eq!(problem.check(&plan).faults, Vec::<String>::new());
            }
        }
    }

    #[test]
    fn an_order_is_refused_or_called_best_timed_only_if_it_is(case in timed_case(4), turn in 0..4usize) {
        let mut order: Vec<usize> = (0..case.planes.len()).filter(|&it| case.planes[it].left.is_none()).collect();
        order.iter_mut().skip(turn).take(2).reduce(|a, b| (std::mem::swap(a, b), b).1);
        let (problem, best) = (case.problem(), case.enumerate(Some(&order)));
        let verdict = problem.check(&Vec::from_iter(order.iter().map(|it| Entry::new(it.to_string()))));
        let value = verdict.faults.is_empty().then(|| problem.evaluate(&verdict.departures));
        prop_assert!(verdict.undecided.is_some() || value.is_some() == best.is_some(), "{verdict:?}");
        prop_assert!(value.is_none() || value == best || (value > best && verdict.timing != Timing::Best), "{verdict:?} {best:?}");
    }

    #[test]
    fn a_simulated_day_keeps_the_times_of_its_moves(case in timed_case(8), error in prop::sample::select(vec![0.0, 30.0, 200.0])) {
        let mut simulation = Simulation::default();
        (simulation.error, simulation.every) = (error, 45);
        let day = Simulator::new(simulation, Solver::load("auto").unwrap()).play(&softened(&case)).unwrap();
        prop_assert_eq!((day.answer.departures.len(), day.broken), (case.planes.len(), Vec::new()));
    }

    #[test]
    fn a_list_that_is_advanced_rules_nothing_out_and_promises_nothing_new(case in timed_case(4), now in 0..400i64) {
        let problem = softened(&case);
        let first = solve("auto", &problem);
        let flights = problem.flights_at(&first.departures, now);
        let mut flights = flights.into_iter();
        let later = problem.to_builder().map_flights(|_| flights.next().unwrap()).now(problem.now().max(Some(now))).build().unwrap();
        let second = solve("auto", &later);
        prop_assert!(second.objective >= first.bound && second.objective.is_some(), "{first:?} {second:?}");
        prop_assert!(second.bound <= first.objective, "{first:?} {second:?}");
    }
}

#[test]
fn auto_nearly_always_finds_the_optimum() {
    let (mut runner, cases) = (TestRunner::new(seeded(1)), with_travel(case(4..=4)));
    let cases = std::iter::repeat_with(|| cases.new_tree(&mut runner).unwrap().current()).take(100);
    let missed = cases.filter(|case| solve("auto", &case.problem()).objective != case.enumerate(None)).count();
    assert!(missed <= 2, "{missed}");
}

/// One flight at a time fits the lane, which takes longer than the runway's gap.
const LANE: &str = "queues.Q.next = ['Lane']\npositions.Lane = { next = ['E'], travel = 100 }\nentrances.E.travel = 20";

fn on_the_lane() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("lane.toml", LANE).write("f.csv", "id,ready,wake,sid\na,0,M,N\nb,0,M,S\n");
    sandbox
}

#[test]
fn a_plan_that_loses_time_on_the_taxiways_has_a_bound_and_says_why() {
    let sandbox = on_the_lane();
    let ran = sandbox.run("solve f.csv --layout lane.toml --objective total-delay --format json").exits(0);
    let answer = ran.json();
    assert_eq!(
        (&answer["status"], &answer["objective"][0], &answer["bound"][0]),
        (&"feasible".into(), &340.into(), &300.into())
    );
    assert_eq!(answer["departures"][1]["moves"][0]["time"], 100);
    sandbox.run("solve f.csv --layout lane.toml").says("held up on the taxiways");
    let hasty = answer.to_string().replace("\"time\":100", "\"time\":90");
    sandbox
        .write("plan.json", hasty)
        .run("check f.csv plan.json --layout lane.toml")
        .exits(1)
        .says("before `a` has made room at 100");
}

#[test]
fn an_advanced_list_says_who_is_still_rolling() {
    let sandbox = on_the_lane();
    sandbox
        .write("order.csv", "id\na\nb\n")
        .run("advance f.csv order.csv --layout lane.toml --to 130 --output later.csv")
        .exits(0);
    assert!(sandbox.read("later.csv").contains("rolling_until"));
    assert_eq!(
        sandbox.run("solve later.csv --layout lane.toml --now 130 --format json").json()["departures"][1]["takeoff"],
        220
    );
}

#[test]
fn an_advanced_list_keeps_its_queue_delay_and_raises_no_doubt() {
    let sandbox = on_the_lane();
    sandbox
        .write("order.csv", "id\na\nb\n")
        .run("advance f.csv order.csv --layout lane.toml --to 60 --output later.csv")
        .exits(0);
    let ran = sandbox.run("solve later.csv --layout lane.toml --now 60 --objective queue-delay --format json");
    assert_eq!((&ran.json()["objective"][0], ran.err.contains("warning")), (&100.into(), false), "{}", ran.err);
}

#[test]
fn a_flight_that_counts_as_gone_early_holds_nobody_back() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "two.toml",
        "queues.Q.next = ['Far']\nqueues.R.next = ['Near']\nentrances.Far.travel = 150\nentrances.Near.travel = 10",
    );
    sandbox.write("f.csv", "id,ready,queue,latest,wake,sid\nx,100,R,110,M,N\ny,20,Q,170,M,S\nz,80,Q,230,M,N\n");
    sandbox
        .write("order.csv", "id\nx\ny\nz\n")
        .run("advance f.csv order.csv --layout two.toml --to 30 --output later.csv")
        .exits(0);
    let answer = sandbox.run("solve later.csv --layout two.toml --now 30 --format json").json();
    assert_eq!((&answer["status"], &answer["departures"][2]["takeoff"]), (&"optimal".into(), &230.into()));
}

#[test]
fn a_check_changes_nothing_that_the_plan_gives() {
    let sandbox = on_the_lane();
    let check = |plan: &str| sandbox.write("plan.txt", plan).run("check f.csv plan.txt --layout lane.toml");
    check("id,takeoff\na,120\nb,220").exits(0);
    assert!(!check("id,takeoff\na,120\nb,180").says("found no timed moves").out.contains("is valid"));
    let plan = |first: &str, second: &str| {
        let line = |id, time, step| {
            format!(r#"{{"id":"{id}","takeoff":{time},"entrance":"E","moves":[{{"id":"{id}",{step}}}]}}"#)
        };
        format!("[{},{}]", line("a", 120, first), line("b", 220, second))
    };
    check(&plan(r#""to":"Lane""#, r#""to":"Lane""#)).exits(0);
    check(&plan(r#""to":"Lane","time":0"#, r#""to":"Lane""#)).exits(1).says("has no `time`");
    check(&plan(r#""to":"Nowhere""#, r#""to":"Lane""#)).exits(1).says("Nowhere");
    check(r#"[{"id":"a","takeoff":120,"time":"500"},{"id":"b"}]"#).exits(0).says("`time` of `a` is not read");
}

#[test]
fn a_long_way_is_not_blamed_on_the_order_nor_the_present_on_the_way() {
    let sandbox = on_the_lane();
    let later = sandbox.run("solve f.csv --layout lane.toml --now 1000 --format json").json();
    assert_eq!(later["departures"][0]["held_by"]["cause"], "now");
    sandbox
        .write("f.csv", "id,ready,latest,wake,sid\na,0,50,M,N\n")
        .run("solve f.csv --layout lane.toml")
        .says("the time to taxi");
    sandbox.write(
        "r.toml",
        "separation = [{ type = 'minimum', seconds = 60 }]\nconstraint = [{ type = 'position-shift', later = 0 }]",
    );
    sandbox.write("bays.toml", "queues = { Q.next = ['E'], R.next = ['E'] }\nentrances.E.travel = 20");
    sandbox.write("f.csv", "id,ready,latest,queue\na,0,,Q\nb,1,30,R\n");
    let ran = sandbox.run("solve f.csv --layout bays.toml --rules r.toml").says("A constraint is a cause");
    assert!(!ran.says("More room to overtake would not help.").out.contains("Their windows"));
}

#[test]
fn a_flight_starts_up_in_time_for_its_first_move() {
    let sandbox = on_the_lane();
    sandbox.write("f.csv", "id,ready,exot (s),wake,sid\na,1000,300,M,N\nb,1000,300,M,S\n");
    let plan = sandbox.run("solve f.csv --layout lane.toml --objective total-delay --format json").json();
    assert_eq!([0, 1].map(|place| plan["departures"][place]["tsat"].as_i64()), [Some(700), Some(800)]);
}

#[test]
fn an_open_layout_refuses_travel_and_a_table_of_queues() {
    for (key, remedy) in [("travel = 5", "write `taxi`"), ("taxi.Q = 5", "write one number")] {
        let sandbox = on_the_lane();
        sandbox.write("open.toml", format!("open = true\n[entrances.E]\n{key}"));
        sandbox.run("solve f.csv --layout open.toml").exits(2).says(remedy);
    }
}
