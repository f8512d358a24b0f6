//! Constraints, costs by place, blends, the best timing of an order, and seeds, through the command line.

use crate::sandbox::Sandbox;

/// Alone, C would go between A and B, which share a route.
const THREE: &str = "id,ready,wake,sid,airline\nA,0,M,1,X\nB,1,M,1,Y\nC,2,M,2,Y\n";

fn under(constraint: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    let separations = "separation = [{ type = 'minimum', seconds = 60 }, { type = 'route', same = 120 }]";
    sandbox.write("f.csv", THREE).write("r.toml", format!("{separations}\nconstraint = [{constraint}]"));
    sandbox
}

const SOLVE: &str = "solve f.csv --layout open --rules r.toml";

#[test]
fn every_solver_obeys_a_constraint_and_the_checker_names_it() {
    assert_eq!(under("").run(&format!("{SOLVE} --format json")).times(), "A@0 C@60 B@120");
    for (constraint, name) in [
        ("{ type = 'position-shift', places = 0 }", "position-shift"),
        ("{ type = 'precedence', by = 'airline' }", "precedence"),
    ] {
        let sandbox = under(constraint);
        for solver in ["auto", "dp", "beam", "dls", "annealing", "tabu"] {
            let plan = sandbox.run(&format!("{SOLVE} --solver {solver} --objective total-delay --format json")).times();
            assert!(plan.find('B') < plan.find('C'), "{name}, {solver}: {plan}");
        }
        sandbox.write("order", "A\nC\nB\n").run("check f.csv order --layout open --rules r.toml").exits(1).says(name);
    }
}

#[test]
fn a_conflict_names_its_constraint() {
    let sandbox = under("{ type = 'position-shift', later = 0 }");
    sandbox
        .write("f.csv", "id,ready,earliest,latest,sid\nA,0,500,,1\nB,1,,100,2\n")
        .run(SOLVE)
        .exits(1)
        .says("position-shift");
}

#[test]
fn a_blend_weighs_its_terms_and_shows_each() {
    // The swap saves 120 s, and shifts two flights by a place each.
    let solve = |factor: u32, flags: &str| {
        under("").run(&format!("{SOLVE} --objective total-delay+{factor}*total-shift {flags}"))
    };
    assert_eq!(solve(59, "--format json").json()["objective"][0], 177 + 2 * 59);
    assert_eq!(solve(61, "--format json").json()["objective"][0], 297);
    solve(59, "").says("total-shift 2");
}

#[test]
fn a_bare_order_gets_its_best_timing() {
    let sandbox = under("");
    sandbox.write("f.csv", "id,ready,sid,target,early\nA,0,1,300,1\nB,0,2,300,9\n").write("order", "A\nB\n");
    let checked =
        sandbox.run("check f.csv order --layout open --rules r.toml --objective deviation --format json").exits(0);
    assert_eq!((&checked.json()["timing"], &checked.json()["objective"][0]), (&"best".into(), &60.into()));
    sandbox.write("order", r#"["A", "B"]"#);
    let as_json = sandbox.run("check f.csv order --layout open --rules r.toml --objective deviation --format json");
    assert_eq!(as_json.times(), checked.times());
}

#[test]
fn a_seed_repeats_on_any_number_of_threads() {
    let sandbox = Sandbox::new();
    sandbox.write("f.csv", sandbox.run("generate --set flights=40").out);
    for solver in ["annealing", "tabu"] {
        let plan = |flags: &str| {
            sandbox.run(&format!("solve f.csv --solver {solver} --work-limit 30000 --format json {flags}")).times()
        };
        assert_eq!(plan("--seed 5 --threads 1"), plan("--seed 5 --threads 3"));
        assert_ne!(plan("--seed 5"), plan("--seed 6"));
    }
}
