//! Waiting at the stand, forecasts that are drawn, and a plan on other days than its own.

use holdshort::{Day, Entry, Limits, Problem, Seconds, Simulation, Simulator, Solver};
use proptest::prelude::*;
use proptest::sample::select;
use serde_json::{Value, json};

use crate::cases::{case, seeded};
use crate::exactness::any_case;
use crate::sandbox::Sandbox;
use crate::simulation::{optimum, play, policies, settings, softened};

/// Four A320s could be at the runway at 1000, after 300 s of taxiing. They need 120 s between them.
const FOUR: &str =
    "id,ready,tobt,type,sid\nA,1000,700,A320,1\nB,1000,700,A320,1\nC,1000,700,A320,1\nD,1000,700,A320,1\n";

fn held(flags: &str) -> (Vec<Seconds>, Value) {
    let sandbox = Sandbox::new();
    sandbox.write("f.csv", FOUR).write("r.toml", "separation = [{ type = 'minimum', seconds = 120 }]\nfuel.A320 = 0.2");
    let day = sandbox
        .run(&format!("simulate f.csv --rules r.toml --objective total-delay --format json {flags}"))
        .exits(0)
        .json();
    let start_ups = day["departures"].as_array().unwrap().iter().map(|it| it["start_up"].as_i64().unwrap());
    (start_ups.collect(), day)
}

#[test]
fn flights_start_up_by_the_plan() {
    let (start_ups, day) = held("--meter 100");
    assert_eq!((start_ups, &day["objective"][2]), (vec![700, 720, 840, 960], &json!(720)));
    let figures = ["at_the_stand", "in_the_queue", "in_the_queue_without", "delay_added", "fuel_saved_kg"];
    assert_eq!(json!(figures.map(|key| &day["simulation"]["holding"][key])), json!([420, 300, 720, 0, 84.0]));
    // No proof on the list's times binds a held day.
    assert_eq!((&day["status"], &day["bound"]), (&json!("feasible"), &Value::Null));
    assert_eq!(held("--meter 100 --horizon 200").0, [700; 4], "no plan has them before they start");
}

#[test]
fn flights_start_up_while_few_are_taxiing() {
    let (start_ups, day) = held("--max-taxiing 2");
    assert_eq!((start_ups, &day["simulation"]["holding"]["delay_added"]), (vec![700, 700, 1000, 1120], &json!(120)));
}

#[test]
fn a_start_up_that_is_nearly_due_stays() {
    // The weighty C is heard of at 780, when B is to start at 820.
    let list = "id,ready,tobt,wake,sid,weight\nA,1000,700,M,1,2\nB,1000,700,M,1,1\nC,1110,1100,M,1,9\n";
    let with = |firm: u32| {
        let flags =
            format!("--layout open --objective weighted-delay --horizon 360 --meter 0 --firm {firm} --format json");
        let day = Sandbox::new().write("f.csv", list).run(&format!("simulate f.csv {flags}")).json();
        (day["departures"][2]["start_up"].clone(), day["simulation"]["replanning"]["start_up_changes"]["most"].clone())
    };
    assert_eq!([with(60), with(0)], [(json!(820), json!(0)), (json!(940), json!(120))]);
}

#[test]
fn holding_needs_off_block_times() {
    let sandbox = Sandbox::new();
    sandbox.write("f.csv", "ready,wake,sid\n0,M,1\n").run("simulate f.csv --meter 60").exits(2).says("`tobt`");
    sandbox.write("f.csv", "ready,tobt,wake,sid\n0,50,M,1\n").run("simulate f.csv --meter 60").exits(2).says("f.csv:2");
}

#[test]
fn off_block_times_are_found_in_a_calibrated_list_its_copies_and_a_named_column() {
    let sandbox = Sandbox::new();
    let start_up = |flags: &str| {
        sandbox.run(&format!("simulate f.csv --meter 60 --format json {flags}")).exits(0).json()["departures"][0]["start_up"].clone()
    };
    sandbox.write("f.csv", "id,ready,wake,sid,off\nA,300,M,1,20\n");
    assert_eq!(start_up("--column ready=ready --column tobt=off"), 20);
    sandbox.write("f.csv", "id,ready,wake,sid,clock,aobt\nA,1530,M,1,00:25:30,1230\nB,1540,M,1,00:25:40,1240\n");
    assert_eq!(start_up(""), 1230);
    let traffic = "traffic.t = { type = 'files', path = 'f.csv', growth = 2 }\nsimulation.meter = 0";
    sandbox.write("e.toml", traffic).run("run e.toml --out r").exits(0);
    let copies = sandbox.read("r/instances/t/f.csv");
    assert_eq!(copies.matches(",PT").count(), 4, "{copies}");
}

