//! The flights of a task with their costs: all that tells one task of a solve from another.

use super::cost::Cost;
use super::ground::{Access, Exit, Ground};
use super::indexes::{FlightIndex, NEVER, Tick};
use super::value::{self, OVERDUE, Scoring, Value};
use crate::problem::Fact;

#[derive(Clone, Copy)]
pub(crate) struct TaskFlight {
    /// Its index in the case.
    pub source: u32,
    /// Its number in the task of the whole problem.
    pub number: FlightIndex,
    /// How many of the problem's waiting flights arrive before it.
    pub arrival: u32,
    pub ready: Tick,
    pub opens: Tick,
    /// Its hard deadline.
    pub closes: Tick,
    pub access: Access,
    /// Its exit, if it has only one.
    pub only_exit: Option<Exit>,
    pub queue: u16,
    /// How many of the task's flights are ahead of it in its queue.
    pub ahead: u32,
}

#[derive(Clone)]
pub(crate) struct Roster {
    pub flights: Vec<TaskFlight>,
    /// Any order is possible: there is one queue, and room for everybody.
    pub is_open: bool,
    pub scoring: Scoring,
    /// By flight, then by objective.
    pub costs: Vec<Cost>,
    /// What the flights that have left cost.
    pub spent: Value,
}

impl Roster {
    /// The flights that have not left, in the order in which they become available.
    pub fn of_whole(ground: &Ground) -> Self {
        let case = &ground.case;
        let flights = case.waiting().zip(0..).map(|(source, arrival)| {
            let (flight, access) = (&case.flights[source], ground.access[source]);
            TaskFlight {
                source: source as u32,
                number: FlightIndex::default(),
                arrival,
                ready: ground.limit(flight.ready()),
                opens: ground.limit(flight.opens()),
                closes: case.deadline(source).map_or(NEVER, |deadline| ground.limit(deadline)),
                access,
                only_exit: if let [only] = *ground.exits(access) { Some(only) } else { None },
                queue: case.queue_of[source] as u16,
                ahead: 0,
            }
        });
        let mut flights: Vec<TaskFlight> = flights.collect();
        if case.layout.open {
            flights.sort_by_key(|flight| flight.opens);
        }
        let mut costs = Vec::with_capacity(flights.len() * case.curves.len());
        for (number, flight) in flights.iter_mut().enumerate() {
            flight.number = FlightIndex::new(number);
            costs.extend(case.curves.iter().map(|curves| Cost::new(&curves[flight.source as usize], case.span)));
        }
        let scoring = Scoring::new(case.objectives.list.iter().map(|(_, objective)| objective.combine()));
        let mut spent = scoring.zero();
        for Fact { flight, time, .. } in case.facts() {
            let own: Value = [0].into_iter().chain(case.curves.iter().map(|curves| curves[flight].at(time))).collect();
            spent = scoring.join(&spent, &own);
        }
        Self { flights, is_open: case.layout.open, scoring, costs, spent }
    }

    /// A flight's cost under each objective.
    #[inline(always)]
    pub fn costs_of(&self, flight: FlightIndex) -> &[Cost] {
        let objectives = self.scoring.combines().len();
        &self.costs[flight.get() * objectives..][..objectives]
    }

    #[inline(always)]
    pub fn cost(&self, flight: FlightIndex, objective: usize) -> &Cost {
        &self.costs[flight.get() * self.scoring.combines().len() + objective]
    }

    pub fn indexes(&self) -> impl DoubleEndedIterator<Item = FlightIndex> + Clone + use<> {
        FlightIndex::range(0, self.flights.len())
    }

    /// Whether all flights cost the same at the same time, as under `makespan`.
    pub fn costs_are_alike(&self, objective: usize) -> bool {
        self.indexes().all(|flight| self.cost(flight, objective) == self.cost(FlightIndex::new(0), objective))
    }

    /// These flights alone. What the flights that have left cost goes with the first flight.
    pub fn stretch(&self, flights: std::ops::Range<usize>) -> Self {
        Self {
            costs: FlightIndex::range(flights.start, flights.end)
                .flat_map(|flight| self.costs_of(flight))
                .cloned()
                .collect(),
            spent: if flights.start == 0 { self.spent.clone() } else { self.scoring.zero() },
            flights: self.flights[flights].to_vec(),
            is_open: self.is_open,
            scoring: self.scoring.clone(),
        }
    }

    pub fn with_objectives(&self, kept: &[usize]) -> Self {
        let costs =
            self.indexes().flat_map(|flight| kept.iter().map(move |&objective| self.cost(flight, objective).clone()));
        let spent = kept.iter().map(|&objective| value::objectives_of(&self.spent)[objective]);
        Self {
            flights: self.flights.clone(),
            is_open: self.is_open,
            scoring: Scoring::new(kept.iter().map(|&objective| self.scoring.combines()[objective])),
            costs: costs.collect(),
            spent: [self.spent[OVERDUE]].into_iter().chain(spent).collect(),
        }
    }

    /// With deadlines that keep each flight's cost under `objective` at or below `most`.
    pub fn with_cap(&self, objective: usize, most: i64, horizon: Tick) -> Self {
        let mut capped = self.clone();
        for (flight, index) in capped.flights.iter_mut().zip(self.indexes()) {
            flight.closes = flight.closes.min(self.cost(index, objective).last_within(most, horizon));
        }
        capped
    }
}
