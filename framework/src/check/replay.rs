//! Replays a complete plan and lists every rule that it breaks.

use std::collections::VecDeque;

use petgraph::graph::NodeIndex;

use super::evaluation;
use super::leaders::{Leader, Leaders};
use super::stopwatch::Stopwatch;
use crate::costs::Cap;
use crate::model::{FURTHEST, Role, Seconds, WidthCode};
use crate::problem::{Case, Departure, Progression};

pub(crate) fn faults(case: &Case, departures: &[Departure]) -> Vec<String> {
    let mut faults = untimed_faults(case, departures);
    if let Some(mut stopwatch) = Stopwatch::new(case) {
        departures.iter().for_each(|departure| _ = stopwatch.follow(departure));
        faults.append(&mut stopwatch.faults);
    }
    faults
}

/// Without a look at the moves' own times. Each flight need only have had the time for its shortest way.
pub(crate) fn untimed_faults(case: &Case, departures: &[Departure]) -> Vec<String> {
    Replay::new(case, !case.layout.open).run(departures)
}

pub(super) struct Replay<'a> {
    case: &'a Case,
    follows_moves: bool,
    held: Vec<VecDeque<usize>>,
    spot_of: Vec<NodeIndex>,
    leaders: Leaders,
    progression: Progression<'a>,
    listed: Vec<bool>,
    faults: Vec<String>,
}

impl<'a> Replay<'a> {
    pub fn new(case: &'a Case, follows_moves: bool) -> Self {
        Self {
            case,
            follows_moves,
            held: if follows_moves { case.held_at_outset() } else { Vec::new() },
            spot_of: (0..case.flights.len()).map(|flight| case.routing.start(flight)).collect(),
            leaders: Leaders::departed(case),
            progression: Progression::new(case),
            listed: vec![false; case.flights.len()],
            faults: Vec::new(),
        }
    }

    pub fn run(mut self, departures: &[Departure]) -> Vec<String> {
        let case = self.case;
        for departure in departures {
            let id = &departure.id;
            let Some(&flight) = case.by_id.get(id) else {
                self.faults.push(format!("`{id}` is not among the flights"));
                continue;
            };
            if std::mem::replace(&mut self.listed[flight], true) {
                self.faults.push(format!("`{id}` {} more than once", verb(case, flight)));
            } else if let Some(left) = case.flights[flight].departed() {
                let differs = left != departure.takeoff;
                self.faults.extend(differs.then(|| format!("`{id}` has left already, at {}", case.clock.write(left))));
            } else {
                self.take_off(flight, departure);
            }
        }
        for flight in (0..case.flights.len()).filter(|&it| !self.listed[it] && case.flights[it].departed().is_none()) {
            self.faults.push(format!("`{}` never {}", case.flights[flight].id(), verb(case, flight)));
        }
        self.faults.extend(broken_caps(case, departures));
        self.faults
    }

    fn take_off(&mut self, flight: usize, departure: &Departure) {
        let case = self.case;
        let Departure { id, takeoff, moves, .. } = departure;
        for step in if self.follows_moves { &moves[..] } else { &[] } {
            match (case.by_id.get(&step.id), self.spot(&step.to, Role::Position)) {
                (Some(&mover), Some(to)) => self.advance(mover, to, *takeoff),
                (None, _) => self.faults.push(format!("`{}` moves, but is not among the flights", step.id)),
                (_, None) => self.faults.push(format!("`{}` moves to `{}`, which is no position", step.id, step.to)),
            }
        }
        let way = self.use_way(flight, departure);
        for (constraint, how) in self.progression.objections(flight) {
            self.faults.push(format!("`{id}` {how}, which the constraint `{constraint}` does not allow"));
        }
        self.progression.set_gone(flight, true);
        self.check_window(flight, *takeoff, way);
        self.check_separation(flight, *takeoff, way);
        self.leaders.push(case, Leader { flight, time: *takeoff, way });
    }

