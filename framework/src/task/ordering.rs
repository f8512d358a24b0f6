//! All that the constraints and the costs say about the order of a task's flights, apart from their times.

use std::ops::{Range, RangeInclusive};

use smallvec::SmallVec;

use crate::costs::ShiftCost;
use crate::ground::FlightIndex;
use crate::model::Test;
use crate::problem::Case;

/// Each list is by flight, or empty where it would say nothing.
#[derive(Clone, Default)]
pub(crate) struct Ordering {
    /// For each operation, the place in the whole order of the task's first such movement.
    pub first_places: [i64; 2],
    pub shifts: Vec<RangeInclusive<i64>>,
    /// The flights that must be gone first.
    pub leaders: Vec<SmallVec<[FlightIndex; 2]>>,
    pub tests: Vec<Test>,
    /// By flight, then by term.
    pub costs: Vec<ShiftCost>,
    /// The one order that is allowed, where only its best timing is sought.
    pub fixed: Vec<FlightIndex>,
    /// Its limits go by some schedule, so they favour no order of arrival even where they look alike.
    pub follows_a_schedule: bool,
}

impl Ordering {
    /// For the case's waiting flights, numbered in order of arrival.
    pub fn of(case: &Case, costs: Vec<ShiftCost>) -> Self {
        let waiting: Vec<usize> = case.waiting().map(|flight| case.arrival_of[flight]).collect();
        let mut ordering = Self::default();
        for flight in (0..case.flights.len()).filter(|&flight| case.flights[flight].departed().is_some()) {
            ordering.first_places[case.operation(flight) as usize] += 1;
        }
        if costs.iter().any(|cost| !cost.is_zero()) {
            ordering.costs = costs;
        }
        for stated in &case.constraints {
            if !stated.shifts.is_empty() {
                ordering.limit_shifts(waiting.iter().map(|&number| stated.shifts[number].clone()));
            }
            if !stated.leaders.is_empty() {
                ordering.leaders.resize(waiting.len(), SmallVec::new());
                for (own, &number) in ordering.leaders.iter_mut().zip(&waiting) {
                    let still_there = stated.leaders[number].iter().filter_map(|it| waiting.binary_search(it).ok());
                    own.extend(still_there.map(FlightIndex::new));
                }
            }
            ordering.tests.extend(stated.tests.iter().cloned());
        }
        ordering
    }

    pub fn limit_shifts(&mut self, allowed: impl Iterator<Item = RangeInclusive<i64>>) {
        for (flight, allowed) in allowed.enumerate() {
            match self.shifts.get_mut(flight) {
                Some(own) => *own = *own.start().max(allowed.start())..=*own.end().min(allowed.end()),
                None => self.shifts.push(allowed),
            }
        }
    }

    /// Whether any order is ruled out.
    #[inline]
    pub fn has_limits(&self) -> bool {
        !(self.shifts.is_empty() && self.leaders.is_empty() && self.tests.is_empty() && self.fixed.is_empty())
    }

    pub fn goes_by_places(&self) -> bool {
        !(self.shifts.is_empty() && self.costs.is_empty())
    }

    /// Whether all flights have the same limits and convex costs on their shifts, and follow only earlier arrivals.
    pub fn favours_arrival_order(&self, terms: usize) -> bool {
        let follows_arrivals =
            |(own, leaders): (usize, &SmallVec<_>)| leaders.iter().all(|it: &FlightIndex| it.get() < own);
        self.tests.is_empty()
            && self.fixed.is_empty()
            && !self.follows_a_schedule
            && self.shifts.iter().all(|own| *own == self.shifts[0])
            && self.leaders.iter().enumerate().all(follows_arrivals)
            && self.costs.chunks(terms).all(|own| own == &self.costs[..terms] && own.iter().all(ShiftCost::is_convex))
    }

    /// For these flights alone, after so many of each operation.
    pub fn stretch(&self, flights: Range<usize>, before: [usize; 2], terms: usize) -> Self {
        let inside = |leader: &FlightIndex| {
            flights.contains(&leader.get()).then(|| FlightIndex::new(leader.get() - flights.start))
        };
        let leaders = self.leaders.get(flights.clone()).unwrap_or_default();
        Self {
            first_places: [0, 1].map(|operation| self.first_places[operation] + before[operation] as i64),
            shifts: self.shifts.get(flights.clone()).unwrap_or_default().to_vec(),
            leaders: leaders.iter().map(|own| own.iter().filter_map(inside).collect()).collect(),
            tests: self.tests.clone(),
            costs: self.costs.get(flights.start * terms..flights.end * terms).unwrap_or_default().to_vec(),
            fixed: self.fixed.iter().filter_map(inside).collect(),
            follows_a_schedule: self.follows_a_schedule,
        }
    }

    pub fn with_terms(&self, kept: &[usize], terms: usize) -> Self {
        let costs = self.costs.chunks(terms).flat_map(|own| kept.iter().map(|&term| own[term].clone()));
        let costs: Vec<ShiftCost> = costs.collect();
        Self { costs: if costs.iter().all(ShiftCost::is_zero) { Vec::new() } else { costs }, ..self.clone() }
    }
}
