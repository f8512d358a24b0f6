//! The airport as it truly is: who stands where, and who has left.

use std::collections::{BTreeSet, VecDeque};

use petgraph::graph::NodeIndex;

use super::events::{self, Event};
use crate::model::{FURTHEST, Flight, FlightState, Role, Seconds};
use crate::problem::{Case, Departure, Move, ROLLING_UNTIL};

/// A flight that is held for so long has not been told when it may start.
const UNTIL_FURTHER_NOTICE: Seconds = 4 * FURTHEST;

pub(crate) struct World<'a> {
    pub case: &'a Case,
    /// By spot, head first.
    held: Vec<VecDeque<usize>>,
    /// By flight.
    spot_of: Vec<NodeIndex>,
    /// By flight: its index among the departures.
    place_of: Vec<Option<usize>>,
    /// Those of the flights that had left before come first.
    pub departures: Vec<Departure>,
    /// Where moves take time: those that the next take-off will list, and by flight when it can make its next.
    unlisted: Vec<Move>,
    rolls_until: Vec<Option<Seconds>>,
    pub last_move: Option<Seconds>,
    /// By flight: how long it is held at its stand, and so how much later it comes.
    holds: Vec<Seconds>,
    /// When each flight comes that has not been seen to.
    coming: BTreeSet<(Seconds, usize)>,
}

/// The flights as they stand once all has happened that a valid plan has due before `time`.
pub(crate) fn flights_at(case: &Case, departures: &[Departure], time: Seconds) -> Vec<Flight> {
    let mut world = World::new(case);
    let (due, to_come): (Vec<_>, Vec<_>) = events::of(case, departures).into_iter().partition(|(due, _)| *due < time);
    due.iter().for_each(|(_, event)| _ = world.play(event, Seconds::MAX));
    // A flight that counts as gone may still be on the taxiways. The others wait for it, unless the plan moves them sooner.
    if let Some(clear) = world.last_move.filter(|&last| last > time) {
        let mut is_seen = vec![false; case.flights.len()];
        for (id, next) in to_come.iter().map(|(_, event)| event.step(case)) {
            if let Some(&flight) = case.by_id.get(id).filter(|&&it| !std::mem::replace(&mut is_seen[it], true)) {
                let held = next.map(|next| next.min(clear)).filter(|&held| held > case.flights[flight].ready());
                world.rolls_until[flight] = world.rolls_until[flight].max(held);
            }
        }
    }
    (0..case.flights.len()).map(|flight| world.flight(flight)).collect()
}

impl<'a> World<'a> {
    pub fn new(case: &'a Case) -> Self {
        let (departures, mut place_of) = (case.departed(), vec![None; case.flights.len()]);
        departures.iter().zip(0..).for_each(|(departure, place)| place_of[case.by_id[&departure.id]] = Some(place));
        let spot_of = (0..case.flights.len()).map(|flight| case.routing.start(flight)).collect();
        let (held, rolls_until) = (case.held_at_outset(), vec![None; case.flights.len()]);
        let (holds, coming) = (vec![0; case.flights.len()], case.flights.iter().map(Flight::ready).zip(0..).collect());
        Self {
            case,
            held,
            spot_of,
            place_of,
            departures,
            unlisted: Vec::new(),
            rolls_until,
            last_move: None,
            holds,
            coming,
        }
    }

    /// When it reaches the area.
    pub fn ready(&self, flight: usize) -> Seconds {
        self.case.flights[flight].ready() + self.holds[flight]
    }

    pub fn held_for(&self, flight: usize) -> Seconds {
        self.holds[flight]
    }

    pub fn is_held_until_further_notice(&self, flight: usize) -> bool {
        self.holds[flight] == UNTIL_FURTHER_NOTICE
    }

    /// For a flight that has not come yet. It queues in the order in which it then does.
    pub fn hold(&mut self, flight: usize, seconds: Seconds) {
        let mut queue = std::mem::take(&mut self.held[self.spot_of[flight].index()]);
        let place = |world: &Self, queue: &VecDeque<usize>| {
            queue.partition_point(|&other| (world.ready(other), other) < (world.ready(flight), flight))
        };
        // On an open layout those that have left stay listed, so the list is in order there too.
        queue.remove(place(self, &queue));
        self.coming.remove(&(self.ready(flight), flight));
        self.holds[flight] = seconds;
        self.coming.insert((self.ready(flight), flight));
        queue.insert(place(self, &queue), flight);
        self.held[self.spot_of[flight].index()] = queue;
    }

    pub fn hold_until_further_notice(&mut self, flights: impl DoubleEndedIterator<Item = usize>) {
        flights.rev().for_each(|flight| self.hold(flight, UNTIL_FURTHER_NOTICE));
    }

    pub fn next_to_come(&self) -> Option<(Seconds, usize)> {
        self.coming.first().copied()
    }

