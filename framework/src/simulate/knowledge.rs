//! What may be known of the flights at a moment, as a problem of its own.

use std::collections::BTreeSet;

use super::settings::Simulation;
use crate::check::evaluation;
use crate::check::world::World;
use crate::limits::Random;
use crate::model::{FURTHEST, Flight, Seconds, in_range};
use crate::problem::{Case, Ingredients, Past};
use crate::settings::{Error, Result};

/// What becomes of a flight that is expected by now, but is not there.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Overdue {
    IsDueNow,
    IsLeftOut,
    /// And so is every flight that is still to come.
    GoesWithAllToCome,
}

/// The known flights that have not left, in the order of their rows, each with when it is thought to be ready.
pub(super) type Outlook = Vec<(usize, Seconds)>;

pub(super) struct Knowledge {
    /// By flight.
    expected: Vec<Seconds>,
    /// When each is first heard of, the last first.
    unheard: Vec<(Seconds, usize)>,
    /// Those that were heard of, and are not yet forgotten.
    known: BTreeSet<usize>,
    past: Past,
}

impl Knowledge {
    pub fn new(truth: &Case, simulation: &Simulation) -> Result<Self> {
        let horizon = simulation.horizon.min(4 * FURTHEST as u64) as Seconds;
        let (mut expected, mut unheard) = (Vec::new(), Vec::new());
        for (index, flight) in truth.flights.iter().enumerate() {
            let forecast = if is_there(truth, index) { flight.ready() } else { forecast(truth, index, simulation)? };
            expected.push(forecast);
            unheard.push((
                if is_there(truth, index) { Seconds::MIN } else { flight.ready().min(forecast - horizon) },
                index,
            ));
        }
        unheard.sort_by(|a, b| b.cmp(a));
        Ok(Self { expected, unheard, known: BTreeSet::new(), past: Past::default() })
    }

    /// Until then, no flight is there or expected.
    pub fn first_moment(&self, truth: &Case) -> Seconds {
        let first = truth.waiting().map(|flight| self.expected[flight].min(truth.flights[flight].ready())).min();
        first.max(truth.now).unwrap_or(0)
    }

    pub fn next_news(&self) -> Option<Seconds> {
        self.unheard.last().map(|(time, _)| *time)
    }

    /// Whether a flight is expected by now, but is not there.
    pub fn is_overdue(&self, truth: &Case, flight: usize, now: Seconds) -> bool {
        self.expected[flight] <= now && now < truth.flights[flight].ready()
    }

    pub fn outlook(&mut self, world: &World<'_>, now: Seconds, overdue: Overdue) -> Outlook {
        while let Some((_, flight)) = self.unheard.pop_if(|(time, _)| *time <= now) {
            self.known.insert(flight);
        }
        let is_left_out = |flight: usize| match overdue {
            Overdue::IsDueNow => false,
            Overdue::IsLeftOut => self.is_overdue(world.case, flight, now),
            Overdue::GoesWithAllToCome => world.case.flights[flight].ready() > now && !is_there(world.case, flight),
        };
        let waiting = self.known.iter().copied().filter(|&flight| !world.is_gone(flight) && !is_left_out(flight));
        let ready = |flight: usize| match world.case.flights[flight].ready() {
            ready if ready <= now => ready,
            _ => self.expected[flight].max(now),
        };
        waiting.map(|flight| (flight, ready(flight))).collect()
    }

    /// The problem of an outlook, with the flights that have left as far as they still matter.
    pub fn problem(&self, world: &World<'_>, outlook: &Outlook, now: Seconds) -> Ingredients {
        let as_known = |&flight: &usize| -> Option<Flight> {
            let ready = outlook.binary_search_by_key(&flight, |(own, _)| *own).ok().map(|found| outlook[found].1);
            match ready {
                Some(ready) => Some(world.flight(flight).with_ready(ready)),
                None => world.is_gone(flight).then(|| world.flight(flight)),
            }
        };
        let flights = self.known.iter().filter_map(as_known).collect();
        let past = Past { last_move: world.last_move, ..self.past.clone() };
        Ingredients { now: Some(now), past, ..Ingredients::like(world.case, flights) }
    }

    /// Forgets the first flights of a problem, if they hold up nobody and nobody that arrived before them is left.
    /// So the problems stay small however long the day, and no other flight's shift changes.
    pub fn forget(&mut self, truth: &Case, known: &Case, now: Seconds) {
        // A group's value goes by all its flights, and no one figure can stand for them.
        if known.groups.iter().any(Option::is_some) {
            return;
        }
        let facts = known.facts();
        let (mut count, mut last_arrival) = (0, 0);
        for (place, fact) in facts.iter().enumerate().take_while(|(_, fact)| fact.time + truth.longest_gap < now) {
            last_arrival = last_arrival.max(known.arrival_of[fact.flight]);
            count = if last_arrival == place { place + 1 } else { count };
        }
        let flights = facts[..count].iter().map(|fact| &known.flights[fact.flight]);
        self.past.first_opening = flights.clone().map(Flight::opens).chain(known.past.first_opening).min();
        self.past.values = evaluation::terms(known, &known.departed()[..count]).concat();
        flights.for_each(|flight| _ = self.known.remove(&truth.by_id[flight.id()]));
    }
}

/// It has left, or stands in the area, before the day starts.
fn is_there(truth: &Case, flight: usize) -> bool {
    truth.flights[flight].departed().is_some() || truth.routing.stances[flight].is_some()
}

fn forecast(truth: &Case, index: usize, simulation: &Simulation) -> Result<Seconds> {
    let flight = &truth.flights[index];
    match flight.get("expected") {
        "" => {
            Ok(flight.ready() + (simulation.error * Random::new(simulation.seed, &[index]).normal()).round() as Seconds)
        }
        text => truth.clock.read(text, flight.ready()).and_then(in_range).map_err(|error| {
            let remedy = error.remedy().unwrap_or("write it as the list writes its other times");
            flight.blame(Error::new(format!("under `expected`: {}", error.cause())).with_remedy(remedy))
        }),
    }
}
