//! Limits, threads and large cases.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use holdshort::{Flight, Layout, Limits, Objectives, Preset, Problem, Rules, Setting, Solver, Status, Stop};

use crate::sandbox::Sandbox;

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
fn a_beam_whose_first_round_is_stopped_hands_in_fcfs_or_better() {
    let problem = traffic(300, 40, 3, Layout::load("open").unwrap());
    let answer = solve("beam", &problem, Limits::none().with_work(1000));
    assert_eq!((answer.status, answer.stopped), (Status::Feasible, Some(Stop::Work)));
    assert!(answer.objective <= solve("fcfs", &problem, Limits::none()).objective && answer.work < 10_000);
}

#[test]
fn more_work_never_gives_a_worse_plan_or_bound() {
    let aiming = |flight: Flight| {
        let target = 900 - flight.ready();
        flight.with("target", target.to_string())
    };
    let with_targets = traffic(5, 10, 1, Layout::load("open").unwrap()).to_builder().map_flights(aiming);
    let with_targets = with_targets.objectives(Objectives::load("max-shift,deviation").unwrap()).build().unwrap();
    for problem in [
        with_targets,
        traffic(14, 40, 3, Layout::load("c").unwrap()),
        traffic(90, 70, 3, Layout::load("holding-pad").unwrap()),
    ] {
        for solver in Preset::all("solver") {
            let limits = (0..14).map(|step| Limits::none().with_work(7 << step));
            let answers: Vec<_> = limits.map(|limits| solve(solver.name(), &problem, limits)).collect();
            assert!(answers.iter().all(|answer| answer.objective.is_some()), "{}", solver.name());
            assert!(answers.is_sorted_by(|a, b| a.objective >= b.objective && a.bound <= b.bound), "{}", solver.name());
        }
    }
}

#[test]
fn no_setting_keeps_a_search_from_its_limit() {
    let course = "{ rounds = 1, steps = [0.4, 0.1], cells = 6, histories = 1, patience = 0 }";
    for block in [
format!("global = {{ type = 'prices', head_start = 0, between_tries = 0, courses = [{course}] }}"),
"decomposition = { type = 'portfolio', main_waits = true, searches = { type = 'any-order', share = 2, ahead = 1e308, stalled = 1e308 } }".into(),
] {
let solver = crate::cases::solver(&format!("start = 'fcfs'\nneighbourhood = 'take-off'\npruning = 'widening'\n{block}"));
assert_eq!(solver.solve(&busy(), &Limits::none().with_work(50_000)).unwrap().stopped, Some(Stop::Work));
}
}

#[test]
fn an_experiment_that_is_too_large_for_memory_is_refused_at_once() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "e.toml",
        "layouts = ['a', 'b', 'c']\ntraffic.t = { type = 'poisson', flights = 50000, instances = 90000 }",
    );
    sandbox.run("run e.toml").exits(2).says("GB of memory").says("the limit is");
}

#[test]
fn so_does_a_solver_whose_start_is_stopped() {
    let problem = traffic(300, 62, 3, Layout::load("holding-pad").unwrap());
    let slow_start = crate::cases::solver("start = 'beam'\nneighbourhood = 'take-off'");
    let answer = slow_start.solve(&problem, &Limits::none().with_time(Duration::ZERO)).unwrap();
    assert_eq!((answer.status, answer.stopped), (Status::Feasible, Some(Stop::Time)));
    assert!(answer.objective <= solve("fcfs", &problem, Limits::none()).objective);
}

/// Three rows of three positions, each linked to those ahead of it and diagonally, behind two queues.
fn grid() -> Layout {
    let mut file = String::from("queues.Q.next = ['0', '1']\nqueues.R.next = ['1', '2']\nentrances.E = {}\n");
    for position in 0..9usize {
        let ahead = (0..9).filter(|next| next / 3 == position / 3 + 1 && (next % 3).abs_diff(position % 3) <= 1);
        let next: Vec<String> =
            if position < 6 { ahead.map(|next| next.to_string()).collect() } else { vec!["E".into()] };
        file += &format!("positions.{position} = {{ capacity = 2, next = {next:?} }}\n");
    }
    Layout::from_setting(&Setting::from_toml("grid", &file).unwrap()).unwrap()
}

