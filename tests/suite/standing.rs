//! Flights that stand in the area already, the list at a later time, and start-up times.

use holdshort::{Entry, Format, Limits, Planner, Solver};
use proptest::prelude::*;
use serde_json::Value;

use crate::cases::{case, ordered, seeded, standing, with_runways, with_travel};
use crate::sandbox::{Ran, Sandbox};

fn solve(list: &str, flags: &str) -> Ran {
    Sandbox::new().write("f.csv", list.replace('|', "\n")).run(&format!("solve f.csv --format json {flags}"))
}

const HEADER: &str = "id,ready,wake,sid,holding_at,ahead";

#[test]
fn every_solver_starts_from_where_the_flights_stand() {
    // On layout A, B and C shut the first arrival in, and the heavy C in P3 is in front of B in P1.
    for solver in ["auto", "dp", "fcfs", "dls", "beam", "annealing", "tabu"] {
        let list = format!("{HEADER}|A,0,H,1,,|B,0,H,2,P1,|C,0,H,3,P3,|D,0,H,4,P2,");
        let plan = solve(&list, &format!("--solver {solver} --work-limit 5000")).exits(0);
        assert!(
            plan.times().starts_with("C@0 ") && plan.json()["objective"] == serde_json::json!([180, 360]),
            "{solver}"
        );
    }
}

#[test]
fn a_standing_flight_holds_up_others_only_if_it_must_move_before_it_is_ready() {
    assert_eq!(solve(&format!("{HEADER}|A,0,M,1,P3,|B,500,M,2,P1,"), "").times(), "A@0 B@500");
    // A has no way out until B or C moves.
    let list = format!("{HEADER}|A,0,M,1,,|B,500,M,2,P2,|C,900,M,3,P1,");
    assert_eq!(solve(&list, "--objective total-delay").json()["departures"][0]["takeoff"], 500);
}

#[test]
fn ahead_orders_a_position_and_otherwise_ready_does() {
    let with = |first, second| {
        solve(&format!("{HEADER}|A,0,M,1,Bay,{first}|B,9,M,2,Bay,{second}"), "--layout bypass-bay").times()
    };
    assert_eq!([with("", ""), with("1", "0"), with("", "0")], ["A@0 B@60", "B@9 A@69", "B@9 A@69"]);
}

#[test]
fn a_place_that_cannot_be_is_refused_with_its_row() {
    for (rows, layout, words) in [
        ("A,0,M,1,,|B,0,M,1,P9,", "a", "P9"),
        ("A,0,M,1,,|B,0,M,1,Q,", "a", "is a queue"),
        ("A,0,M,1,P1,|B,0,M,1,P1,", "a", "full with `A`"),
        ("A,0,M,1,,|B,0,M,1,P1,1", "a", "does not fit `P1`"),
        ("A,0,M,1,Bay,0|B,0,M,1,Bay,0", "bypass-bay", "0 ahead of it at `Bay` too"),
    ] {
        solve(&format!("{HEADER}|{rows}"), &format!("--layout {layout}")).exits(2).says(words).says("f.csv:3");
    }
    let sandbox = Sandbox::new();
    sandbox.write(
        "l.toml",
        "queues.Q.next = ['P', 'E']\npositions.P = { next = ['E'], excludes = ['heavy'] }\nentrances.E = {}",
    );
    sandbox
        .write("f.csv", "id,ready,wake,sid,Holding At\nA,0,H,1,P")
        .run("solve f.csv --layout l.toml")
        .exits(2)
        .says("excludes")
        .says("f.csv:2");
    sandbox.run("solve f.csv --layout open").exits(0).says("`holding_at` is not read");
}

#[test]
fn the_list_at_a_later_time_is_solved_to_the_same_end() {
    let sandbox = Sandbox::copy_of("examples/morning");
    let flags = "--layout b --slots soft";
    sandbox.run(&format!("solve flights.csv {flags} --output plan.json")).exits(0);
    let plan: Value = serde_json::from_str(&sandbox.read("plan.json")).unwrap();
    let mut has_standing_flights = false;
    for time in ["08:00", "08:02", "08:04:30", "08:06", "09:00"] {
        let later = sandbox.run(&format!("advance flights.csv plan.json {flags} --to {time}")).exits(0).out;
        assert!(later.contains("ALB101,08:00,"), "{later}");
        has_standing_flights |= later.contains(",P");
        let again =
            sandbox.write("later.csv", later).run(&format!("solve later.csv {flags} --now {time} --format json"));
        assert_eq!(again.json()["objective"], plan["objective"], "{time}");
    }
    assert!(has_standing_flights);
    sandbox.write("part.txt", "ALB101\n").run("advance flights.csv part.txt --to 08:05").exits(1).says("not valid");
}

