//! Works out the moves, entrances and times that a plan leaves open, by a depth-first search over single moves.

use std::rc::Rc;

use petgraph::Direction::{Incoming, Outgoing};
use petgraph::graph::NodeIndex;
use rustc_hash::FxHashSet;

use super::leaders::{Leader, Leaders};
use super::replay::Replay;
use crate::{Departure, Entry, Move, Problem, Role, Seconds, Verdict};

const MOST_STATES: usize = 1_500_000;

pub(super) fn complete(problem: &Problem, plan: &[Entry]) -> Verdict {
    let case = &problem.0;
    let mut plan: Vec<&Entry> = plan.iter().collect();
    if plan.iter().all(|entry| entry.takeoff.is_some()) {
        plan.sort_by_key(|entry| entry.takeoff);
    }
    let mut is_listed = vec![false; case.flights.len()];
    let (mut order, mut strays) = (Vec::new(), Vec::new());
    for entry in plan {
        let flight =
            case.by_id.get(&entry.id).copied().filter(|&flight| !std::mem::replace(&mut is_listed[flight], true));
        match flight.map(|flight| (flight, case.flights[flight].departed())) {
            Some((flight, None)) => order.push((flight, entry)),
            Some((_, Some(left))) if entry.takeoff.is_none_or(|time| time == left) => {}
            _ => strays.push(entry),
        }
    }
    let is_whole = order.len() == case.flights.iter().filter(|flight| flight.departed().is_none()).count();
    let on_layout = !case.layout.open && is_whole;
    let search = |follows_moves, keeps_times| Deriver::new(problem, &order, follows_moves, keeps_times).run();

    let mut faults = Vec::new();
    let found = search(on_layout, true).or_else(|strict| {
        let loose = search(on_layout, false);
        faults.extend((loose.is_ok() && strict.gave_up).then(|| UNDECIDED.to_owned()));
        loose
    });
    let follows_moves = on_layout && found.is_ok();
    let found = found.or_else(|Failure { furthest, gave_up }| {
        let (id, place) = (&order[furthest].1.id, furthest + 1);
        faults.push(match gave_up {
            true => UNDECIDED.to_owned(),
            false => format!("the layout cannot produce this order: `{id}` has no way out as number {place}"),
        });
        search(false, true).or_else(|_| search(false, false))
    });
    let mut departures = problem.departed();
    departures.extend(found.unwrap_or_default());
    let stray = |entry: &Entry| Departure {
        id: entry.id.clone(),
        takeoff: entry.takeoff.unwrap_or(0),
        entrance: String::new(),
        moves: Vec::new(),
    };
    let is_fact = |it: &&Departure| problem.flight(&it.id).is_some_and(|flight| flight.departed().is_some());
    let listed = departures.iter().filter(|it| !is_fact(it)).cloned().chain(strays.into_iter().map(stray));
    faults.extend(Replay::new(problem, follows_moves).run(&listed.collect::<Vec<_>>()));
    Verdict { faults, departures }
}

const UNDECIDED: &str = "the checker gave up on finding moves and entrances for this order: give them in a JSON plan";

struct Failure {
    /// The position in the order that no attempt got past.
    furthest: usize,
    gave_up: bool,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct State {
    gone: usize,
    /// How many have left each queue.
    out: Vec<u32>,
    /// Each flight in a position, as position and place in the order; by position, head first.
    parked: Vec<(NodeIndex, usize)>,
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

struct Deriver<'a> {
    problem: &'a Problem,
    order: &'a [(usize, &'a Entry)],
    follows_moves: bool,
    /// Only take-offs that keep windows and separations count.
    keeps_times: bool,
    /// Each queue's flights, as places in the order.
    queues: Vec<Vec<usize>>,
    /// Two ways meet where the order of entry can matter later, so letting a flight in early may help.
    has_merges: bool,
    /// Which entrance a flight takes can matter to a later one.
    offsets_matter: bool,
}