#[test]
fn the_summary_names_what_holding_could_not_reach() {
    let sandbox = Sandbox::new();
    sandbox.write("f.csv", "ready,tobt,wake,sid\n1000,0,M,1\n1000,,M,1\n");
    let run = sandbox.run("simulate f.csv --meter 60").exits(0);
    run.says("1 departure had no off-block time").says("1 departure taxied for longer than the horizon");
    sandbox
        .write("f.csv", "ready,tobt,expected,wake,sid\n600,0,0,M,1\n")
        .run("simulate f.csv")
        .says("nearer to `tobt`");
    sandbox.run("simulate f.csv --firm 10").exits(2);
}

#[test]
fn on_other_days_the_past_stays_and_hard_slots_come_first() {
    let sandbox = Sandbox::new();
    let days = |flags: &str| {
        sandbox.run(&format!("check f.csv p.txt --format json {flags}")).exits(0).json()["other_days"].clone()
    };
    sandbox.write("p.txt", "A\nB\n").write("f.csv", "id,ready,wake,sid\nA,0,M,1\nB,10,M,2\n");
    assert_eq!(days("--layout single-file --now 100 --error 120")["order_kept"], 300);
    sandbox.write("f.csv", "id,ready,target,latest,wake,sid\nA,0,0,,M,1\nB,10,900,500,M,2\n");
    let exact = days("--objective deviation --error 0");
    assert_eq!((&exact["with_missed_slots"], &exact["objective"][0]["worst"]), (&json!(0), &json!(400)));
    sandbox.run("check f.csv p.txt --days 5").exits(2);
}

#[test]
fn each_repeat_and_traffic_draws_its_own_errors_and_held_runs_are_kept() {
    let (sandbox, traffic) =
        (Sandbox::new(), "{ type = 'poisson', flights = 20, mean_gap = 60, columns.exot = { 400 = 1 } }");
    let file = format!(
        "objective = 'total-delay'\nrepeats = 2\ntraffic = {{ t = {traffic}, u = {traffic} }}\nsimulation = {{ errors = 'e2.toml', meter = 60 }}"
    );
    sandbox.write("e2.toml", "seconds = [-200, 0, 90, 300]").write("e.toml", file).run("run e.toml --out r").exits(0);
    let csv = sandbox.read("r/results.csv");
    let held: std::collections::HashSet<_> =
        csv.lines().filter(|it| it.contains(",auto,")).map(|it| it.rsplit(',').nth(3)).collect();
    assert_eq!(held.len(), 4, "{csv}");
    sandbox.run("run e.toml --out r").exits(0).says("6 of 6 runs are done already");
    assert!(sandbox.read("r/report.html").contains("minutes at the stand"));
}

#[test]
fn a_folder_from_before_there_were_policies_goes_on_with_forecast() {
    let (sandbox, file) = (Sandbox::new(), "traffic.t = { type = 'poisson', flights = 6 }\nsimulation.error = 100\n");
    sandbox.write("e.toml", file).run("run e.toml --out r").exits(0);
    let mut stored: Value = serde_json::from_str(&sandbox.read("r/experiment.json")).unwrap();
    stored["settings"]["simulation"]["simulation"] =
        json!({ "horizon": 900, "freeze": 0, "every": 60, "error": 100.0, "seed": 1 });
    sandbox.write("r/experiment.json", stored.to_string()).run("run e.toml --out r").exits(0).says("policy `forecast`");
    sandbox.write("e.toml", format!("{file}simulation.policy = 'cautious'")).run("run e.toml --out r").exits(2);
}

#[test]
fn a_plan_is_flown_on_other_days() {
    let sandbox = Sandbox::new();
    sandbox
        .write("f.csv", "id,ready,wake,sid\nA,0,M,1\nB,10,M,2\n")
        .write("plan.txt", "A\nB\n")
        .write("e.toml", "seconds = [0, 100]");
    let on = |layout: &str| {
        let command = format!(
            "check f.csv plan.txt --objective total-delay --layout {layout} --errors e.toml --days 2000 --format json"
        );
        sandbox.run(&command).exits(0).json()["other_days"].clone()
    };
    // On one day in four, B comes 90 s before A. Then it waits 150 s for its turn, or goes first where it cannot be passed.
    let (open, single) = (on("open"), on("single-file"));
    let spread =
        |days: &Value| ["planned", "p5", "p50", "worst"].map(|key| days["objective"][0][key].as_i64().unwrap());
    assert_eq!((&open["order_kept"], spread(&open), spread(&single)[3]), (&json!(2000), [50, 0, 50, 150], 50));
    assert!((1440..1560).contains(&single["order_kept"].as_i64().unwrap()));
}

fn with_taxi_times(truth: &Problem) -> Problem {
    let mut times = [0, 500, 130, 40].into_iter().cycle();
    truth.to_builder().map_flights(|flight| flight.with("exot", times.next().unwrap().to_string())).build().unwrap()
}

