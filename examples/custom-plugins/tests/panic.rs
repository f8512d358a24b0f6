//! A plugin that panics. The test has no harness, so that it can start itself as a program with that plugin.

use std::process::{Command, ExitCode};

use holdshort::register;
use holdshort::search::{Nodes, Pruning};

/// Breaks down.
#[derive(Clone, serde::Deserialize, schemars::JsonSchema)]
struct Broken;

impl Pruning for Broken {
    fn prune(&mut self, _: &mut Nodes) {
        panic!("on purpose");
    }
}

register!(Pruning, "broken", Broken);

const EXPERIMENT: &str = r#"
traffic.t = { type = "poisson", flights = 6, instances = 2 }
solvers = { broken = { neighbourhood = "take-off", pruning = "broken" }, sound = "auto" }
"#;

fn main() -> ExitCode {
    if std::env::var_os("AS_HOLDSHORT").is_some() {
        return holdshort::main();
    }
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("e.toml"), EXPERIMENT).unwrap();
    let mut command = Command::new(std::env::current_exe().unwrap());
    let output =
        command.env("AS_HOLDSHORT", "1").current_dir(&folder).args(["run", "e.toml", "--out", "r"]).output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    let results = std::fs::read_to_string(folder.path().join("r/results.csv")).unwrap();
    assert_eq!(results.matches("broken,error").count(), 2, "{results}");
    assert_eq!(results.matches("panicked: on purpose").count(), 2);
    assert_eq!(results.matches("sound,optimal").count(), 2);
    assert!(std::fs::read_to_string(folder.path().join("r/report.html")).unwrap().contains("0 of 2, 2 failed"));
    ExitCode::SUCCESS
}
