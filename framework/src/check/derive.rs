//! Works out the moves, entrances and times that a plan leaves open, by a depth-first search over single moves.

use std::collections::VecDeque;
use std::rc::Rc;
use std::sync::Arc;

use petgraph::Direction::{Incoming, Outgoing};
use petgraph::graph::NodeIndex;
use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

use super::leaders::{Leader, Leaders};
use super::plan::Entry;
use crate::limits::{Reservation, Run};
use crate::model::{Role, Seconds};
use crate::problem::{Case, Departure, Move};
use crate::settings::Result;

/// An easy plan takes no more steps than this for each flight, and is filled in whatever the limits.
const FREE_STEPS: usize = 50;
const STEPS_BETWEEN_CHECKS: usize = 256;

/// A waiting flight, with its line of the plan.
#[derive(Clone, Copy)]
pub(crate) struct Listed<'a> {
    pub flight: usize,
    pub entry: &'a Entry,
}

/// Which sorts of rule must be kept.
pub(super) struct Demands {
    pub follows_moves: bool,
    /// Only take-offs that keep windows and separations count.
    pub keeps_times: bool,
}

pub(super) struct Failure {
    /// The place in the order that no attempt got past.
    pub furthest: usize,
    pub gave_up: bool,
}

/// A flight, by its place in the order, in a queue or a position.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Occupant {
    spot: NodeIndex,
    place: usize,
}

type Occupants = SmallVec<[Occupant; 4]>;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Snapshot {
    gone: usize,
    /// How many have left each queue.
    out: SmallVec<[u32; 4]>,
    /// By position, head first.
    parked: Occupants,
    recent: Leaders,
    /// When the last flight to have moved is ready.
    moved_by: Seconds,
}

/// A place in the order moves to a position, or takes off from an entrance at a time.
#[derive(Clone, Copy)]
struct Action {
    place: usize,
    to: NodeIndex,
    takeoff: Option<Seconds>,
}

type Actions = SmallVec<[Action; 4]>;

pub(super) struct Deriver<'a> {
    case: &'a Case,
    order: &'a [Listed<'a>],
    follows_moves: bool,
    keeps_times: bool,
    /// Each queue's flights, as places in the order.
    queues: Vec<Vec<usize>>,
    /// Those that stand in positions at the outset, by position, head first.
    standing: Occupants,
    /// Two ways meet where the order of entry can matter later, so letting a flight in early may help.
    has_merges: bool,
    /// Which entrance or runway a flight takes can matter to its time, or to a later one's.
    ways_matter: bool,
}

