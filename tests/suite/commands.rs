//! What the commands print.

use insta::assert_snapshot;
use insta_cmd::assert_cmd_snapshot;

use crate::sandbox::{Sandbox, without_timings};

const TWO: &str = "id,ready,wake,sid,earliest\nF001,0,H,1,60\nF002,60,M,2,\n";

#[test]
fn solve_in_each_format() {
    let (_scope, sandbox) = (without_timings(), Sandbox::copy_of("starter"));
    sandbox.write("two.csv", TWO);
    assert_cmd_snapshot!("table", sandbox.command("solve flights.csv --layout b"));
    assert_cmd_snapshot!("json", sandbox.command("solve two.csv --format json"));
    assert_cmd_snapshot!("csv", sandbox.command("solve two.csv --format csv"));
}

#[test]
fn an_empty_list_is_an_empty_plan() {
    for content in ["", "id,ready\n", "[]"] {
        let plan = Sandbox::new().write("f", content).run("solve f --format json").exits(0).json();
        assert_eq!(
            (&plan["status"], plan["objective"].to_string(), plan["departures"].to_string()),
            (&"optimal".into(), "[0,0]".into(), "[]".into())
        );
    }
}

#[test]
fn fcfs_does_not_know_when_it_misses_a_slot() {
    let sandbox = Sandbox::new();
    sandbox.write("f.csv", "id,ready,wake,sid,latest\nA,0,H,1,\nB,0,M,2,30\n");
    assert_eq!(sandbox.run("solve f.csv --solver fcfs --format json").exits(1).json()["status"], "unknown");
    assert_eq!(sandbox.run("solve f.csv --solver dls --format json").exits(0).times(), "B@0 A@60");
}

#[test]
fn check_takes_back_what_solve_wrote() {
    let sandbox = Sandbox::copy_of("starter");
    for plan in ["plan.json", "plan.csv"] {
        sandbox.run(&format!("solve flights.csv --layout c --rules uk --output {plan}")).exits(0);
        sandbox.run(&format!("check flights.csv {plan} --layout c --rules uk")).exits(0).says("is valid");
        sandbox.run(&format!("check flights.csv {plan} --layout single-file")).exits(1);
    }
}

#[test]
fn check_lists_every_fault() {
    let sandbox = Sandbox::new();
    sandbox.write("f.csv", "id,ready,wake,sid,latest\nA,0,H,1,\nB,10,M,1,\nC,20,M,2,50\nD,30,M,3,\nE,40,M,3,\n");
    sandbox.write("times.csv", "id,takeoff\nE,30\nA,60\nB,100\nC,300\nD,400\n").write("order.txt", "C\nA\nB\nD\nE\n");
    sandbox.write(
        "moves.json",
        r#"{"departures": [{"id": "B", "takeoff": 10, "entrance": "E2", "moves": [{"id": "B", "to": "P2"}, {"id": "C", "to": "P2"}]},
            {"id": "A", "takeoff": 200, "entrance": "E2", "moves": []}, {"id": "X", "takeoff": 300, "entrance": "E1", "moves": []}]}"#,
    );
    assert_snapshot!(
        ["times.csv", "moves.json", "order.txt"].map(|plan| sandbox.run(&format!("check f.csv {plan}")).out).concat()
    );
}

#[test]
fn layouts_are_tabulated_checked_and_drawn() {
    let sandbox = Sandbox::new();
    sandbox.write("odd.toml", "queues.Q.next = ['P']\npositions.P = { next = ['E'], excludes = ['heavy'] }\npositions.Lost.next = ['E']\nentrances.E = {}");
    let lines = ["table a", "check a", "check odd.toml", "show bypass-bay --format dot", "list"];
    assert_snapshot!(lines.map(|line| sandbox.run(&format!("layout {line}")).out).join("\n"));
    sandbox.run("layout check odd.toml").exits(1);
    sandbox.run("layout check single-file").exits(0).says("allows 1 of");
    sandbox.run("layout check open").exits(0).says("allows 720 of");
    sandbox.run("layout check holding-pad").exits(0).says("allows 720 of");
}

#[test]
fn init_makes_an_experiment_that_runs_and_overwrites_nothing() {
    let sandbox = Sandbox::new();
    sandbox.write("rules.toml", "# mine\n").run("init").exits(0).says("kept your rules.toml");
    sandbox.run("run experiment.toml").exits(0).says("0 failed");
    sandbox.write("experiment.toml", "# mine\n").run("init").exits(2);
    assert_eq!([sandbox.read("rules.toml"), sandbox.read("experiment.toml")], ["# mine\n"; 2]);
}

#[test]
fn users_text_stays_text() {
    let sandbox = Sandbox::new();
    sandbox.write("f.csv", "id,ready,wake,sid\n=1+1,0,M,1\n</script><b>,0,M,2\nA\u{1b}[31m,0,M,3\n");
    sandbox.write("l.toml", "name = '<i>'\nqueues.'<q>\"'.next = ['E']\nentrances.E = {}");
    assert!(!sandbox.run("solve f.csv").out.contains('\u{1b}'));
    sandbox.run("solve f.csv --output p.csv").exits(0);
    assert!(sandbox.read("p.csv").contains(",'=1+1,"));
    sandbox.run("check f.csv p.csv").exits(0);
    let page = sandbox.run("solve f.csv --layout l.toml --format html").exits(0).out;
    assert!(!["<b>", "<i>", "<q>"].iter().any(|tag| page.contains(tag)));
    sandbox.run("layout show l.toml --format dot").says(r#"label="<q>\"\nqueue""#);
}

#[test]
fn the_input_is_never_the_output() {
    let sandbox = Sandbox::new();
    sandbox.write("f.csv", TWO).run("solve f.csv --output ./f.csv").exits(2);
    assert_eq!(sandbox.read("f.csv"), TWO);
}

#[test]
fn completions_know_the_flags() {
    Sandbox::new().run("completions bash").exits(0).says("--time-limit");
}
