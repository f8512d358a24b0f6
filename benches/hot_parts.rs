//! Benchmarks of the hot parts, each through the solver and case that it dominates.

use criterion::{Criterion, criterion_group, criterion_main};
use holdshort::{Entry, Layout, Limits, Objectives, Plugin, Problem, Rules, Setting, Solver, Traffic, TrafficContext};

fn problem(traffic: &str, layout: &str) -> holdshort::Result<Problem> {
    let source =
        Plugin::build::<dyn Traffic>(&Setting::from_toml("traffic", &format!("type = 'poisson'\n{traffic}"))?)?;
    let rules = Rules::load("study")?;
    let builder = source.problem(0, &TrafficContext::new(".".as_ref(), &rules, &[]))?;
    builder.layout(Layout::load(layout)?).rules(rules).objectives(Objectives::load("total-delay")?).build()
}

fn hot_parts(criterion: &mut Criterion) {
    let (limits, backlog) = (Limits::none().on_one_thread(), "flights = 20\nbacklog = 360");
    let cases = [
        ("tables and checker: fcfs, 650 flights on A", "fcfs", "flights = 650", "a"),
        ("labels and dominance: dp, 20 flights on B", "dp", backlog, "b"),
        ("the area's automaton: auto, 20 flights on C", "auto", backlog, "c"),
        ("walking orders: beam, 20 flights on A", "beam", backlog, "a"),
        ("bounds and prices: auto, 50 flights on three lanes", "auto", "flights = 50", "three-lanes"),
        ("stretches: auto, 650 flights on A", "auto", "flights = 650\nmean_gap = 95", "a"),
    ];
    for (name, solver, traffic, layout) in cases {
        let (solver, problem) = (Solver::load(solver).unwrap(), problem(traffic, layout).unwrap());
        criterion.bench_function(name, |bencher| bencher.iter(|| solver.solve(&problem, &limits).unwrap()));
    }
    let day = problem("flights = 650", "c").unwrap();
    let order: Vec<Entry> = day.arrivals().map(|flight| Entry::new(flight.id())).collect();
    criterion.bench_function("checking a bare order: 650 flights on C", |bencher| bencher.iter(|| day.check(&order)));
}

criterion_group! { name = benches; config = Criterion::default().sample_size(10); targets = hot_parts }
criterion_main!(benches);
