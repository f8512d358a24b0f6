//! An exported program has the optimum that enumeration finds.

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use crate::cases::{Area, Case, case, ordered, seeded, with_criteria, with_runways, with_shapes, with_targets};
use crate::sandbox::Sandbox;

const SOLVE_ALL: &str = "import highspy, sys
for path in sys.argv[1:]:
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue('mip_rel_gap', 0)
    highs.setOptionValue('mip_feasibility_tolerance', 1e-9)
    assert highs.readModel(path) == highspy.HighsStatus.kOk, path
    highs.run()
    is_solved = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    print(round(highs.getObjectiveValue()) if is_solved else highs.modelStatusToString(highs.getModelStatus()))
";

fn open(flights: std::ops::RangeInclusive<usize>) -> impl Strategy<Value = Case> {
    ordered(case(flights)).prop_map(|mut case| {
        let entrances = case.area.entrances;
        let no_heavy = (0..entrances).map(|entrance| entrance == 1).collect();
        case.constraints.is_odd = false;
        Case { area: Area { queues: 0, capacities: vec![], entrances, next: vec![], no_heavy }, ..case }
    })
}

#[test]
#[ignore = "needs highspy; CI runs it"]
fn highs_finds_the_optimum_of_enumeration() {
    let cases = prop_oneof![
        open(0..=5),
        with_criteria(open(1..=5)),
        with_runways(open(1..=4)),
        with_targets(open(1..=4)),
        with_shapes(open(1..=4))
    ];
    let (mut runner, sandbox) = (TestRunner::new(seeded(400)), Sandbox::new());
    let mut exported = Vec::new();
    for number in 0..runner.config().cases {
        let case = cases.new_tree(&mut runner).unwrap().current();
        match case.problem().integer_program() {
            Ok(program) if number % 2 == 0 => exported.push((format!("{number}.lp"), program.to_lp(), case)),
            Ok(program) => exported.push((format!("{number}.mps"), program.to_mps(), case)),
            Err(error) => assert!(error.cause().contains("not piecewise linear"), "{error}"),
        }
    }
    exported.iter().for_each(|(name, text, _)| _ = sandbox.write(name, text));
    let names: Vec<&str> = exported.iter().map(|(name, ..)| &name[..]).collect();
    let solved =
        sandbox.write("solve.py", SOLVE_ALL).shell(&format!("python3 solve.py {}", names.join(" "))).exits(0).out;
    assert!(solved.lines().count() == exported.len() && exported.len() > 200);
    for ((name, _, case), found) in exported.iter().zip(solved.lines()) {
        assert_eq!(
            found,
            case.enumerate(None).map_or("Infeasible".into(), |best| best[0].to_string()),
            "{name}: {case:?}"
        );
    }
}

#[test]
fn what_it_leaves_out_is_named() {
    let sandbox = Sandbox::copy_of("examples");
    sandbox
        .run("export four.csv --layout b --output m.lp")
        .exits(0)
        .says("only a lower bound")
        .says("minimises makespan");
    assert!(sandbox.read("m.lp").ends_with("End\n"));
    assert!(!sandbox.run("export four.csv --layout open --output m.mps").exits(0).err.contains("bound"));
    sandbox.run("export four.csv --objective squared-delay --output n.lp").exits(2).says("`squared-delay`");
    sandbox.run("export four.csv --at-most squared-delay=5 --output n.lp").exits(2).says("`squared-delay`");
    sandbox.run("export four.csv --output n.txt").exits(2).says("`.lp` or `.mps`");
    assert!(!sandbox.path("n.lp").exists());
}
