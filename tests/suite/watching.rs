//! Statistics, the log, and work in an experiment.

use crate::sandbox::Sandbox;

const SOLVE: &str = "solve flights.csv --layout c --objective total-delay";

#[test]
fn the_nodes_that_are_made_are_dropped_by_some_block_or_kept() {
    let sandbox = Sandbox::copy_of("examples");
    let [plain, watched] =
        ["", "--stats"].map(|flag| sandbox.run(&format!("{SOLVE} --solver dp --format json {flag}")).json());
    assert_eq!((&plain["departures"], &plain["stats"]["work"]), (&watched["departures"], &watched["stats"]["work"]));
    let blocks = watched["stats"]["blocks"].as_array().unwrap();
    let sum = |names: &[&str], figure: &str| -> u64 {
        blocks
            .iter()
            .filter(|it| names.iter().any(|name| it["name"] == *name))
            .map(|it| it[figure].as_u64().unwrap())
            .sum()
    };
    assert_eq!(sum(&["main", "start"], "made"), sum(&["take-off"], "made"));
    assert_eq!(sum(&["main", "start"], "dropped"), sum(&["dominance", "filter"], "dropped"));
    assert!(sum(&["dominance"], "dropped") > 0 && plain["stats"]["blocks"].is_null());
    assert_eq!((&watched["stats"]["plan_by"], &watched["stats"]["bound_by"]), (&"main".into(), &"main".into()));
}

#[test]
fn a_side_search_gets_the_credit_for_what_it_found() {
    let sandbox = Sandbox::copy_of("examples");
    sandbox
        .run(&format!("{SOLVE} --solver lns --stats"))
        .exits(0)
        .says("`lns` found the plan.")
        .says("`main` closed the proof.");
}

#[test]
fn the_log_has_a_line_for_each_pass_and_leaves_the_plan_alone() {
    let ran = Sandbox::copy_of("examples").run(&format!("{SOLVE} --log --format json")).says("pass 1, width 4: work");
    assert_eq!(ran.json()["status"], "optimal");
}

#[test]
fn the_ablation_takes_blocks_away_and_reports_work() {
    let sandbox = Sandbox::copy_of("experiments");
    let small = sandbox.read("ablation.toml").replace("instances = 5", "instances = 1").replace("3_000_000", "3000");
    sandbox
        .write("ablation.toml", small.replace("flights = 300", "flights = 12"))
        .run("run ablation.toml --out r")
        .exits(0);
    assert!(sandbox.read("r/results.csv").lines().next().unwrap().ends_with(",work"));
    assert!(sandbox.read("r/report.html").contains("Performance profile of the work"));
    let manifest: serde_json::Value = serde_json::from_str(&sandbox.read("r/experiment.json")).unwrap();
    assert!(!manifest["settings"]["solvers"]["no-prices"]["global"].to_string().contains("prices"));
}

#[test]
fn a_setting_of_a_former_decomposition_reaches_its_side_search() {
    let sandbox = Sandbox::new();
    let solver = "{ from = 'auto', decomposition.pieces.least = 3, sweep.decomposition.polish.after = [0, 10] }";
    sandbox.write("e.toml", format!("traffic.t = {{ type = 'poisson', flights = 8 }}\nsolvers.s = {solver}"));
    sandbox.run("run e.toml --out r").exits(0).says("2 optimal");
}
