//! With every threshold lowered, small cases take the paths that only large ones otherwise do, and are still proven.

use std::collections::BTreeSet;

use holdshort::{Limits, Status};
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use crate::cases::{case, landings, ranked, seeded, solver, standing};
use crate::exactness::{any_case, claims_nothing_false, overtaking_on_a_pad};

/// `auto`, with every block set to bite on the smallest case.
pub const EAGER: &str = r#"
start = "fcfs"
decomposition = [
    { type = "stages", patience = 0, long = 4 },
    { type = "stretches", least = 1 },
    { type = "portfolio", searches = [
        { type = "lns", flights = 2, most_work = 20 },
        { type = "solver", name = "guided", patience = 5, solver = { neighbourhood = { type = "take-off", shortcuts = true }, global = ["runway-time", "incumbent"], pruning = ["dominance", { type = "widening", widths = [1], tries = 2 }] } },
        { type = "polish", places = 1 },
        { type = "fewer-rules", name = "open-fewer-rules", without_layout = true, fewer_kinds = 1, most_saving = 1, helped = false, first_turn = 200 },
        { type = "fewer-rules", fewer_kinds = 1, most_saving = 1, least_flights = 4 },
        { type = "pieces", least = 1, share = 5, on = ["open", "small"] },
        { type = "pieces", least = 1, name = "open-pieces", without_layout = true, on = ["large"] },
        { type = "any-order", name = "room-only", keeps_room = true, first_turn = 200 },
        { type = "any-order", first_turn = 50 },
        { type = "backlog", patience = 3 },
    ] },
]
neighbourhood = { type = "take-off", shortcuts = true }
global = [{ type = "prices", rounds = 40, size = 2000 }, "lower-bound", "known-ahead"]
pruning = ["dominance", { type = "laggards", least = 0 }, "bound", { type = "widening", widths = [1], leap = 4 }]
"#;

const TUNING: &str = "
[tuning]
large_layout = 2
large_layout_with_moves = 1
narrow_placements = 1
placements = 1
shuffles = 8
detours = 2
walk_choices = 2
walk_waits = 2
walk_extras = 1
second_look = 20
anchor_flights = 5
anchors = 6
look_ahead = 2
first_completion = 4
first_slice = 3
longest_slice = 40
";

fn lowest() -> String {
    let changes = [
        ("long = 4", "long = 4, first_look = 2, patience_flights = 2"),
        (r#""stretches", least = 1"#, r#""stretches", least = 1, first_turn = 5, mature = 9, large_layout_weight = 2"#),
        (
            "rounds = 40,",
            "head_start = 5, between_tries = 1, wide_round = 2, histories = [2, 6], courses_on_trial = 1,
          courses = [{ rounds = 2, steps = [0.4, 0.1], cells = 2, histories = 1, patience = 0 },
                     { rounds = 3, steps = [0.2, 0.1], cells = 6, histories = 2, patience = 1 }],",
        ),
        (r#""lower-bound""#, r#"{ type = "lower-bound", look_ahead = 2, wide_round = 2, rests = 1 }"#),
        (r#""known-ahead""#, r#"{ type = "known-ahead", look_ahead = 1 }"#),
        ("leap = 4", "leap = 4, branching = 1, narrow = 1, parked = 0, children = 1, waits = 1, scout_work = 40"),
    ];
    changes.iter().fold(EAGER.to_owned(), |file, (from, to)| file.replace(from, to)) + TUNING
}

#[test]
fn every_path_is_reached_and_no_proof_is_lost() {
    let cases = prop_oneof![
        6 => any_case(3..=6),
        1 => standing(case(6..=6).prop_map(overtaking_on_a_pad)),
        1 => landings(3..=4),
        1 => ranked(5..=7),
    ];
    let (mut runner, lowest, mut reached) = (TestRunner::new(seeded(1500)), solver(&lowest()), BTreeSet::new());
    for _ in 0..runner.config().cases {
        let case = cases.new_tree(&mut runner).unwrap().current();
        let answer = lowest.solve(&case.problem(), &Limits::none().with_work(30_000_000).with_stats()).unwrap();
        assert!(matches!(answer.status, Status::Optimal | Status::Infeasible), "{answer:?} on {case:?}");
        claims_nothing_false(&answer, &case.enumerate(None)).unwrap_or_else(|fault| panic!("{fault} on {case:?}"));
        let stats = answer.stats.unwrap();
        reached.extend(stats.paths.keys().map(|path| path.to_string()));
        reached.extend(stats.blocks.into_iter().filter(|block| block.calls > 0).map(|block| block.name));
    }
    let paths = "narrow pass,finer detail,leap,completion,second look,anchors,too many anchors,ruled out by the scout,\
        new main search,bound at rest,prices learnt,lns,polish,pieces,open-pieces,any-order,backlog,\
        guided,runway-time,incumbent,a rule left out,fewer-rules,open-fewer-rules,room-only";
    assert_eq!(paths.split(',').filter(|path| !reached.contains(*path)).collect::<Vec<_>>(), [""; 0]);
}