#[test]
fn a_list_in_minutes_keeps_its_targets_and_the_columns_that_the_rules_need() {
    let sandbox = Sandbox::new();
    sandbox.write("r.toml", "separation = [{ type = 'interval', by = 'dest', seconds = 300 }]");
    sandbox.write("f.csv", "id,ready,target,dest\nA,10,12,X\nB,11,20,X\nC,11,21,X\n");
    let flags = "--layout open --rules r.toml --objective deviation --format json";
    let plan = sandbox.run(&format!("solve f.csv --time-format minutes {flags}")).exits(0);
    sandbox.write("plan.json", &plan.out);
    let advance = "advance f.csv plan.json --time-format minutes --layout open --rules r.toml --objective deviation";
    let later = sandbox.run(&format!("{advance} --to 11")).exits(0).says("--now 660");
    let read = sandbox.run("read f.csv --time-format minutes --rules r.toml").exits(0);
    for list in [later.out, read.out] {
        let again = sandbox.write("g.csv", list).run(&format!("solve g.csv {flags}"));
        assert_eq!(again.json()["objective"], serde_json::json!([240]));
    }
}

#[test]
fn what_may_be_a_slip_gets_a_warning() {
    solve(&format!("{HEADER}|A,500,M,1,P1,"), "--now 0").exits(0).says("blocks its position");
    solve("id,ready,wake,sid,movement|A,0,M,1,arrival", "").exits(0).says("arrivals are planned as take-offs");
}

#[test]
fn a_flight_that_would_have_started_before_now_is_taxiing() {
    let plan = solve("id,ready,exot (s),wake,sid|A,1000,600,M,1|B,1000,100,M,1", "--now 900").json();
    let [first, second] = [0, 1].map(|place| &plan["departures"][place]);
    assert_eq!((&first["taxiing"], &first["tsat"]), (&true.into(), &Value::Null));
    assert_eq!((&second["tsat"], &second["stand_wait"]), (&1020.into(), &120.into()));
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn flights_that_start_up_as_told_can_fly_the_plan(
        case in prop_oneof![
            4 => prop_oneof![case(2..=9), standing(case(2..=7)), with_runways(case(2..=7)), ordered(case(2..=7))],
            1 => with_travel(prop_oneof![case(2..=4), standing(case(2..=4))]),
        ],
        exots in prop::collection::vec(prop::option::weighted(0.85, 0..400i64), 9),
        buffer in prop::sample::select(vec![0, 0, 45, 200]),
    ) {
        let with_exot = |flight: holdshort::Flight| {
            let exot = exots[flight.id().parse::<usize>().unwrap()];
            flight.with("exot", exot.map(|it| it.to_string()).unwrap_or_default())
        };
        let problem = case.problem().to_builder().map_flights(with_exot).build().unwrap();
        let plan = Planner::new(Solver::load("auto").unwrap()).limits(Limits::none().with_work(5000)).buffer(buffer).plan(&problem).unwrap();
        prop_assume!(plan.answer().objective.is_some());
        let json: Value = serde_json::from_str(&plan.render(Format::Json).unwrap()).unwrap();
        let as_told = problem.to_builder().map_flights(|flight| {
            let own = json["departures"].as_array().unwrap().iter().find(|it| it["id"] == flight.id());
            let Some(tsat) = own.and_then(|it| it["tsat"].as_i64()) else { return flight };
            let ready = tsat + flight.get("exot").parse::<i64>().unwrap();
            assert!(ready >= flight.ready() && Some(tsat) >= case.now);
            flight.with_ready(ready)
        });
        let without_moves = |departure| {
            let mut entry = Entry::from(departure);
            entry.moves = None;
            entry
        };
        let order: Vec<Entry> = plan.answer().departures.iter().cloned().map(without_moves).collect();
        prop_assert_eq!(as_told.build().unwrap().check(&order).faults, [""; 0]);
    }
}
