//! Days that go wrong, and the reasons that plans give.

use crate::sandbox::{Ran, Sandbox};

const BASE: &str = "[[separation]]\ntype = 'minimum'\nseconds = 60\n";

fn plan(flights: &str, rules: &str, flags: &str) -> Ran {
    Sandbox::new()
        .write("f", flights)
        .write("r.toml", format!("{BASE}{rules}"))
        .run(&format!("solve f --rules r.toml --format json --default wake=M {flags}"))
}

fn reasons(ran: &Ran) -> Vec<String> {
    ran.json()["departures"].as_array().unwrap().iter().map(|it| it["reason"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn the_others_pass_a_slot_far_in_the_future() {
    let flights = "id,ready,ctot\nA,0,3600\nB,10,\nC,20,\n";
    let ran = plan(flights, "", "");
    assert_eq!(ran.times(), "B@10 C@70 A@3300");
    assert_eq!(reasons(&ran), ["ready time", "minimum behind B", "slot"]);
    assert_eq!(ran.json()["runway_time"].to_string(), r#"{"slot":3230,"minimum":60}"#);
    assert_eq!(plan(flights, "", "--layout single-file").times(), "A@3300 B@3360 C@3420");
}

#[test]
fn two_routes_with_long_intervals_interleave() {
    let rules = ["n", "s"]
        .map(|route| format!("[[separation]]\ntype = 'interval'\nroutes = ['{route}']\nseconds = 300\n"))
        .concat();
    assert_eq!(plan("id,ready,sid\nA,0,n\nB,1,n\nC,2,s\nD,3,s\n", &rules, "").times(), "A@0 C@60 B@300 D@360");
}

#[test]
fn a_faster_follower_on_the_same_route_waits_longer() {
    let rules = "[[separation]]\ntype = 'speed'\ngroups = ['slow', 'mid', 'fast']\n";
    let flights = "id,ready,sid,speed\nA,0,n,slow\nB,0,n,fast\nC,0,n,slow\nD,0,s,fast\n";
    assert_eq!(plan(flights, rules, "--layout single-file").times(), "A@0 B@240 C@300 D@360");
}

#[test]
fn wake_tables_and_intermediate_entrances() {
    for (scheme, leader, follower, gap) in
        [("uk", "J", "U", 180), ("icao", "M", "L", 120), ("recat-eu", "F", "F", 80), ("icao-groups", "B", "F", 120)]
    {
        let (flights, rules) = (
            format!("id,ready,wake\nA,0,{leader}\nB,0,{follower}\n"),
            format!("[[separation]]\ntype = 'wake'\nscheme = '{scheme}'\n"),
        );
        assert_eq!(plan(&flights, &rules, "--layout single-file").times(), format!("A@0 B@{gap}"));
    }
}

#[test]
fn nobody_leaves_in_a_closure_and_the_queue_resumes_in_the_best_order() {
    let rules = "[[separation]]\ntype = 'wake'\nscheme = 'uk'\n[[closure]]\nfrom = '10:00'\nto = 10:10:00\n";
    for solver in ["auto", "dp", "dls", "beam"] {
        let ran = plan("id,ready,wake\nA,10:01,H\nB,10:02,M\n", rules, &format!("--solver {solver}"));
        assert_eq!((ran.times().as_str(), reasons(&ran)[0].as_str()), ("B@36600 A@36660", "closure"));
    }
}

#[test]
fn flights_that_have_left_are_facts_and_still_separate() {
    let (flights, rules) =
        ("id,ready,wake,takeoff\nA,0,M,100\nB,0,H,110\nC,0,M,\n", "[[separation]]\ntype = 'wake'\nscheme = 'uk'\n");
    let ran = plan(flights, rules, "");
    assert_eq!((ran.times().as_str(), reasons(&ran)[2].as_str()), ("A@100 B@110 C@230", "wake behind B"));
    assert_eq!(plan(flights, rules, "--now 500").times(), "A@100 B@110 C@500");
}

#[test]
fn the_plan_under_soft_slots_keeps_to_the_work_limit() {
    let rules = "[[separation]]\ntype = 'wake'\nscheme = 'uk'\n[[separation]]\ntype = 'route'\nsame = 180\n";
    let row = |n: usize| format!("F{n},{},{},{},\n", 600 + 40 * n, ["H", "M", "L"][n * n % 7 % 3], n % 4);
    let flights =
        format!("id,ready,wake,sid,latest\nB,0,M,1,30\nC,10,M,2,40\n{}", (0..60).map(row).collect::<String>());
    let answer = plan(&flights, rules, "--layout holding-pad --work-limit 5000").exits(1).json();
    assert!(answer["soft_slots"]["stats"]["work"].as_u64().unwrap() < 100_000);
}

#[test]
fn soft_slots_are_advised_only_where_a_hard_one_is_missed() {
    let advises = |latest: &str, slots: &str| {
        // A shuts B in, so FCFS breaks the constraint.
        let flights = format!("id,ready,latest,holding_at\nA,1,,Near\nB,0,,Far\nC,2,{latest},\n");
        let rules = format!("{BASE}[[constraint]]\ntype = 'position-shift'\nplaces = 0");
        let sandbox = Sandbox::new();
        sandbox.write("f", flights).write("r.toml", rules).write("s.toml", "neighbourhood = 'take-off'");
        // On a large layout, the limit is noticed before the first take-off.
        let positions = "positions = { Far = { capacity = 11, next = ['Near'] }, Near.next = ['E'] }";
        sandbox.write("l.toml", format!("queues.Q.next = ['Far']\n{positions}\nentrances.E = {{}}"));
        let stopped = "--layout l.toml --solver s.toml --time-limit 0";
        let ran = sandbox.run(&format!("solve f --rules r.toml --default wake=M {stopped} --slots {slots}"));
        ran.says("none is ruled out").out.contains("--slots soft")
    };
    assert_eq!([advises("9", "hard"), advises("9", "soft"), advises("", "hard")], [true, false, false]);
}

#[test]
fn a_conflict_is_named_with_its_cause_and_a_remedy() {
    let flights = "id,ready,latest\nA,0,\nB,500,530\nC,510,540\nD,2000,2100\n";
    let answer = plan(flights, "", "").exits(1).says("separations and any closures").says("--slots soft").json();
    assert_eq!(answer["conflict"].to_string(), r#"{"flights":["B","C"],"minimal":true,"layout_is_cause":false}"#);
    assert_eq!(answer["soft_slots"]["objective"].to_string(), "[1,20,2000,50]");
    assert_eq!(plan(flights, "", "--slots soft").exits(0).times(), "A@0 B@500 C@560 D@2000");
    plan("id,ready,earliest,latest\nA,0,900,\nB,5,,100\n", "", "--layout single-file")
        .exits(1)
        .says("The layout is the cause");
    plan("id,ready,latest\nA,100,50\n", "", "").exits(1).says("This flight has no schedule even by itself");
}

#[test]
fn planning_again_keeps_the_order_unless_a_change_gains() {
    let sandbox = Sandbox::new();
    sandbox.write("r.toml", BASE).write("old.txt", "C\nA\nB\nGONE\nD\nE\n");
    let again = |flights: &str| {
        sandbox.write("f", flights).run("solve f --layout open --rules r.toml --start old.txt --format json")
    };
    let harmless = again("id,ready,earliest\nA,0,100\nB,7,100\nC,20,100\nD,900,\nE,900,\n");
    assert_eq!(harmless.times(), "C@100 A@160 B@220 D@900 E@960");
    assert_eq!(harmless.json()["changes"].to_string(), r#"{"moved":[],"retimed":[],"added":[],"removed":["GONE"]}"#);
    let late = again("id,ready,earliest\nA,0,100\nB,7,100\nC,20,100\nD,1500,\nE,900,\nNEW,3000,\n");
    assert_eq!(late.times(), "C@100 A@160 B@220 E@900 D@1500 NEW@3000");
    assert_eq!(late.json()["changes"]["moved"].as_array().unwrap().len(), 1);
}

#[test]
fn a_stopped_search_is_never_worse_than_its_start() {
    let sandbox = Sandbox::copy_of("starter");
    let best = sandbox.run("solve flights.csv --layout c --format json");
    sandbox.write("best.json", &best.out);
    for solver in ["auto", "fcfs", "dls", "beam"] {
        let again = sandbox.run(&format!(
            "solve flights.csv --layout c --start best.json --time-limit 0 --solver {solver} --format json"
        ));
        assert_eq!(again.times(), best.times());
    }
}

#[test]
fn start_up_times_move_waiting_to_the_stand() {
    let answer = plan("id,tobt,exot\nA,0,300\nB,0,300\nC,0,300\n", "", "--layout single-file --buffer 90").json();
    let tsats: Vec<_> =
        answer["departures"].as_array().unwrap().iter().map(|it| it["tsat"].as_i64().unwrap()).collect();
    assert_eq!((tsats, &answer["stand_wait"]), (vec![0, 0, 30], &30.into()));
}

#[test]
fn a_cost_without_code() {
    let sandbox = Sandbox::copy_of("examples");
    sandbox.write("f", "id,ready,earliest\nA,100,900\nB,0,900\nC,0,900\n").write("r.toml", BASE);
    let answer = sandbox
        .run("solve f --layout open --rules r.toml --objective over-15-minutes.toml,rising-cost.toml --format json")
        .json();
    // One of B and C waits 900 s, A 860 s and the other 1020 s; each costs 180 and then 5 a second.
    assert_eq!(answer["objective"].to_string(), format!("[1,{}]", 3 * 180 + 5 * (2780 - 3 * 180)));
}

#[test]
fn a_closure_without_a_date_holds_on_every_day() {
    let flights = "id,ready\nA,2024-05-01 05:00\nB,2024-05-01 23:30\nC,2024-05-03 23:30\n";
    assert_eq!(plan(flights, "[[closure]]\nfrom = '23:00'\nto = '06:00'", "").times(), "A@21600 B@108000 C@280800");
    let once = "[[closure]]\nfrom = '2024-05-01 23:00'\nto = '06:00'";
    assert_eq!(plan(flights, once, "").times(), "A@18000 B@108000 C@257400");
    plan(flights, "[[closure]]\nfrom = '06:00'\nto = '18:00'\n[[closure]]\nfrom = '18:00'\nto = '06:00'", "")
        .exits(2)
        .says("all times of day");
}

#[test]
fn rules_that_do_nothing_get_a_warning() {
    let interval = "[[separation]]\ntype = 'interval'\nroutes = ['north']\nseconds = 300";
    plan("ready,sid\n0,NORTH\n", interval, "").says("`north`, which no flight has; did you mean `NORTH`?");
    Sandbox::new()
        .write("f", "ready,wake\n0,M\n")
        .write("r.toml", "")
        .run("solve f --rules r.toml")
        .says("no `[[separation]]`");
}

#[test]
fn check_is_brief_when_all_times_are_equal() {
    let rows = |row: &str| (0..20_000).map(|n| format!("F{n},{row}\n")).collect::<String>();
    let sandbox = Sandbox::new();
    sandbox
        .write("f", format!("id,ready,wake,sid\n{}", rows("0,M,1")))
        .write("p", format!("id,takeoff\n{}", rows("0")));
    assert_eq!(sandbox.run("check f p").exits(1).says("19999 faults").out.lines().count(), 52);
    sandbox.write("r.toml", "separation = [{ type = 'wake', scheme = 'uk' }]").run("check f p --rules r.toml").exits(0);
}
