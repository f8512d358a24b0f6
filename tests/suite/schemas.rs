//! Every shipped file fits its schema, and a misspelt one does not.

use holdshort::Setting;
use serde_json::{Value, json};

use crate::sandbox::{Sandbox, root};

fn validator(kind: &str) -> impl Fn(&Value) -> Result<(), String> {
    let (mut schemas, mut compiler) = (boon::Schemas::new(), boon::Compiler::new());
    compiler.add_resource("urn:schema", Sandbox::new().run(&format!("schema {kind}")).json()).unwrap();
    let schema = compiler.compile("urn:schema", &mut schemas).unwrap();
    move |value| schemas.validate(value, schema).map_err(|error| format!("{error:#}"))
}

#[test]
fn shipped_files_are_valid() {
    let kinds = [
        ("layout", "layouts/*.toml starter/layout.toml"),
        ("rules", "rules/*.toml starter/rules.toml examples/morning/closed.toml examples/criteria/flow.toml"),
        ("solver", "solvers/*.toml examples/my-solver.toml"),
        ("objective", "examples/over-15-minutes.toml examples/rising-cost.toml examples/criteria/[aeps]*.toml"),
        ("traffic", "experiments/study-traffic.toml"),
        (
            "experiment",
            "experiments/study.toml experiments/tuning.toml experiments/one-more-position.toml starter/experiment.toml examples/criteria/caps.toml",
        ),
    ];
    for (kind, patterns) in kinds {
        let validate = validator(kind);
        for pattern in patterns.split(' ') {
            let paths: Vec<_> = glob::glob(root().join(pattern).to_str().unwrap()).unwrap().flatten().collect();
            assert!(!paths.is_empty(), "{pattern}");
            paths
                .iter()
                .for_each(|path| assert_eq!(validate(&Setting::read(path).unwrap().to_json()), Ok(()), "{path:?}"));
        }
    }
}

#[test]
fn slips_in_a_plugins_settings_are_invalid() {
    assert!(validator("rules")(&json!({ "separation": [{ "type": "minimum", "second": 60 }] })).is_err());
    assert!(validator("solver")(&json!({ "neighbourhood": "take-off", "pruning": ["beam"] })).is_err());
    assert!(validator("experiment")(&json!({ "traffic": { "t": { "type": "poisson", "flights": "many" } } })).is_err());
}

#[test]
fn every_file_in_the_preset_folders_is_embedded() {
    for (kind, folder) in [("layout", "layouts"), ("rules", "rules"), ("solver", "solvers")] {
        assert_eq!(holdshort::Preset::all(kind).len(), std::fs::read_dir(root().join(folder)).unwrap().count());
    }
}
