//! Replays a complete plan and lists every rule that it breaks.

use std::collections::VecDeque;

use petgraph::graph::NodeIndex;

use super::leaders::{Leader, Leaders};
use crate::model::{FURTHEST, Role, Seconds};
use crate::problem::{Case, Departure, Progression};

pub(crate) fn faults(case: &Case, departures: &[Departure]) -> Vec<String> {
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
        let mut held = vec![VecDeque::new(); case.layout.graph.node_count()];
        for flight in case.waiting() {
            held[case.queue_of[flight]].push_back(flight);
        }
        Self {
            case,
            follows_moves,
            held,
            spot_of: case.queue_of.iter().map(|&queue| NodeIndex::new(queue)).collect(),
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
                self.faults.push(format!("`{id}` takes off more than once"));
            } else if let Some(left) = case.flights[flight].departed() {
                let differs = left != departure.takeoff;
                self.faults.extend(differs.then(|| format!("`{id}` has left already, at {}", case.clock.write(left))));
            } else {
                self.take_off(flight, departure);
            }
        }
        let unlisted =
            case.flights.iter().zip(&self.listed).filter(|(it, listed)| !**listed && it.departed().is_none());
        self.faults.extend(unlisted.map(|(flight, _)| format!("`{}` never takes off", flight.id())));
        self.faults
    }

    fn take_off(&mut self, flight: usize, departure: &Departure) {
        let case = self.case;
        let Departure { id, takeoff, entrance: name, moves } = departure;
        for step in if self.follows_moves { &moves[..] } else { &[] } {
            match (case.by_id.get(&step.id), self.spot(&step.to, Role::Position)) {
                (Some(&mover), Some(to)) => self.advance(mover, to, *takeoff),
                (None, _) => self.faults.push(format!("`{}` moves, but is not among the flights", step.id)),
                (_, None) => self.faults.push(format!("`{}` moves to `{}`, which is no position", step.id, step.to)),
            }
        }
        let entrance = self.spot(name, Role::Entrance);
        match entrance {
            Some(entrance) if self.follows_moves => self.advance(flight, entrance, Seconds::MAX),
            Some(entrance) => self.check_admission(flight, entrance),
            None => {
                self.faults.push(format!("`{id}` takes off from `{name}`, which is no entrance"));
                self.held[self.spot_of[flight].index()].retain(|&other| other != flight);
            }
        }
        for (constraint, how) in self.progression.objections(flight) {
            self.faults.push(format!("`{id}` {how}, which the constraint `{constraint}` does not allow"));
        }
        self.progression.set_gone(flight, true);
        self.check_window(flight, *takeoff);
        let offset = entrance.map_or(0, |entrance| case.layout.graph[entrance].offset);
        self.check_separation(flight, *takeoff, offset);
        self.leaders.push(case, Leader { flight, time: *takeoff, offset });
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
        let case = self.case;
        if !case.admits(spot, flight) {
            let (flight, spot) = (&case.flights[flight], &case.layout.graph[spot].name);
            self.faults.push(format!(
                "`{}` uses `{spot}`, which excludes wake category {}",
                flight.id(),
                flight.get("wake")
            ));
        }
    }

    fn check_window(&mut self, index: usize, time: Seconds) {
        let case = self.case;
        let (flight, write) = (&case.flights[index], |time| case.clock.write(time));
        let mut fault =
            |what: String| self.faults.push(format!("`{}` takes off at {}, {what}", flight.id(), write(time)));
        if time < flight.opens() {
            let what = if flight.opens() == flight.ready() { "it is ready" } else { "its window opens" };
            fault(format!("before {what} at {}", write(flight.opens())));
        }
        if let Some(closes) = case.deadline(index).filter(|&closes| time > closes) {
            fault(format!("after its window closes at {}", write(closes)));
        }
        if let Some(now) = case.now.filter(|&now| time < now) {
            fault(format!("which is in the past at {}", write(now)));
        }
        // A plan may run on for more days than `closures` lists.
        let beyond =
            (time > case.span.horizon).then(|| case.stated_closures.within(time.min(FURTHEST), time.min(FURTHEST)));
        let closures = beyond.as_ref().unwrap_or(&case.closures);
        let current = closures.get(closures.partition_point(|&(_, to)| to <= time));
        if let Some(&(from, to)) = current.filter(|(from, _)| *from <= time) {
            fault(format!("while the runway is closed from {} to {}", write(from), write(to)));
        }
    }

    fn check_separation(&mut self, flight: usize, time: Seconds, offset: u32) {
        const MOST_PER_FLIGHT: usize = 16;
        let case = self.case;
        let (follower, before) = (&case.flights[flight], self.faults.len());
        for &Leader { flight: leader, time: sooner, offset: leader_offset } in self.leaders.latest_first() {
            let (leader, apart) = (&case.flights[leader], time.saturating_sub(sooner));
            if apart >= case.longest_gap || self.faults.len() >= before + MOST_PER_FLIGHT {
                break;
            }
            let (gap, rule) = case.rules.gap((leader, leader_offset), (follower, offset));
            let (follower, leader) = (follower.id(), leader.id());
            if apart < 0 {
                self.faults.push(format!("`{follower}` comes after `{leader}` in the order, but takes off before it"));
            } else if apart < gap {
                self.faults.push(format!(
                    "`{follower}` is {apart} s behind `{leader}`, but the rule `{rule}` asks for {gap} s"
                ));
            }
        }
    }
}
