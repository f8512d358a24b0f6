//! No schedule beats the optimum of an easier task, and the shortcuts find that optimum too.

use std::cell::RefCell;

use holdshort::Limits;
use holdshort::search::{Decomposition, Property, Search, Searcher, Task};
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use crate::cases::{Case, backlog, case, seeded, solver};
use crate::exactness::any_case;

type Optimum = Option<Vec<i64>>;

#[derive(Debug, Default, PartialEq)]
struct Optima {
    open: Option<Optimum>,
    room_only: Option<Optimum>,
    without_a_rule: Vec<Optimum>,
}

thread_local! {
    static NOTED: RefCell<Optima> = RefCell::default();
}

/// Solves each easier task, notes its optimum, and goes on with the real one.
#[derive(serde::Deserialize, schemars::JsonSchema)]
struct NoteOptima;

impl Decomposition for NoteOptima {
    fn start(&self, task: Task, inner: Searcher) -> Box<dyn Search> {
        let optimum = |easier: Task| {
            let mut search = inner.start(easier, None);
            while search.is_unfinished() {
                search.advance(u64::MAX);
            }
            search.standing().valid().map(|best| best.value().to_vec())
        };
        NOTED.set(Optima {
            open: task.without_layout().map(optimum),
            room_only: task.with_room_only().map(optimum),
            without_a_rule: task.each_without_a_rule().map(optimum).collect(),
        });
        inner.start(task, None)
    }

    fn needs(&self) -> &[Property] {
        &[]
    }
}

holdshort::register!(Decomposition, "note-optima", NoteOptima);

fn optima(case: &Case, shortcuts: bool) -> Optima {
    let pruning = if shortcuts { "['dominance', { type = 'laggards', least = 0 }]" } else { "'dominance'" };
    let blocks = format!("neighbourhood = {{ type = 'take-off', shortcuts = {shortcuts} }}\npruning = {pruning}");
    let solver = solver(&format!("decomposition = 'note-optima'\n{blocks}"));
    solver.solve(&case.problem(), &Limits::none().on_one_thread()).unwrap();
    NOTED.take()
}

/// The later a flight comes, the more it would gain by overtaking all the others.
fn eager_to_overtake(mut case: Case) -> Case {
    for (plane, number) in case.planes.iter_mut().zip(0..) {
        (plane.ready, plane.weight) = (plane.ready / 50, 1 + number * number);
    }
    Case { objectives: vec!["weighted-delay"], ..case }
}

#[test]
fn they_are_bounds_and_the_room_often_counts() {
    let cases = prop_oneof![any_case(2..=5), backlog(4..=6), case(5..=6).prop_map(eager_to_overtake)];
    let (mut runner, mut room_counts, mut rule_counts) = (TestRunner::new(seeded(900)), 0, 0);
    for _ in 0..runner.config().cases {
        let case = cases.new_tree(&mut runner).unwrap().current();
        let (best, found) = (case.enumerate(None), optima(&case, true));
        assert_eq!(found, optima(&case, false), "{case:?}");
        for easier in found.open.iter().chain(&found.room_only).chain(&found.without_a_rule) {
            assert!(best.is_none() || (easier.is_some() && *easier <= best), "{found:?} against {best:?} on {case:?}");
        }
        room_counts += usize::from(found.room_only.is_some() && found.room_only > found.open);
        rule_counts += usize::from(found.without_a_rule.iter().any(|easier| *easier < best));
    }
    assert!(room_counts > 30 && rule_counts > 300, "{room_counts}, {rule_counts}");
}