fn holding(mut simulation: Simulation, (meter, max_taxiing): (Option<u64>, Option<u32>)) -> Simulation {
    (simulation.meter, simulation.max_taxiing) = (meter, max_taxiing);
    simulation
}

fn ways_of_holding() -> impl Strategy<Value = (Option<u64>, Option<u32>)> {
    select(vec![(Some(0), None), (Some(90), None), (None, Some(1)), (None, Some(3))])
}

/// From the start-up times alone.
fn reached(truth: &Problem, day: &Day) -> Problem {
    let start_ups = &day.holding.as_ref().unwrap().start_ups;
    let flights = truth.to_builder().map_flights(|flight| match start_ups.get(flight.id()) {
        Some(start) => flight.clone().with_ready(start + flight.get("exot").parse::<Seconds>().unwrap()),
        None => flight,
    });
    flights.objectives(truth.objectives().uncapped()).build().unwrap()
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_held_day_is_valid_on_the_times_at_which_flights_came(
        case in any_case(1..=7), simulation in settings(), policy in policies(), way in ways_of_holding(),
    ) {
        let truth = with_taxi_times(&softened(&case));
        let day = play(&truth, holding(simulation, way), policy, "auto");
        let (reached, plan) = (reached(&truth, &day), Vec::from_iter(day.answer.departures.iter().cloned().map(Entry::from)));
        prop_assert_eq!(plan.len(), case.planes.len());
        prop_assert!(reached.flights().iter().zip(truth.flights()).all(|(own, listed)| own.ready() >= listed.ready()));
        let faults = reached.check(&plan).faults;
        prop_assert!(faults.iter().all(|fault| fault.contains("constraint") && day.broken.contains(fault)), "{:?}", faults);
        let start_ups = &day.holding.as_ref().unwrap().start_ups;
        for start in start_ups.values().filter(|&&start| Some(start) >= truth.now()) {
            let is_out = |it: &&holdshort::Departure| start_ups.get(&it.id).is_some_and(|own| own <= start) && *start < it.takeoff;
            prop_assert!(way.1.is_none_or(|most| day.answer.departures.iter().filter(is_out).count() <= most as usize));
        }
    }

    #[test]
    fn a_held_day_never_beats_the_open_layout(case in case(2..=6), simulation in settings(), policy in policies(), way in ways_of_holding()) {
        let truth = with_taxi_times(&softened(&case));
        let entrances = truth.layout().graph().node_weights().filter(|it| it.role() == holdshort::Role::Entrance);
        let entrances: Value = entrances.map(|it| (it.name(), json!({ "offset": it.offset() }))).collect();
        let open = holdshort::Setting::from_json(&json!({ "open": true, "entrances": entrances }), &holdshort::Location::file("open"));
        let open = truth.to_builder().layout(holdshort::Layout::from_setting(&open).unwrap()).build().unwrap();
        prop_assert!(play(&truth, holding(simulation, way), policy, "auto").answer.objective >= optimum(&open));
    }

    #[test]
    fn an_endless_buffer_changes_nothing(case in any_case(1..=7), simulation in settings(), policy in policies()) {
        let truth = with_taxi_times(&softened(&case));
        let free = play(&truth, simulation, policy, "auto").answer.departures;
        for way in [(Some(u64::MAX), None), (None, Some(u32::MAX))] {
            prop_assert_eq!(&play(&truth, holding(simulation, way), policy, "auto").answer.departures, &free);
        }
    }

    #[test]
    fn a_true_time_changes_no_start_up_before_it(
        case in case(2..=7), mut simulation in settings(), policy in policies(), which in 0..7usize, by in 1..300i64,
    ) {
        simulation.improving = 0;
        prop_assume!(case.planes.iter().all(|plane| plane.left.is_none() && plane.stands.is_none()));
        let which = (which % case.planes.len()).to_string();
        let with_delay = |by: Seconds| {
            let told = softened(&case).to_builder().map_flights(|flight| {
                let (ready, by) = (flight.ready(), if flight.id() == which { by } else { 0 });
                flight.with_ready(ready + by).with("expected", (ready - 20).to_string()).with("tobt", (ready - 400).to_string())
            });
            let simulator = Simulator::new(holding(simulation, (Some(30), None)), Solver::load("auto").unwrap());
            let simulator = simulator.policy_from(&holdshort::Setting::text(policy, &holdshort::Location::file("test"))).unwrap();
            simulator.limits(Limits::none()).play(&told.build().unwrap()).unwrap().holding.unwrap().start_ups
        };
        let (first, second) = (with_delay(0), with_delay(by));
        let comes = first[&which] + 400;
        prop_assert!(first.iter().all(|(id, &start)| start.min(second[id]) >= comes || start == second[id]), "{:?} {:?}", first, second);
    }
}