#[test]
fn fcfs_takes_little_work_behind_flights_that_stand_in_a_grid() {
    let standing = ["0", "1", "1", "2", "3", "4"].into_iter().map(|position| ("holding_at", position));
    let places = standing.chain(["Q", "R", "Q", "R"].map(|queue| ("queue", queue)));
    let flights = places.zip(0..).map(|((column, place), n)| Flight::new(format!("F{n}"), 10 * n).with(column, place));
    let flights = flights.map(|flight| flight.with("wake", "M").with("sid", "1"));
    let problem = Problem::builder(flights).layout(grid()).rules(Rules::load("study").unwrap());
    let problem = problem.objectives(Objectives::load("total-delay").unwrap()).build().unwrap();
    let answer = solve("fcfs", &problem, Limits::none().with_work(2_000_000));
    assert_eq!((answer.status, answer.stopped), (Status::Feasible, None));
}

/// Walking its best order in full detail would overrun the limit, and lose all that was found.
#[test]
fn a_pad_behind_three_queues_beats_fcfs_within_a_work_limit() {
    let lanes: Vec<String> = (0..12).map(|lane| format!("L{lane}")).collect();
    let queues = (0..3).map(|queue| format!("queues.Q{queue}.next = {lanes:?}\n"));
    let positions = lanes.iter().map(|lane| format!("positions.{lane} = {{ capacity = 2, next = ['E'] }}\n"));
    let file = queues.chain(positions).collect::<String>() + "entrances.E = {}";
    let flights = (0..60u32).map(|n| {
        let flight = Flight::new(format!("F{n}"), (20 * n).into()).with_weight(1 + n * n % 7).with("wake", "M");
        flight.with("sid", (n % 2).to_string()).with("queue", format!("Q{}", n % 3))
    });
    let layout = Layout::from_setting(&Setting::from_toml("pad", &file).unwrap()).unwrap();
    let problem = Problem::builder(flights).layout(layout).rules(Rules::load("study").unwrap());
    let problem = problem.objectives(Objectives::load("weighted-delay").unwrap()).build().unwrap();
    let answer = solve("auto", &problem, Limits::none().with_work(300_000));
    assert!(answer.work < 400_000 && answer.objective < solve("fcfs", &problem, Limits::none()).objective);
}

#[test]
fn the_answer_is_the_same_on_any_number_of_threads() {
    for problem in [busy(), traffic(300, 85, 3, Layout::load("c").unwrap())] {
        let answers = [1, 2, 5].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            let answer = pool.install(|| solve("auto", &problem, Limits::none().with_work(400_000)));
            (answer.departures, answer.bound, answer.stopped)
        });
        assert!(answers[0] == answers[1] && answers[0] == answers[2]);
    }
}

/// Rounds so wide that they are sharded, ranked, cut and copied by several threads.
#[test]
fn so_it_is_in_very_wide_rounds() {
    let wide = "neighbourhood = 'take-off'\nlocal = 'twt'\nglobal = 'objective'
        pruning = [{ type = 'filter', width = 6 }, 'dominance', 'laggards', { type = 'beam', width = 13000 }]";
    let (solver, problem) = (crate::cases::solver(wide), traffic(18, 5, 7, Layout::load("open").unwrap()));
    let answers = [1, 2, 5].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let answer = pool.install(|| solver.solve(&problem, &Limits::none()).unwrap());
        (answer.departures, answer.bound, answer.work)
    });
    assert!(answers[0].2 > 400_000, "the rounds were narrow: {}", answers[0].2);
    assert!(answers[0] == answers[1] && answers[0] == answers[2]);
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

/// Its best order parks more flights than narrow states can follow, and a search on the pad takes millions of nodes to find it.
#[test]
fn a_day_on_a_pad_takes_over_the_optimum_without_the_layout() {
    let sandbox = Sandbox::new();
    let day = sandbox.run("generate --set seed=401 --set flights=650 --set mean_gap=92").exits(0).out;
    sandbox.write("day.csv", day);
    let [open, pad] = ["open", "holding-pad"].map(|layout| {
        let flags = "--objective total-delay --work-limit 1500000 --format json";
        sandbox.run(&format!("solve day.csv --layout {layout} {flags}")).exits(0).json()
    });
    assert_eq!((&pad["status"], &pad["objective"]), (&"optimal".into(), &open["objective"]));
}