impl<'a> Deriver<'a> {
    fn new(problem: &'a Problem, order: &'a [(usize, &'a Entry)], follows_moves: bool, keeps_times: bool) -> Self {
        let (case, graph) = (&problem.0, &problem.0.layout.graph);
        let mut queues = vec![Vec::new(); case.layout.spots(Role::Queue).count()];
        let mut arrivals: Vec<usize> = (0..if follows_moves { order.len() } else { 0 }).collect();
        arrivals.sort_by_key(|&place| (case.flights[order[place].0].ready(), order[place].0));
        arrivals.into_iter().for_each(|place| queues[case.queue_of[order[place].0]].push(place));
        let has_merges = case.layout.spots(Role::Position).any(|spot| {
            let leads_on = graph.neighbors(spot).any(|next| graph[next].role == Role::Position);
            graph.neighbors_directed(spot, Incoming).count() > 1 && (leads_on || graph[spot].capacity > 1)
        });
        let offsets_matter = keeps_times && case.rules.rules.iter().any(|rule| rule.plugin.reads_offset());
        Self { problem, order, follows_moves, keeps_times, queues, has_merges, offsets_matter }
    }

    fn run(&self) -> Result<Vec<Departure>, Failure> {
        let case = &self.problem.0;
        let out = vec![0; self.queues.len()];
        let start = Rc::new(State {
            gone: 0,
            out,
            parked: Vec::new(),
            recent: Leaders::departed(case),
            moved_by: Seconds::MIN,
        });
        let (mut seen, mut furthest) = (FxHashSet::default(), 0);
        // Each frame is a state with its untried actions; `path` holds the actions that led to the last one.
        let (mut frames, mut path) = (vec![(start.clone(), self.actions(&start))], Vec::new());
        while let Some((state, untried)) = frames.last_mut() {
            if state.gone == self.order.len() {
                return Ok(self.departures(&path));
            } else if seen.len() > MOST_STATES {
                return Err(Failure { furthest, gave_up: true });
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
                if next.parked.is_empty() && !self.offsets_matter && !(self.keeps_times && self.has_merges) {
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
    fn actions(&self, state: &State) -> Vec<Action> {
        let (case, graph) = (&self.problem.0, &self.problem.0.layout.graph);
        let Some(&(flight, entry)) = self.order.get(state.gone) else { return Vec::new() };
        let in_positions = state.parked.chunk_by(|a, b| a.0 == b.0).map(|held| held[0]);
        let in_queues = self.queues.iter().zip(&state.out).enumerate();
        let in_queues =
            in_queues.filter_map(|(queue, (all, &out))| Some((NodeIndex::new(queue), *all.get(out as usize)?)));
        let heads: Vec<(NodeIndex, usize)> = in_positions.chain(in_queues).collect();

        let at = heads.iter().find(|(_, place)| *place == state.gone).map(|(spot, _)| *spot);
        let entrances = case.layout.spots(Role::Entrance).filter(|&entrance| {
            let is_as_planned = entry.entrance.as_ref().is_none_or(|name| *name == graph[entrance].name);
            let is_reached = !self.follows_moves || at.is_some_and(|at| graph.contains_edge(at, entrance));
            // The last resort takes the plan as it is, so that the replay can say what is wrong with it.
            let is_last_resort = !self.follows_moves && !self.keeps_times && entry.entrance.is_some();
            is_last_resort || (is_as_planned && is_reached && case.admits(entrance, flight))
        });
        let timed =
            entrances.filter_map(|to| Some(Action { place: state.gone, to, takeoff: Some(self.time(state, to)?) }));
        let mut take_offs: Vec<Action> = timed.collect();
        take_offs.sort_by_key(|action| std::cmp::Reverse((action.takeoff, action.to)));
        if !take_offs.is_empty() && !self.offsets_matter {
            return take_offs.split_off(take_offs.len() - 1);
        }

        let own = state.parked.iter().find(|(_, place)| *place == state.gone);
        let own = own.map_or(NodeIndex::new(case.queue_of[flight]), |(spot, _)| *spot);
        let mut moves = Vec::new();
        for &(from, place) in heads.iter().filter(|_| self.follows_moves) {
            let mover = self.order[place].0;
            let is_late = self.keeps_times && entry.takeoff.is_some_and(|time| case.flights[mover].ready() > time);
            if is_late || (graph[from].role == Role::Queue && from != own && !self.has_merges) {
                continue;
            }
            for to in graph.neighbors(from).filter(|&to| graph[to].role == Role::Position && case.admits(to, mover)) {
                let held = state.parked.iter().filter(|(spot, _)| *spot == to);
                if held.clone().count() < graph[to].capacity as usize && !self.is_trapped(state, place, to) {
                    let snug = held.map(|(_, other)| *other).next_back().filter(|&last| last < place);
                    moves.push((
                        (from == own, graph[from].role != Role::Queue, snug),
                        Action { place, to, takeoff: None },
                    ));
                }
            }
        }
        moves.sort_by_key(|(promise, _)| *promise);
        moves.into_iter().map(|(_, action)| action).chain(take_offs).collect()
    }

    /// Whether a flight that enters `spot` can never pass one there or beyond that must leave after it.
    fn is_trapped(&self, state: &State, place: usize, mut spot: NodeIndex) -> bool {
        let graph = &self.problem.0.layout.graph;
        let mut is_behind_later = false;
        loop {
            is_behind_later |= state.parked.iter().any(|&(at, other)| at == spot && other > place);
            let ways: Vec<NodeIndex> = graph.neighbors_directed(spot, Outgoing).collect();
            match ways[..] {
                _ if ways.iter().all(|&way| graph[way].role == Role::Entrance) => return is_behind_later,
                [only] => spot = only,
                _ => return false,
            }
        }
    }

    /// When the next flight takes off from `entrance`; `None` if that breaks a rule that must be kept.
    fn time(&self, state: &State, entrance: NodeIndex) -> Option<Seconds> {
        let case = &self.problem.0;
        let (index, entry) = self.order[state.gone];
        let follower = (&case.flights[index], case.layout.graph[entrance].offset);
        let gaps = state.recent.latest_first().map(|&Leader { flight: leader, time, offset }| {
            time.saturating_add(case.rules.gap((&case.flights[leader], offset), follower).0)
        });
        let soonest = gaps.chain(case.now).fold(follower.0.opens().max(state.moved_by), Seconds::max);
        let open =
            case.closures.iter().fold(soonest, |time, &(from, to)| if (from..to).contains(&time) { to } else { time });
        let time = entry.takeoff.unwrap_or(open);
        let is_valid = time >= soonest && case.deadline(index).is_none_or(|closes| time <= closes);
        (is_valid || !self.keeps_times).then_some(time)
    }

    fn after(&self, state: &State, Action { place, to, takeoff }: Action) -> State {
        let (case, flight) = (&self.problem.0, self.order[place].0);
        let mut next = state.clone();
        match next.parked.iter().position(|&(_, other)| other == place) {
            Some(index) => drop(next.parked.remove(index)),
            None if self.follows_moves => next.out[case.queue_of[flight]] += 1,
            None => {}
        }
        if let Some(time) = takeoff {
            next.gone += 1;
            let matters = case.rules.rules.iter().any(|rule| rule.plugin.reads_offset());
            let offset = if matters { case.layout.graph[to].offset } else { 0 };
            next.recent.push(case, Leader { flight, time, offset });
            next.moved_by = Seconds::MIN;
        } else {
            next.parked.insert(next.parked.partition_point(|&(spot, _)| spot <= to), (to, place));
            next.moved_by = next.moved_by.max(case.flights[flight].ready());
        }
        next
    }

    fn departures(&self, path: &[Action]) -> Vec<Departure> {
        let (mut departures, mut moves) = (Vec::new(), Vec::new());
        for &Action { place, to, takeoff } in path {
            let (entry, to) = (self.order[place].1, self.problem.0.layout.graph[to].name.clone());
            let id = entry.id.clone();
            match takeoff {
                Some(takeoff) => {
                    let entrance = entry.entrance.clone().unwrap_or(to);
                    departures.push(Departure { id, takeoff, entrance, moves: std::mem::take(&mut moves) });
                }
                None => moves.push(Move { id, to }),
            }
        }
        departures
    }
}
