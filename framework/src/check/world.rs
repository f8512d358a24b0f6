//! The airport as it truly is: who stands where, and who has left.

use std::collections::VecDeque;

use petgraph::graph::NodeIndex;

use super::events::{self, Event};
use crate::model::{Flight, FlightState, Role, Seconds};
use crate::problem::{Case, Departure, Move, ROLLING_UNTIL};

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
    /// Where moves take time: those that the next take-off will list, and by flight the time of its last.
    unlisted: Vec<Move>,
    moved_at: Vec<Option<Seconds>>,
    pub last_move: Option<Seconds>,
}

/// The flights as they stand once all has happened that a valid plan has due before `time`.
pub(crate) fn flights_at(case: &Case, departures: &[Departure], time: Seconds) -> Vec<Flight> {
    let mut world = World::new(case);
    let due = events::of(case, departures).into_iter().filter(|(due, _)| *due < time);
    due.for_each(|(_, event)| _ = world.play(&event, Seconds::MAX));
    (0..case.flights.len()).map(|flight| world.flight(flight)).collect()
}

impl<'a> World<'a> {
    pub fn new(case: &'a Case) -> Self {
        let (departures, mut place_of) = (case.departed(), vec![None; case.flights.len()]);
        departures.iter().zip(0..).for_each(|(departure, place)| place_of[case.by_id[&departure.id]] = Some(place));
        let spot_of = (0..case.flights.len()).map(|flight| case.routing.start(flight)).collect();
        let (held, moved_at) = (case.held_at_outset(), vec![None; case.flights.len()]);
        Self { case, held, spot_of, place_of, departures, unlisted: Vec::new(), moved_at, last_move: None }
    }

    pub fn is_gone(&self, flight: usize) -> bool {
        self.place_of[flight].is_some()
    }

    fn is_queued(&self, flight: usize) -> bool {
        !self.case.lands(flight) && self.case.layout.graph[self.spot_of[flight]].role == Role::Queue
    }

    /// With its take-off if it has left, or its position if it stands in one.
    pub fn flight(&self, flight: usize) -> Flight {
        let (own, spot) = (self.case.flights[flight].clone(), self.spot_of[flight]);

        if let Some(place) = self.place_of[flight] {
            let Departure { takeoff, entrance, runway, operation, .. } = &self.departures[place];
            let mut gone = own.with_state(FlightState::Gone(*takeoff));
            gone.place_gone = place as u32;
            let gone = if operation.is_departure() { gone.with("entrance", &entrance[..]) } else { gone };
            return runway.iter().fold(gone, |gone, runway| gone.with("runway", &runway[..]));
        }
        let arrives = self.moved_at[flight].map(|time| time + Seconds::from(self.case.layout.graph[spot].travel()));
        let own = arrives.into_iter().fold(own, |own, time| own.with(ROLLING_UNTIL, self.case.clock.write(time)));
        let spot_name = self.case.layout.graph[spot].name();
        let is_in_position = self.case.layout.graph[spot].role == Role::Position;
        match self.held[spot.index()].iter().take_while(|_| is_in_position).position(|&other| other == flight) {
            Some(ahead) => own.with_state(FlightState::Holding { position: spot_name, ahead: Some(ahead) }),
            None => own.with_state(FlightState::Queued),
        }
    }

    /// Lets it happen, unless a flight that it needs is not there by `now`. Returns whether it did.
    pub fn play(&mut self, event: &Event, now: Seconds) -> bool {
        let (Event::Move(Move { id, .. }) | Event::Movement(Departure { id, .. })) = event;
        let Some(&flight) = self.case.by_id.get(id) else { return false };
        let is_first = self.held[self.spot_of[flight].index()].front() == Some(&flight);
        if self.case.travel.is_some()
            && self.is_queued(flight)
            && (!is_first || self.case.flights[flight].ready() > now)
        {
            return false;
        }
        match event {
            Event::Movement(departure) => self.fly(departure),
            Event::Move(step) => {
                let Some(to) = self.case.layout.find(&step.to) else { return false };
                self.advance(flight, to);
                (self.moved_at[flight], self.last_move) = (step.time, self.last_move.max(step.time));
                self.unlisted.push(step.clone());
                true
            }
        }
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
                if self.held[queue.index()].get(in_front) != Some(&mover) || case.flights[mover].ready() > time {
                    return false;
                }
                out_of_queues.push(mover);
            }
        }
        !self.is_gone(flight)
            && case.layout.find(&departure.entrance).is_some_and(|way| case.opens(flight, way) <= time)
    }
}
