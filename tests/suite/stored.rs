//! What users have stored keeps opening. The files in `tests/stored` are never made again, only added to.

use crate::sandbox::{Sandbox, untimed};

#[test]
fn format_1() {
    let sandbox = Sandbox::copy_of("tests/stored/format-1");
    sandbox.run("check flights.csv plan.json --layout layout.toml --rules rules.toml").exits(0);
    sandbox
        .run("solve flights.csv --start plan.json --layout layout.toml --rules rules.toml --solver solver.toml")
        .exits(0);
    let stored = untimed(&sandbox.read("folder/results.csv"));
    sandbox.run("merge folder --out copy").exits(0);
    sandbox.run("run experiment.toml --out folder").exits(0).says("2 of 2 runs are done already");
    assert_eq!(
        [untimed(&sandbox.read("copy/results.csv")), untimed(&sandbox.read("folder/results.csv"))],
        [stored.clone(), stored]
    );
}

#[test]
fn a_later_format_is_refused_by_name() {
    let sandbox = Sandbox::copy_of("tests/stored/format-1");
    sandbox.write("plan.json", sandbox.read("plan.json").replace("\"format\": 1", "\"format\": 99"));
    sandbox.run("check flights.csv plan.json").exits(2).says("from a later holdshort");
}

/// A folder as it would be if the presets had been other ones when it was begun, and a run were still to do.
fn begun_with_other_presets(experiment: &str, keeps_record: bool) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox
        .write("f.csv", "id,ready,wake,sid\nA,0,M,1\nB,0,M,2\n")
        .write("e.toml", experiment)
        .run("run e.toml")
        .exits(0);
    let stored = sandbox.read("results/e/experiment.json").replace("\"seconds\": 60\n", "\"seconds\": 77\n");
    let mut stored: serde_json::Value =
        serde_json::from_str(&stored.replace("First come", "Once, first come")).unwrap();
    if !keeps_record {
        stored.as_object_mut().unwrap().remove("presets");
    }
    sandbox.write("results/e/experiment.json", stored.to_string());
    std::fs::remove_file(sandbox.path("results/e/schedules/000002.json")).unwrap();
    sandbox
}

#[test]
fn a_folder_goes_on_with_the_presets_that_it_stored() {
    let own_solver = "{ start = 'fcfs', neighbourhood = 'take-off' }";
    for (solver, keeps_record) in [("'auto'", true), ("'beam'", false), (own_solver, true)] {
        let experiment = format!("traffic = 'f.csv'\nrules.main = 'uk'\nsolvers.s = {solver}");
        let sandbox = begun_with_other_presets(&experiment, keeps_record);
        sandbox.run("run e.toml").exits(0).says("stored settings for rules `main`, solver `s`");
        assert!(sandbox.read("results/e/schedules/000002.json").contains("\"objective\":[77,77]"));
    }
}

#[test]
fn a_change_to_the_file_is_not_taken_for_one_of_a_preset() {
    for keeps_record in [true, false] {
        for changed in ["'icao'", "{ from = 'uk', separation.route.same = 90 }"] {
            let sandbox = begun_with_other_presets("traffic = 'f.csv'\nrules.main = 'uk'", keeps_record);
            sandbox.write("e.toml", format!("traffic = 'f.csv'\nrules.main = {changed}"));
            sandbox.run("run e.toml --out results/e").exits(2).says("its rules changed");
        }
    }
}