    /// Takes a flight onto the runway. Returns its way, or any that it could have had if the plan names none.
    fn use_way(&mut self, flight: usize, Departure { id, entrance: name, runway, .. }: &Departure) -> NodeIndex {
        let (case, lands) = (self.case, self.case.lands(flight));
        let Some(way) = case.ways(flight).find(|&way| case.layout.graph[way].name == *name) else {
            if lands {
                self.faults.push(format!("`{id}` lands on `{name}`, which is no runway for arrivals"));
            } else {
                self.faults.push(format!("`{id}` takes off from `{name}`, which is no entrance"));
                if self.follows_moves {
                    self.held[self.spot_of[flight].index()].retain(|&other| other != flight);
                }
            }
            return case.ways(flight).next().unwrap_or_default();
        };
        if self.follows_moves && !lands {
            self.advance(flight, way, Seconds::MAX);
        } else {
            self.check_admission(flight, way);
        }
        let is_other = |named: &&String| case.layout.find_runway(named).ok() != Some(case.layout.graph[way].runway);
        if let Some(named) = runway.as_ref().filter(is_other) {
            self.faults.push(format!(
                "`{id}` is listed on runway `{named}`, but `{name}` is on `{}`",
                case.layout.runway_of(way)
            ));
        }
        way
    }

    fn spot(&self, name: &str, role: Role) -> Option<NodeIndex> {
        let layout = &self.case.layout;
        layout.find(name).filter(|&spot| layout.graph[spot].role == role)
    }

    /// Makes a move even where it is not allowed, so that one fault does not hide or cause the next.
    fn advance(&mut self, flight: usize, to: NodeIndex, time: Seconds) {
        let case = self.case;
        let (graph, from, id) = (&case.layout.graph, self.spot_of[flight], case.flights[flight].id());
        let (here, there) = (&graph[from].name, &graph[to].name);
        if case.lands(flight) {
            return self.faults.push(format!("`{id}` moves to `{there}`, but is an arrival"));
        }
        let Some(ahead) = self.held[from.index()].iter().position(|&other| other == flight) else {
            return self.faults.push(format!("`{id}` moves to `{there}` after it has taken off"));
        };
        if ahead > 0 {
            let first = case.flights[self.held[from.index()][0]].id();
            self.faults.push(format!("`{id}` leaves `{here}` while `{first}` is still ahead of it"));
        }
        if !graph.contains_edge(from, to) {
            self.faults.push(format!("`{id}` goes from `{here}` to `{there}`, but no taxiway does"));
        }
        if time < case.flights[flight].ready() {
            let (time, ready) = (case.clock.write(time), case.clock.write(case.flights[flight].ready()));
            self.faults.push(format!("`{id}` moves at {time}, before it is ready at {ready}"));
        }
        self.check_admission(flight, to);
        self.held[from.index()].remove(ahead);
        if graph[to].role == Role::Position {
            let is_full = self.held[to.index()].len() >= graph[to].capacity as usize;
            self.faults.extend(is_full.then(|| format!("`{id}` enters `{there}`, which is full")));
            self.held[to.index()].push_back(flight);
            self.spot_of[flight] = to;
        }
    }

    fn check_admission(&mut self, flight: usize, spot: NodeIndex) {
        let (case, entered) = (self.case, &self.case.layout.graph[spot]);
        if !entered.excludes.is_empty() && !entered.admits(case.flights[flight].get("wake"), case.rules.heavy()) {
            let (flight, spot) = (&case.flights[flight], &case.layout.graph[spot].name);
            self.faults.push(format!(
                "`{}` uses `{spot}`, which excludes wake category {}",
                flight.id(),
                flight.get("wake")
            ));
        } else if case.routing.is_too_wide(&case.flights[flight], entered).unwrap_or(false) {
            let (id, code) = (case.flights[flight].id(), entered.width_code.unwrap_or(WidthCode::F));
            self.faults.push(format!("`{id}` is too wide for `{}`, which is of width code {code}", entered.name));
        } else if case.routing.is_refused(spot, flight) {
            let (id, conditions) = (case.flights[flight].id(), Vec::from_iter(entered.conditions()).join("` and `"));
            self.faults.push(format!("`{id}` uses `{}`, which admits only flights with `{conditions}`", entered.name));
        } else if !case.admits(spot, flight) {
            let (flight, used) = (&case.flights[flight], case.layout.runway_of(spot));
            self.faults.push(format!(
                "`{}` uses runway `{used}`, but is listed for `{}`",
                flight.id(),
                flight.get("runway")
            ));
        }
    }