impl<'a> Deriver<'a> {
    pub fn new(case: &'a Case, order: &'a [Listed<'a>], Demands { follows_moves, keeps_times }: Demands) -> Self {
        let mut place_of = vec![None; case.flights.len()];
        order.iter().zip(0..).for_each(|(listed, place)| place_of[listed.flight] = follows_moves.then_some(place));
        let places = |held: VecDeque<usize>| held.into_iter().filter_map(|flight| place_of[flight]).collect();
        let mut queues: Vec<Vec<usize>> = case.held_at_outset().into_iter().map(places).collect();
        let mut standing = Occupants::new();
        for spot in case.layout.spots(Role::Position) {
            standing.extend(queues[spot.index()].iter().map(|&place| Occupant { spot, place }));
        }
        queues.truncate(case.layout.spots(Role::Queue).count());
        let (has_merges, ways_matter) = (has_merges(case), keeps_times && ways_matter(case));
        Self { case, order, follows_moves, keeps_times, queues, standing, has_merges, ways_matter }
    }

    pub fn run(&self, run: &Arc<Run>) -> Result<Vec<Departure>, Failure> {
        let case = self.case;
        let out = smallvec![0; self.queues.len()];
        let start = Rc::new(Snapshot {
            gone: 0,
            out,
            parked: self.standing.clone(),
            recent: Leaders::departed(case),
            moved_by: Seconds::MIN,
        });
        let (mut seen, mut furthest) = (FxHashSet::default(), 0);
        // Each frame is a state with its untried actions; `path` holds the actions that led to the last one.
        let (mut frames, mut path) = (vec![(start.clone(), self.actions(&start))], Vec::new());
        let (mut steps, mut memory) = (0, Reservation::new(run));
        let bytes_per_state = size_of::<Snapshot>() + 32 + self.order.len().min(64) * size_of::<Occupant>() / 2;
        while let Some((state, untried)) = frames.last_mut() {
            steps += 1;
            if state.gone == self.order.len() {
                return Ok(self.departures(&path));
            } else if steps > FREE_STEPS * self.order.len() && steps.is_multiple_of(STEPS_BETWEEN_CHECKS) {
                run.charge(STEPS_BETWEEN_CHECKS as u64);
                if memory.must_stop_at(seen.len() * bytes_per_state) {
                    return Err(Failure { furthest, gave_up: true });
                }
            }
            furthest = furthest.max(state.gone);
            let Some(action) = untried.pop() else {
                frames.pop();
                path.pop();
                continue;
            };
            let next = Rc::new(self.after(state, action));
            if seen.insert(next.clone()) {
                // An empty area is the best that any earlier choice could have left.
                if next.parked.is_empty() && !self.ways_matter && !(self.keeps_times && self.has_merges) {
                    frames.clear();
                    seen.clear();
                }
                frames.push((next.clone(), self.actions(&next)));
                path.push(action);
            }
        }
        Err(Failure { furthest, gave_up: false })
    }

    /// What can happen next, the most promising last.
    fn actions(&self, state: &Snapshot) -> Actions {
        if state.gone == self.order.len() {
            return Actions::new();
        }
        let heads = self.heads(state);
        let take_offs = self.take_offs(state, &heads);
        if let Some(&soonest) = take_offs.last().filter(|_| !self.ways_matter) {
            return smallvec![soonest];
        }
        let may_move = self.follows_moves && !self.case.lands(self.order[state.gone].flight);
        let mut actions = if may_move { self.moves(state, &heads) } else { Actions::new() };
        actions.extend_from_slice(&take_offs);
        actions
    }

    /// The first flight in each position and queue.
    fn heads(&self, state: &Snapshot) -> Occupants {
        let mut heads: Occupants = state.parked.chunk_by(|a, b| a.spot == b.spot).map(|held| held[0]).collect();
        for (queue, (places, &out)) in self.queues.iter().zip(&state.out).enumerate() {
            heads.extend(places.get(out as usize).map(|&place| Occupant { spot: NodeIndex::new(queue), place }));
        }
        heads
    }

    /// The ways in which the next flight can take off at once, the soonest last.
    fn take_offs(&self, state: &Snapshot, heads: &[Occupant]) -> Actions {
        let (graph, Listed { flight, entry }) = (&self.case.layout.graph, self.order[state.gone]);
        let at = heads.iter().find(|head| head.place == state.gone).map(|head| head.spot);
        // The last resort takes the plan as it is, so that the replay can say what is wrong with it.
        let is_last_resort =
            !self.follows_moves && !self.keeps_times && (entry.entrance.is_some() || entry.runway.is_some());
        let mut take_offs = Actions::new();
        for entrance in self.case.ways(flight) {
            let is_as_planned = entry.allows(&self.case.layout, entrance);
            let is_reached = !self.follows_moves
                || self.case.lands(flight)
                || at.is_some_and(|at| graph.contains_edge(at, entrance));
            let is_hopeless = is_last_resort && !self.case.ways(flight).any(|way| entry.allows(&self.case.layout, way));
            if (is_hopeless
                || (is_last_resort && is_as_planned)
                || (is_as_planned && is_reached && self.case.admits(entrance, flight)))
                && let Some(time) = self.time(state, entrance)
            {
                take_offs.push(Action { place: state.gone, to: entrance, takeoff: Some(time) });
            }
        }
        take_offs.sort_by_key(|action| std::cmp::Reverse((action.takeoff, action.to)));
        take_offs
    }

    /// The moves worth trying. Those that clear the next flight's way, or park a flight right behind the one that
    /// leaves before it, come last.
    fn moves(&self, state: &Snapshot, heads: &[Occupant]) -> Actions {
        let (case, graph, next) = (self.case, &self.case.layout.graph, self.order[state.gone]);
        let parked_at = state.parked.iter().find(|it| it.place == state.gone).map(|it| it.spot);
        let own_spot = parked_at.unwrap_or(NodeIndex::new(case.routing.queues[next.flight]));
        let mut moves = SmallVec::<[_; 4]>::new();
        for &Occupant { spot: from, place } in heads {
            let mover = self.order[place].flight;
            let is_late = self.keeps_times && next.entry.takeoff.is_some_and(|time| case.flights[mover].ready() > time);
            if is_late || (graph[from].role == Role::Queue && from != own_spot && !self.has_merges) {
                continue;
            }
            for to in graph.neighbors(from).filter(|&to| graph[to].role == Role::Position && case.admits(to, mover)) {
                let mut held = state.parked.iter().filter(|it| it.spot == to);
                if held.clone().count() < graph[to].capacity as usize && !self.is_trapped(state, place, to) {
                    let behind = held.next_back().map(|last| last.place).filter(|&last| last < place);
                    let promise = (from == own_spot, graph[from].role != Role::Queue, behind);
                    moves.push((promise, Action { place, to, takeoff: None }));
                }
            }
        }
        moves.sort_by_key(|(promise, _)| *promise);
        moves.into_iter().map(|(_, action)| action).collect()
    }

    /// Whether a flight that enters `spot` can never pass one there or beyond that must leave after it.
    fn is_trapped(&self, state: &Snapshot, place: usize, mut spot: NodeIndex) -> bool {
        let graph = &self.case.layout.graph;
        let mut is_behind_later = false;
        loop {
            is_behind_later |= state.parked.iter().any(|other| other.spot == spot && other.place > place);
            let ways: SmallVec<[NodeIndex; 4]> = graph.neighbors_directed(spot, Outgoing).collect();
            match ways[..] {
                _ if ways.iter().all(|&way| graph[way].role == Role::Entrance) => return is_behind_later,
                [only] => spot = only,
                _ => return false,
            }
        }
    }

    /// When the next flight takes off from `entrance`; `None` if that breaks a rule that must be kept.
    fn time(&self, state: &Snapshot, entrance: NodeIndex) -> Option<Seconds> {
        let case = self.case;
        let Listed { flight: index, entry } = self.order[state.gone];
        let mut soonest = case.opens(index, entrance).max(state.moved_by).max(case.now.unwrap_or(Seconds::MIN));
        for leader in state.recent.latest_first() {
            if soonest.saturating_sub(leader.time) < case.longest_gap {
                let (gap, _) = case.gap((leader.flight, leader.way), (index, entrance));
                soonest = soonest.max(leader.time.saturating_add(gap));
            }
        }
        let first_open = |time| {
            case.closures_at(entrance)
                .iter()
                .fold(time, |time, &(from, to)| if (from..to).contains(&time) { to } else { time })
        };
        let open = first_open(soonest);
        let time = entry.takeoff.unwrap_or(open);
        let is_valid =
            time >= soonest && first_open(time) == time && case.deadline(index).is_none_or(|closes| time <= closes);
        (is_valid || !self.keeps_times).then_some(time)
    }

    fn after(&self, state: &Snapshot, Action { place, to, takeoff }: Action) -> Snapshot {
        let (case, flight) = (self.case, self.order[place].flight);
        let mut next = state.clone();
        match next.parked.iter().position(|other| other.place == place) {
            Some(index) => _ = next.parked.remove(index),
            None if self.follows_moves && !case.lands(flight) => next.out[case.routing.queues[flight]] += 1,
            None => {}
        }
        if let Some(time) = takeoff {
            next.gone += 1;
            next.recent.push(case, Leader { flight, time, way: to });
            next.moved_by = Seconds::MIN;
        } else {
            next.parked.insert(next.parked.partition_point(|other| other.spot <= to), Occupant { spot: to, place });
            next.moved_by = next.moved_by.max(case.flights[flight].ready());
        }
        next
    }

    fn departures(&self, path: &[Action]) -> Vec<Departure> {
        let (mut departures, mut moves) = (Vec::with_capacity(self.order.len()), Vec::new());
        for &Action { place, to, takeoff } in path {
            let Listed { flight, entry } = self.order[place];
            match takeoff {
                Some(takeoff) => {
                    let mut found = self.case.departure(flight, takeoff, to);
                    if !entry.allows(&self.case.layout, to) {
                        let stated = entry.as_it_stands(self.case);
                        found.entrance = if stated.entrance.is_empty() { found.entrance } else { stated.entrance };
                        found.runway = stated.runway;
                    }
                    departures.push(Departure { moves: std::mem::take(&mut moves), ..found });
                }
                None => {
                    moves.push(Move { id: entry.id.clone(), to: self.case.layout.graph[to].name.clone(), time: None })
                }
            }
        }
        departures
    }
}

/// Flights that stand in the area come from sources of their own, so they count as merging too.
pub(super) fn has_merges(case: &Case) -> bool {
    let graph = &case.layout.graph;
    case.has_standing_flights()
        || case.layout.spots(Role::Position).any(|spot| {
            let leads_on = graph.neighbors(spot).any(|next| graph[next].role == Role::Position);
            graph.neighbors_directed(spot, Incoming).count() > 1 && (leads_on || graph[spot].capacity > 1)
        })
}

pub(super) fn ways_matter(case: &Case) -> bool {
    case.rules.rules.iter().any(|rule| rule.reads_offset() || rule.reads_entrance())
        || case.layout.delays_flights()
        || case.layout.graph.node_weights().any(|spot| spot.runway > 0)
}
