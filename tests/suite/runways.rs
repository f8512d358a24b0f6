//! Landings, several runways and targets, through the command line.

use crate::sandbox::{Ran, Sandbox};

fn solve(flights: &str, flags: &str) -> Ran {
    Sandbox::new().write("f.csv", flights.replace('|', "\n")).run(&format!("solve f.csv {flags}"))
}

fn landings(ran: &Ran) -> Vec<i64> {
    ran.json()["arrivals"].as_array().unwrap().iter().map(|it| it["landing"].as_i64().unwrap()).collect()
}

#[test]
fn gaps_between_landings_follow_from_the_distances() {
    // A medium needs 5 NM behind a heavy, which is 128.6 s at 140 kt.
    for (rules, heavy, medium) in [("icao", "H", "M"), ("uk", "H", "M"), ("faa", "B77W", "A320")] {
        let list = format!("ready,latest,movement,wake|0,0,A,{heavy}|0,,ARR,{medium}");
        assert_eq!(
            landings(&solve(&list, &format!("--layout mixed-mode --rules {rules} --format json"))),
            [0, 129],
            "{rules}"
        );
    }
}

#[test]
fn a_departure_fits_between_two_landings_only_with_room_for_both_gaps() {
    let departure = |second: i64| {
        let list = format!("id,ready,latest,movement,wake,sid|X,0,0,A,M,|Y,{second},{second},A,M,|D,0,,D,M,1");
        solve(&list, "--layout mixed-mode --rules uk --format json").times()
    };
    assert_eq!([departure(135), departure(134)], ["D@60", "D@194"]);
}

#[test]
fn runways_are_read_as_people_write_them() {
    let ran = solve("id,ready,movement,wake,runway|X,0,A,M,RWY27L|Y,0,A,M,27r", "--layout two-mixed --format json");
    let runways: Vec<_> =
        ran.json()["arrivals"].as_array().unwrap().iter().map(|it| format!("{}{}", it["id"], it["runway"])).collect();
    assert!(runways.contains(&"\"X\"\"27L\"".into()) && runways.contains(&"\"Y\"\"27R\"".into()), "{runways:?}");
}

#[test]
fn bad_movements_are_refused_with_their_row() {
    let header = "id,ready,movement,wake,sid,runway|X,0,D,M,1,";
    solve(&format!("{header}|Y,0,A,M,,09"), "--layout two-mixed").exits(2).says("f.csv:3").says("09");
    solve(&format!("{header}|Y,0,A,M,,27L"), "--layout segregated").exits(2).says("f.csv:3").says("does not take");
    solve(&format!("{header}|Y,0,hover,M,,"), "--layout two-mixed").exits(2).says("hover");
    let sandbox = Sandbox::new();
    sandbox
        .write("f.csv", "ready,movement\n0,A\n0,D\n")
        .write("r.toml", "separation = [{ type = 'minimum', seconds = 60 }]");
    sandbox.run("solve f.csv --layout mixed-mode --rules r.toml").exits(2).says("no rule binds the pair");
}

#[test]
fn landings_on_a_layout_without_runways_get_a_warning() {
    solve("STD,AD,wake,sid|08:00,ARR,M,1|08:00,DEP,M,1", "").says("warning").says("`--where \"AD=DEP\"`");
}

#[test]
fn a_flight_that_waits_for_its_target_says_so() {
    solve("id,ready,target,wake,sid|A,0,500,M,1", "--objective deviation").exits(0).says("waits for its target");
}

#[test]
fn an_interval_may_be_a_rate_over_any_column() {
    let sandbox = Sandbox::new();
    sandbox.write("f.csv", "id,ready,dest\nA,0,X\nB,1,X\nC,2,Y\n");
    sandbox.write("r.toml", "separation = [{ type = 'minimum', seconds = 60 }, { type = 'interval', by = 'dest', values = ['X'], per_hour = 12 }]");
    assert_eq!(sandbox.run("solve f.csv --layout open --rules r.toml --format json").times(), "A@0 C@60 B@300");
}

#[test]
fn an_airland_file_becomes_a_case() {
    let sandbox = Sandbox::new();
    // Both aim at 100 and need 30 s. The cheapest is for the first to land early, at 1.5 a second.
    sandbox.write("two.txt", "2 0\n0 10 100 500 1.50 3.00\n99999 30\n0 10 100 500 2.00 4.00\n30 99999\n");
    let imported = sandbox.run("import airland two.txt --out case").exits(0);
    let command = imported.out.split_once("in that folder: ").unwrap().1.trim();
    assert_eq!(landings(&sandbox.shell(&format!("cd case; {command} --format json"))), [70, 100]);
    sandbox.write("cut.txt", "2 0\n0 10 100").run("import airland cut.txt --out cut").exits(2).says("cut.txt");
}