    /// The next flight that comes by then, with its time.
    pub fn come_by(&mut self, time: Seconds) -> Option<(Seconds, usize)> {
        self.next_to_come().filter(|(ready, _)| *ready <= time).and_then(|_| self.coming.pop_first())
    }

    pub fn is_gone(&self, flight: usize) -> bool {
        self.place_of[flight].is_some()
    }

    fn is_queued(&self, flight: usize) -> bool {
        !self.case.lands(flight) && self.case.layout.graph[self.spot_of[flight]].role == Role::Queue
    }

    /// With its take-off if it has left, or its position if it stands in one.
    pub fn flight(&self, flight: usize) -> Flight {
        let (own, spot) = (self.case.flights[flight].held_for(self.holds[flight]), self.spot_of[flight]);

        if let Some(place) = self.place_of[flight] {
            let Departure { takeoff, entrance, runway, operation, .. } = &self.departures[place];
            let mut gone = own.with_state(FlightState::Gone(*takeoff));
            gone.place_gone = place as u32;
            let gone = if operation.is_departure() { gone.with("entrance", &entrance[..]) } else { gone };
            return runway.iter().fold(gone, |gone, runway| gone.with("runway", &runway[..]));
        }
        let until = self.rolls_until[flight].map(|time| self.case.clock.write(time));
        let own = until.into_iter().fold(own, |own, time| own.with(ROLLING_UNTIL, time));
        let spot_name = self.case.layout.graph[spot].name();
        let is_in_position = self.case.layout.graph[spot].role == Role::Position;
        match self.held[spot.index()].iter().take_while(|_| is_in_position).position(|&other| other == flight) {
            Some(ahead) => own.with_state(FlightState::Holding { position: spot_name, ahead: Some(ahead) }),
            None => own.with_state(FlightState::Queued),
        }
    }

    /// Lets it happen, unless a flight that it needs is not there by `now`. Returns whether it did.
    pub fn play(&mut self, event: &Event, now: Seconds) -> bool {
        let (id, time) = event.step(self.case);
        let Some(&flight) = self.case.by_id.get(id) else { return false };
        let is_first = self.held[self.spot_of[flight].index()].front() == Some(&flight);
        if self.case.travel.is_some() && self.is_queued(flight) && (!is_first || self.ready(flight) > now) {
            return false;
        }
        match event {
            Event::Movement(departure) if self.fly(departure) => {}
            Event::Movement(_) => return false,
            Event::Move(step) => {
                let Some(to) = self.case.layout.find(&step.to) else { return false };
                self.advance(flight, to);
                self.rolls_until[flight] = time.map(|time| time + Seconds::from(self.case.layout.graph[to].travel()));
                self.unlisted.push(step.clone());
            }
        }
        self.last_move = self.last_move.max(time.filter(|_| self.case.travel.is_some()));
        true
    }

    fn advance(&mut self, flight: usize, to: NodeIndex) {
        self.held[self.spot_of[flight].index()].pop_front();
        self.held[to.index()].push_back(flight);
        self.spot_of[flight] = to;
    }

    fn fly(&mut self, departure: &Departure) -> bool {
        let Some((flight, moves)) =
            self.look_up(departure).filter(|(flight, moves)| self.can_fly(*flight, moves, departure))
        else {
            return false;
        };
        moves.into_iter().for_each(|(mover, to)| self.advance(mover, to));
        let mut departure = departure.clone();
        if !self.case.layout.open && !self.case.lands(flight) {
            departure.moves.append(&mut self.unlisted);
            self.held[self.spot_of[flight].index()].pop_front();
        }
        self.place_of[flight] = Some(self.departures.len());
        self.departures.push(departure);
        true
    }

    fn look_up(&self, departure: &Departure) -> Option<(usize, Vec<(usize, NodeIndex)>)> {
        let Case { by_id, layout, .. } = self.case;
        let moves = departure.moves.iter().map(|step| Some((*by_id.get(&step.id)?, layout.find(&step.to)?)));
        Some((*by_id.get(&departure.id)?, moves.collect::<Option<_>>()?))
    }

    /// A plan knows all but when flights are ready, and so in which order they queue.
    fn can_fly(&self, flight: usize, moves: &[(usize, NodeIndex)], departure: &Departure) -> bool {
        let (case, time) = (self.case, departure.takeoff);
        let mut out_of_queues: Vec<usize> = Vec::new();
        for mover in moves.iter().map(|(mover, _)| *mover).chain([flight]) {
            if self.is_queued(mover) && !out_of_queues.contains(&mover) {
                let queue = self.spot_of[mover];
                let in_front = out_of_queues.iter().filter(|&&other| self.spot_of[other] == queue).count();
                if self.held[queue.index()].get(in_front) != Some(&mover) || self.ready(mover) > time {
                    return false;
                }
                out_of_queues.push(mover);
            }
        }
        let is_open = |way| case.opens(flight, way).max(self.ready(flight) + case.unimpeded_taxi(flight, way)) <= time;
        !self.is_gone(flight) && case.layout.find(&departure.entrance).is_some_and(is_open)
    }
}
