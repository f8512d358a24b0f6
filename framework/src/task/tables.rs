//! A roster with all that the inner loops look up about it.

use std::sync::Arc;

use super::ground::{Exit, Ground};
use super::indexes::{FlightIndex, NEVER, Tick};
use super::kinds::Kinds;
use super::roster::{Roster, TaskFlight};
use super::soundness::Offers;
use super::stand_ins;
use super::value::{FIRST_OBJECTIVE, OVERDUE, Scoring};
use crate::area::Automaton;
use crate::limits::{Budget, Threads};

/// What is known of the flights from one index on.
#[derive(Clone, Copy)]
pub(crate) struct Ahead {
    pub first_opening: Tick,
    pub first_arrival: u32,
}

#[derive(Clone)]
pub(crate) struct Tables {
    pub ground: Arc<Ground>,
    pub roster: Roster,
    pub offers: Offers,
    /// The flights of each queue, in order.
    pub queues: Vec<Vec<FlightIndex>>,
    /// For each index, and one more.
    ahead: Vec<Ahead>,
    /// Likewise, the value of those flights if each leaves as its window opens.
    least_costs: Vec<i64>,
    /// After this no flight may leave.
    pub last_deadline: Tick,
    /// For each flight, the first that can stand in for it in the area.
    pub stand_ins: Vec<FlightIndex>,
    /// For each index, a proven bound on the first objective over the flights from there on; or empty.
    pub known_ahead: Vec<i64>,
}

impl Tables {
    pub fn new(ground: Arc<Ground>, mut roster: Roster) -> Self {
        let mut queues = vec![Vec::new(); if roster.is_open { 1 } else { ground.automaton.shape.queues }];
        for (index, flight) in roster.flights.iter_mut().enumerate() {
            flight.queue = if roster.is_open { 0 } else { flight.queue };
            let queue = &mut queues[usize::from(flight.queue)];
            flight.ahead = queue.len() as u32;
            queue.push(FlightIndex::new(index));
        }
        let offers = Offers::of(&roster);
        Self {
            offers,
            queues,
            ahead: look_ahead(&roster),
            least_costs: least_costs(&roster),
            last_deadline: roster.flights.iter().map(|flight| flight.closes).max().unwrap_or(NEVER),
            stand_ins: stand_ins::of(&roster, offers, ground.horizon),
            known_ahead: Vec::new(),
            ground,
            roster,
        }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.roster.flights.len()
    }

    #[inline(always)]
    pub fn flight(&self, flight: FlightIndex) -> &TaskFlight {
        &self.roster.flights[flight]
    }

    #[inline(always)]
    pub fn is_open(&self) -> bool {
        self.roster.is_open
    }

    #[inline(always)]
    pub fn scoring(&self) -> &Scoring {
        &self.roster.scoring
    }

    #[inline(always)]
    pub fn kinds(&self) -> &Kinds {
        &self.ground.kinds
    }

    #[inline(always)]
    pub fn automaton(&self) -> &Automaton {
        &self.ground.automaton
    }

    #[inline(always)]
    pub fn budget(&self) -> &Arc<Budget> {
        &self.ground.budget
    }

    pub fn threads(&self) -> &Threads {
        &self.ground.budget.threads
    }

    #[inline(always)]
    pub fn first_open(&self, time: Tick) -> Tick {
        self.ground.first_open(time)
    }

    #[inline(always)]
    pub fn ahead(&self, first: usize) -> Ahead {
        self.ahead[first]
    }

    /// What the flights from `first` on cost at least.
    #[inline]
    pub fn least_cost_ahead(&self, first: usize) -> &[i64] {
        let width = self.scoring().width();
        &self.least_costs[first * width..][..width]
    }

    #[inline]
    pub fn exits(&self, flight: FlightIndex) -> &[Exit] {
        match self.flight(flight) {
            TaskFlight { only_exit: Some(exit), .. } => std::slice::from_ref(exit),
            flight => self.ground.exits(flight.access),
        }
    }

    /// Adds to `value` what a take-off at `time` costs.
    #[inline(always)]
    pub fn add_cost(&self, value: &mut [i64], flight: FlightIndex, time: Tick) {
        value[OVERDUE] += i64::from((time - self.flight(flight).closes).max(0));
        let objectives = value[FIRST_OBJECTIVE..].iter_mut().zip(self.scoring().combines());
        for ((value, combine), cost) in objectives.zip(self.roster.costs_of(flight)) {
            *value = combine.of(*value, cost.at(time));
        }
    }

    /// What the whole problem's task adds to the numbers of this one's flights.
    pub fn first_number(&self) -> usize {
        self.roster.flights.first().map_or(0, |flight| flight.number.get())
    }
}

fn look_ahead(roster: &Roster) -> Vec<Ahead> {
    let mut ahead = vec![Ahead { first_opening: NEVER, first_arrival: u32::MAX }; roster.flights.len() + 1];
    for (index, flight) in roster.flights.iter().enumerate().rev() {
        let later = ahead[index + 1];
        ahead[index] = Ahead {
            first_opening: later.first_opening.min(flight.opens),
            first_arrival: later.first_arrival.min(flight.arrival),
        };
    }
    ahead
}

fn least_costs(roster: &Roster) -> Vec<i64> {
    let width = roster.scoring.width();
    let mut values = vec![0; (roster.flights.len() + 1) * width];
    for flight in roster.indexes().rev() {
        let (own, later) = values[flight.get() * width..].split_at_mut(width);
        for (objective, combine) in roster.scoring.combines().iter().enumerate() {
            let cost = roster.cost(flight, objective).at(roster.flights[flight].opens);
            own[FIRST_OBJECTIVE + objective] = combine.of(later[FIRST_OBJECTIVE + objective], cost);
        }
    }
    values
}
