//! Limits, threads and large cases.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use holdshort::{Flight, Layout, Limits, Objectives, Problem, Rules, Setting, Solver, Status, Stop};

fn traffic(count: i64, gap: i64, routes: i64, layout: Layout) -> Problem {
    let flights = (0..count).map(|n| {
        let flight =
            Flight::new(format!("F{n}"), n * gap + n * n * 37 % 90).with("sid", (n * n / 3 % routes).to_string());
        flight.with("wake", ["H", "M", "M", "U", "H", "L", "M"][(n * 5 % 7) as usize])
    });
    let problem = Problem::builder(flights).layout(layout).rules(Rules::load("study").unwrap());
    problem.objectives(Objectives::load("total-delay").unwrap()).build().unwrap()
}

fn busy() -> Problem {
    traffic(120, 62, 3, Layout::load("three-lanes").unwrap())
}

fn solve(solver: &str, problem: &Problem, limits: Limits) -> holdshort::Answer {
    Solver::load(solver).unwrap().solve(problem, &limits).unwrap()
}

#[test]
fn every_limit_leaves_a_schedule_no_worse_than_fcfs() {
    let fcfs = solve("fcfs", &busy(), Limits::none()).objective;
    let limits = [
        (Limits::none().with_time(Duration::ZERO), Stop::Time),
        (Limits::none().with_memory(300_000), Stop::Memory),
        (Limits::none().with_work(3000), Stop::Work),
        (Limits::none().with_interrupt(Arc::new(AtomicBool::new(true))), Stop::Interrupt),
    ];
    for (limits, stop) in limits {
        for solver in ["auto", "dp"] {
            let answer = solve(solver, &busy(), limits.clone());
            assert_eq!((answer.status, answer.stopped), (Status::Feasible, Some(stop)));
            assert!(answer.objective <= fcfs && answer.bound <= answer.objective);
        }
    }
}

#[test]
fn a_beam_that_is_stopped_hands_in_its_best_completion() {
    let problem = traffic(30, 62, 3, Layout::load("b").unwrap());
    let answer = solve("beam", &problem, Limits::none().with_work(1000));
    assert_eq!((answer.status, answer.stopped), (Status::Feasible, Some(Stop::Work)));
}

#[test]
fn the_answer_is_the_same_on_any_number_of_threads() {
    for problem in [busy(), traffic(300, 85, 3, Layout::load("c").unwrap())] {
        let answers = [1, 2, 5].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            let answer = pool.install(|| solve("auto", &problem, Limits::none().with_work(400_000)));
            (answer.departures, answer.bound, answer.work)
        });
        assert!(answers[0] == answers[1] && answers[0] == answers[2]);
    }
}

#[test]
fn ten_thousand_flights_on_300_routes_and_24_places_beat_fcfs() {
    let lanes: String = (1..=8).map(|lane| format!("positions.L{lane} = {{ capacity = 3, next = ['E'] }}\n")).collect();
    let file = format!("queues.Q.next = ['L1', 'L2', 'L3', 'L4', 'L5', 'L6', 'L7', 'L8']\nentrances.E = {{}}\n{lanes}");
    let problem = traffic(10_000, 85, 300, Layout::from_setting(&Setting::from_toml("pad", &file).unwrap()).unwrap());
    let answer = solve("auto", &problem, Limits::none().with_work(600_000));
    assert_eq!(answer.departures.len(), 10_000);
    assert!(answer.objective < solve("fcfs", &problem, Limits::none()).objective);
}
