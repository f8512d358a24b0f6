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
