//! A user's faulty block gets an error that names it, or a weaker claim. It never gets a false one.

use holdshort::search::{Expansion, Global, Mode, Neighbourhood, Nodes, TakeOffs, Term};
use holdshort::{Answer, ErrorKind, Experiment, Inputs, Layout, Limits, Objectives, Result, Setting, Status, register};

use crate::cases::solver;

/// Does something wrong.
#[derive(serde::Deserialize, schemars::JsonSchema)]
struct Faulty {
    fault: String,
}

impl Neighbourhood for Faulty {
    fn mode(&self) -> Mode {
        if self.fault.contains("reordering") { Mode::Reordering } else { Mode::Growing }
    }

    fn expand(&self, parents: &mut Expansion) {
        match self.fault.as_str() {
            "expands nobody" => {}
            "chooses the last" => parents.choose_take_offs(TakeOffs::default(), |parent| parent.waiting().last()),
            "chooses one that is gone" => {
                parents.choose_take_offs(TakeOffs::default(), |parent| [parent.last_flight()])
            }
            "doubles a flight in reordering" => parents.edit_orders(|order| _ = order.try_edit(0..2, |_| 1)),
            "strays in reordering" => parents.edit_orders(|order| _ = order.try_edit(0..2, |place| place + 99)),
            "grows in reordering" => parents.add_take_offs(TakeOffs::default()),
            _ => parents.edit_orders(|_| {}),
        }
    }
}

register!(Neighbourhood, "faulty", Faulty);

/// A bound that is too high.
#[derive(Clone, serde::Deserialize, schemars::JsonSchema)]
struct Boastful {
    is_audited: bool,
}

impl Global for Boastful {
    fn score(&mut self, nodes: &mut Nodes) {
        nodes.raise_bounds(|node, bound| bound.raise(Term::FIRST, node.cost()[0] * 50));
    }

    fn is_audited(&self) -> bool {
        self.is_audited
    }
}

register!(Global, "boastful", Boastful);

fn solve(layout: &str, file: &str) -> Result<Answer> {
    let inputs =
        Inputs::new("examples/four.csv").layout(Layout::load(layout)?).objectives(Objectives::load("total-delay")?);
    solver(file).solve(&inputs.load()?.problem, &Limits::none())
}

#[test]
fn parents_that_are_left_unexpanded_prove_nothing() {
    for fault in ["expands nobody", "chooses the last"] {
        let answer = solve("open", &format!("neighbourhood = {{ type = 'faulty', fault = '{fault}' }}")).unwrap();
        assert_eq!(answer.status, Status::Feasible, "{fault}");
    }
}

#[test]
fn a_wrong_call_is_an_error_that_names_the_block() {
    for (fault, cause) in [
        ("chooses one that is gone", "not waiting"),
        ("doubles a flight in reordering", "no permutation"),
        ("strays in reordering", "no permutation"),
        ("grows in reordering", "its `mode` is `Reordering`"),
        ("edits while growing", "its `mode` is `Growing`"),
    ] {
        let pruning = if fault.contains("reordering") { "pruning = 'improving'" } else { "" };
        for layout in ["open", "a", "c"] {
            let file = format!("start = 'fcfs'\nneighbourhood = {{ type = 'faulty', fault = '{fault}' }}\n{pruning}");
            let error = solve(layout, &file).unwrap_err();
            assert!(
                error.cause().contains("`faulty`") && error.cause().contains(cause),
                "{fault} on {layout}: {error}"
            );
            assert_eq!(error.kind(), ErrorKind::Block);
        }
    }
}

#[test]
fn so_is_a_bound_that_a_schedule_beats() {
    let file = "start = 'fcfs'\nneighbourhood = 'take-off'\nglobal = { type = 'boastful', is_audited = true }\npruning = 'bound'";
    let error = solve("b", file).unwrap_err();
    assert!(error.cause().starts_with("the block `boastful` claimed"), "{error}");
}

#[test]
fn an_experiment_holds_its_runs_against_each_other() {
    let file =
        "objective = 'total-delay'\ntraffic.t = { type = 'poisson', flights = 10, mean_gap = 30, slot_share = 0 }
        solvers.sound = 'auto'
        solvers.mine = { from = 'dp', global = { type = 'boastful', is_audited = false }, pruning = 'bound' }";
    let results = Experiment::from_setting(&Setting::from_toml("e", file).unwrap()).unwrap().run().unwrap();
    let statuses: Vec<_> = results.rows().iter().filter_map(|row| row.get("status")).collect();
    assert_eq!(statuses, ["reference", "optimal", "error"]);
    assert!(results.warnings()[0].contains("contradict each other"));
}