    fn check_window(&mut self, index: usize, time: Seconds, way: NodeIndex) {
        let case = self.case;
        let (flight, write) = (&case.flights[index], |time| case.clock.write(time));
        let mut fault = |what: String| {
            self.faults.push(format!("`{}` {} at {}, {what}", flight.id(), verb(case, index), write(time)))
        };
        if time < flight.opens() {
            let what = if flight.opens() == flight.ready() { "it is ready" } else { "its window opens" };
            fault(format!("before {what} at {}", write(flight.opens())));
        } else if time < case.opens(index, way) {
            fault(format!(
                "before it can have taxied to `{}` at {}",
                case.layout.graph[way].name,
                write(case.opens(index, way))
            ));
        }
        if let Some(closes) = case.deadline(index).filter(|&closes| time > closes) {
            fault(format!("after its window closes at {}", write(closes)));
        }
        if let Some(now) = case.now.filter(|&now| time < now) {
            fault(format!("which is in the past at {}", write(now)));
        }
        // A plan may run on for more days than `closures` lists.
        let beyond = (time > case.span.horizon)
            .then(|| case.closure_rules[case.layout.graph[way].runway].within(time.min(FURTHEST), time.min(FURTHEST)));
        let closures = beyond.as_deref().unwrap_or(case.closures_at(way));
        let current = closures.get(closures.partition_point(|&(_, to)| to <= time));
        if let Some(&(from, to)) = current.filter(|(from, _)| *from <= time) {
            fault(format!("while the runway is closed from {} to {}", write(from), write(to)));
        }
    }

    fn check_separation(&mut self, flight: usize, time: Seconds, way: NodeIndex) {
        const MOST_PER_FLIGHT: usize = 16;
        let case = self.case;
        let (follower, before) = (&case.flights[flight], self.faults.len());
        for &Leader { flight: leader, time: sooner, way: leaders_way } in self.leaders.latest_first() {
            let apart = time.saturating_sub(sooner);
            if apart >= case.longest_gap || self.faults.len() >= before + MOST_PER_FLIGHT {
                break;
            }
            let (gap, rule) = case.gap((leader, leaders_way), (flight, way));
            let (follower, leader) = (follower.id(), case.flights[leader].id());
            if apart < 0 {
                self.faults.push(format!(
                    "`{follower}` comes after `{leader}` in the order, but {} before it",
                    verb(case, flight)
                ));
            } else if apart < gap {
                self.faults.push(format!(
                    "`{follower}` is {apart} s behind `{leader}`, but the rule `{rule}` asks for {gap} s"
                ));
            }
        }
    }
}

/// Flights that have left count, whether the plan lists them or not.
pub(crate) fn broken_caps(case: &Case, departures: &[Departure]) -> Vec<String> {
    if case.objectives.caps.is_empty() {
        return Vec::new();
    }
    let is_planned = |departure: &&Departure| case.flight(&departure.id).is_some_and(|it| it.departed().is_none());
    let all: Vec<Departure> =
        case.departed().into_iter().chain(departures.iter().filter(is_planned).cloned()).collect();
    let capped = case.objectives.caps.iter().zip(evaluation::of_caps(case, &all));
    let fault = |(Cap { capped, most }, value): (&Cap, i64)| {
        let [value, most] = [value, *most].map(|it| capped.unit().write(it));
        format!("`{}` is {value}, but may be at most {most}", capped.name)
    };
    capped.filter(|(cap, value)| *value > cap.most).map(fault).collect()
}

fn verb(case: &Case, flight: usize) -> &'static str {
    if case.lands(flight) { "lands" } else { "takes off" }
}
