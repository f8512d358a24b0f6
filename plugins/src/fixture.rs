//! Small cases for unit tests. Any two flights need 60 s, and two on one route need 200 s.

use holdshort_framework::{Answer, Flight, Layout, Limits, Objectives, Problem, Rules, Seconds, Setting, Solver};

pub const OPEN: &str = "open = true\nentrances.E = {}";
pub const SINGLE_FILE: &str = "queues.Q.next = ['E']\nentrances.E = {}";
pub const FROM_FCFS: &str = "start = { neighbourhood = { type = 'take-off', reach = 1, late = true } }";

const RULES: &str = "separation = [{ type = 'minimum', seconds = 60 }, { type = 'route', same = 200 }]";

pub fn on_route(route: &str, ready: Seconds) -> Flight {
    Flight::new("", ready).with("sid", route)
}

/// Each on a route of its own.
pub fn ready_at(times: &[Seconds]) -> Vec<Flight> {
    times.iter().enumerate().map(|(route, &ready)| on_route(&route.to_string(), ready)).collect()
}

pub fn problem(flights: Vec<Flight>, layout: &str, objectives: &str) -> Problem {
    let named = flights.iter().enumerate().map(|(number, flight)| {
        let named = Flight::new(number.to_string(), flight.ready()).with("sid", flight.get("sid"));
        named.with("target", flight.get("target")).with_latest(flight.latest()).with_weight(flight.weight())
    });
    Problem::builder(named)
        .layout(Layout::from_setting(&toml(layout)).unwrap())
        .rules(Rules::from_setting(&toml(RULES)).unwrap())
        .objectives(Objectives::load(objectives).unwrap())
        .build()
        .unwrap()
}

/// By a solver of `take-off` and these blocks.
pub fn solve(problem: &Problem, blocks: &str) -> Answer {
    let solver = Solver::from_setting(&toml(&format!("neighbourhood = 'take-off'\n{blocks}"))).unwrap();
    solver.solve(problem, &Limits::none()).unwrap()
}

/// The least bound among the first take-offs. Those are all cut, so nothing else adds to it.
pub fn first_bound(problem: &Problem, blocks: &str) -> Option<Vec<i64>> {
    solve(problem, &format!("{blocks}\npruning = 'cut-all'")).bound
}

/// A portfolio in which this side search goes first.
pub fn beside(search: &str) -> String {
    format!("decomposition = {{ type = 'portfolio', searches = {{ type = '{search}', first_turn = 10000 }} }}")
}

fn toml(text: &str) -> Setting {
    Setting::from_toml("test", text).unwrap()
}

#[derive(Clone, serde::Deserialize, schemars::JsonSchema)]
struct CutAll;

impl holdshort_framework::search::Pruning for CutAll {
    fn prune(&mut self, nodes: &mut holdshort_framework::search::Nodes) {
        nodes.keep_if(|_| false);
    }
}

holdshort_framework::register!(holdshort_framework::search::Pruning, "cut-all", CutAll);
