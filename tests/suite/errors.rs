//! Bad input: exit 2, with place, cause and remedy.

use insta::assert_snapshot;

use crate::sandbox::Sandbox;

const FLIGHTS: &str = "id,ready,wake,sid\nA,0,H,1\nB,10,M,2\n";

/// What the program says to each of these contents of the file `x`.
fn refusals(line: &str, contents: &[&str]) -> String {
    let said = contents.iter().map(|content| {
        Sandbox::new().write("f.csv", FLIGHTS).write("x.toml", content).write("x.csv", content).run(line).exits(2)
    });
    said.inspect(|ran| assert!(ran.out.is_empty() && ran.err.contains("help:"), "{}", ran.err))
        .map(|ran| ran.err)
        .collect::<Vec<_>>()
        .join("\n")
}

#[test]
fn layouts() {
    assert_snapshot!(refusals(
        "solve f.csv --layout x.toml",
        &[
            "[queues.Q]\nnxet = ['E']\n[entrances.E]",
            "[queues.Q]\nnext = ['E11']\n[entrances.E1]",
            "queues.Q.next = ['P']\npositions.P.next = ['R']\npositions.R.next = ['P', 'E']\n[entrances.E]",
            "queues.Q.next = ['P', 'E']\n[positions.P]\n[entrances.E]",
            "queues.Q.next = ['E']\n[entrances.E]\nexcludes = ['haevy']",
            "queues.Q.next = ['E']\n[entrances.E]\nexcludes = ['heavy']",
            "queues.Q.next = ['P']\npositions.P = { next = ['E'], capacity = 0 }\n[entrances.E]",
            "queues.Q.next = ['P']\npositions.P = { next = ['E'], capacity = 500 }\n[entrances.E]",
            "name = \"unclosed\n",
        ]
    ));
}

#[test]
fn rules() {
    assert_snapshot!(refusals(
        "solve f.csv --rules x.toml",
        &[
            "[[separation]]\ntype = 'wkae'",
            "[[separation]]\ntype = 'wake'\nscheme = 'recat'",
            "[[separation]]\ntype = 'minimum'\nsecond = 60",
            "[[separation]]\ntype = 'minimum'\nseconds = -60",
            "[[separation]]\ntype = 'route'",
            "[[separation]]\ntype = 'matrix'\nby = 'sid'\nseconds.1 = { 1 = 60, 3 = 60 }",
            "[[separation]]\ntype = 'matrix'\nby = 'class'\nseconds.1 = {}",
            "[[closure]]\nfrom = 100\nto = 50",
            "[[closure]]\nfrom = '10:00'\nto = '10:10'",
        ]
    ));
}

#[test]
fn solvers() {
    assert_snapshot!(refusals(
        "solve f.csv --solver x.toml",
        &[
            "neighbourhood = 'insert'\npruning = 'improving'",
            "start = 'fcfs'\nneighbourhood = 'insert'",
            "start = 'fcfs'\nneighbourhood = 'swap'\npruning = ['dominance', 'improving']",
            "neighbourhood = 'take-off'\npruning = [{ type = 'filter', width = 2 }]",
            "neighbourhood = 'take-off'\npruning = [{ type = 'beam', widht = 2 }]",
            "neighbourhood = 'take-off'\nglobal = { type = 'completion', solver = 'x.toml' }",
        ]
    ));
}

#[test]
fn flights() {
    assert_snapshot!(refusals(
        "solve x.csv",
        &[
            "id,raedy,wake,sid\nA,0,H,1\n",
            "id,ready,sid\nA,0,1\n",
            "id,ready,wake,sid,ctot\nA,soon,H,1,\nB,99999999999999999999,X,1,\nC,5,ZZ99,1,1.5\nD,later,M,1,\n",
            "id,ready,wake,sid\nA,0,H,1\nB,9223372036854775807,M,1\n",
            "id,ready,wake,sid\nA,0,H,1\nB,3000000000,M,1\n",
            "id,ready,wake,sid,queue\nA,0,H,1,Q2\n",
            "id,ready,wake,sid\n\"A,0,H,1\nB,5,M,1\n",
        ]
    ));
}

#[test]
fn experiments() {
    assert_snapshot!(refusals(
        "run x.toml",
        &[
            "traffic = 'f.csv'\nlayuots = ['a']",
            "traffic = 'g*.csv'",
            "traffic.t = { type = 'poisson', slot_share = 20 }",
            "traffic = 'f.csv'\nsolvers.b = { from = 'beam', sweep = { 'pruning.baem.width' = [1] } }",
            "traffic = 'f.csv'\nsolvers.b = { from = 'beam', sweep = { local = ['twt', 'twtt'] } }",
            "traffic.t = { type = 'poisson', slot_share = 1.0, backlog = 5000, feasible_on = 'a', tries = 2 }",
        ]
    ));
}

#[test]
fn an_objective_whose_cost_falls_is_refused() {
    use holdshort::{CostContext, Curve, Flight, Objective, Objectives, Problem, Result};
    struct Falling;
    impl Objective for Falling {
        fn cost(&self, flight: &Flight, context: &CostContext) -> Result<Curve> {
            context.curve(flight, |time| (time - 50).abs())
        }
    }
    let built = Problem::builder([Flight::new("A", 0), Flight::new("B", 99)])
        .objectives(Objectives::default().with("early", Falling))
        .build();
    assert_eq!(built.err().unwrap().cause(), "flight `A`: objective `early`: its cost falls at time 0");
}