#[test]
fn every_solver_runs_at_any_size_on_every_layout() {
    use rayon::prelude::*;
    let layouts =
        Preset::all("layout").into_iter().flat_map(|layout| [1, 20, 200, 2000].map(|count| (layout.name(), count)));
    layouts.collect::<Vec<_>>().into_par_iter().for_each(|(layout, count)| {
        let problem = traffic(count, 80, 3, Layout::load(layout).unwrap());
        for solver in Preset::all("solver") {
            let limits = Limits::none().with_work(60_000).with_time(Duration::from_millis(150)).on_one_thread();
            let answer = solve(solver.name(), &problem, limits);
            let is_whole = answer.departures.len() == count as usize;
            assert!(is_whole, "{} on {layout} with {count}", solver.name());
        }
    });
}

#[test]
fn a_descent_goes_on_over_many_slices_of_work() {
    let problem = traffic(90, 70, 3, Layout::load("a").unwrap());
    let answer = solve("dls", &problem, Limits::none());
    assert!(answer.stopped.is_none() && answer.objective < solve("fcfs", &problem, Limits::none()).objective);
}

/// Each apron has a queue of its own, and all merge into one taxiway.
fn aprons(queues: usize, capacity: usize) -> Layout {
    let mut file = format!("positions.T = {{ capacity = {capacity}, next = ['H1', 'H2'] }}\nentrances.E = {{}}\n");
    file += "positions.H1 = { capacity = 3, next = ['E'] }\npositions.H2 = { capacity = 3, next = ['E'] }\n";
    file.extend((0..queues).map(|queue| format!("queues.Q{queue}.next = ['T']\n")));
    Layout::from_setting(&Setting::from_toml("aprons", &file).unwrap()).unwrap()
}

#[test]
fn the_work_on_the_area_counts_against_the_limits() {
    let spread = |flight: Flight| {
        let queue = flight.id()[1..].parse::<usize>().unwrap() * 3 % 8;
        flight.with("queue", format!("Q{queue}"))
    };
    let problem = traffic(40, 20, 3, aprons(8, 12)).to_builder().map_flights(spread).build().unwrap();
    for solver in ["auto", "dp", "dls"] {
        let answer = solve(solver, &problem, Limits::none().with_work(2000).with_memory(200_000_000));
        assert_eq!(answer.stopped, Some(Stop::Work), "{solver}");
        assert_eq!(
            solve(solver, &problem, Limits::none().with_memory(3_000_000)).stopped,
            Some(Stop::Memory),
            "{solver}"
        );
    }
}

#[test]
fn a_long_round_is_broken_off_at_the_work_limit() {
    let problem = traffic(2000, 60, 3, Layout::load("open").unwrap());
    let answer = solve("dls", &problem, Limits::none().with_work(50_000));
    assert!(answer.stopped == Some(Stop::Work) && (50_000..56_000).contains(&answer.work), "{}", answer.work);
    assert_eq!(answer.objective, solve("fcfs", &problem, Limits::none()).objective);
}

/// The order in which so many are let in from sixteen queues does not fit one number.
#[test]
fn one_flight_passes_twenty_that_stand_aside() {
    let mut file =
        "positions.Bay = { capacity = 20, next = ['E'] }\nentrances.E = {}\nqueues.Q15.next = ['Bay', 'E']\n"
            .to_owned();
    file.extend((0..15).map(|queue| format!("queues.Q{queue}.next = ['E']\n")));
    let flights = (0..=20).map(|n| {
        let time = if n == 20 { 100 } else { 200 + 100 * n };
        Flight::new(n.to_string(), n).with_earliest(time).with_latest(time)
    });
    let layout = Layout::from_setting(&Setting::from_toml("bay", &file).unwrap()).unwrap();
    let problem =
        Problem::builder(flights).layout(layout).objectives(Objectives::load("makespan").unwrap()).build().unwrap();
    let answer = solve("auto", &problem, Limits::none());
    assert_eq!((answer.status, answer.departures[0].moves.len()), (Status::Optimal, 20));
}
