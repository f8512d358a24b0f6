//! The flights of a task with their costs: all that tells one task of a solve from another.

use super::cost::Cost;
use super::ordering::Ordering;
use super::scoring::Scoring;
use super::terms::Terms;
use super::value::{FIRST_OBJECTIVE, OVERDUE, Value};
use crate::costs::{Combine, Curve, ShiftCost};
use crate::ground::{Access, Exit, FlightIndex, Ground, NEVER, Tick};
use crate::model::Operation;

#[derive(Clone, Copy)]
pub(crate) struct TaskFlight {
    /// Its index in the case.
    pub source: u32,
    /// Its number in the task of the whole problem.
    pub number: FlightIndex,
    /// How many of the problem's waiting flights arrive before it.
    pub arrival: u32,
    /// Its place in the order of arrival, from which its shift counts.
    pub turn: u32,
    pub operation: Operation,
    /// How many of the problem's waiting flights with lower numbers land.
    pub landings_before: u32,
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

impl TaskFlight {
    #[inline(always)]
    pub fn lands(&self) -> bool {
        self.operation == Operation::Arrival
    }
}

#[derive(Clone)]
pub(crate) struct Roster {
    pub flights: Vec<TaskFlight>,
    /// Any order is possible: there is one queue, and room for everybody.
    pub has_no_layout: bool,
    /// All that is left of a layout that has been taken away: how many earlier arrivals one flight may overtake.
    pub most_overtaken: Option<usize>,
    /// Nobody needs its bounds, so a large layout is never followed in full detail.
    pub seeks_plans_only: bool,
    pub scoring: Scoring,
    /// By flight, then by term.
    pub costs: Vec<Cost>,
    pub ordering: Ordering,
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
                turn: case.turn_of[source] as u32,
                operation: case.operation(source),
                landings_before: 0,
                ready: ground.limit(flight.ready()),
                opens: ground.limit(flight.opens()),
                closes: case.deadline(source).map_or(NEVER, |deadline| ground.limit(deadline)),
                access,
                only_exit: ground.only_exit(access),
                queue: ground.outset.queues[source] as u16,
                ahead: 0,
            }
        });
        let mut flights: Vec<TaskFlight> = flights.collect();
        let Terms { scoring, curves, past } = Terms::of(case);
        let curves_of = |source: u32| curves.iter().map(move |curves| &curves[source as usize]);
        let by_shift = flights.iter().flat_map(|flight| curves_of(flight.source)).map(|it| it.shift_cost().clone());
        let ordering = Ordering::of(case, by_shift.collect());
        if case.layout.open && !ordering.has_limits() && !ordering.goes_by_places() {
            let target =
                |source| curves_of(source).filter_map(Curve::falls_until).max().map_or(0, |it| ground.limit(it));
            flights.sort_by_key(|it| if case.has_targets { it.opens.max(target(it.source)) } else { it.opens });
        }
        let mut costs = Vec::with_capacity(flights.len() * curves.len());
        let mut landings = 0;
        for (number, flight) in flights.iter_mut().enumerate() {
            (flight.number, flight.landings_before) = (FlightIndex::new(number), landings);
            landings += u32::from(flight.lands());
            costs.extend(curves_of(flight.source).map(|curve| Cost::new(curve, case.span, flight.opens)));
        }
        let (mut spent, facts) = (past, case.facts());
        for (fact, shift) in facts.iter().zip(case.shifts(facts.iter().map(|fact| fact.flight))) {
            for (term, curve) in curves_of(fact.flight as u32).enumerate() {
                scoring.add(&mut spent, term, curve.at(fact.time) + curve.at_shift(shift));
            }
        }
        let (has_no_layout, most_overtaken, seeks_plans_only) = (case.layout.open, None, false);
        Self { flights, has_no_layout, most_overtaken, seeks_plans_only, scoring, costs, ordering, spent }
            .with_caps_as_limits(ground.horizon)
    }

    /// A cap on a greatest cost is mostly a deadline or a limit on the shift for each flight, which keeps every shortcut.
    fn with_caps_as_limits(mut self, horizon: Tick) -> Self {
        let is_a_limit =
            |it: &Self, term| it.scoring.combines()[term] == Combine::Greatest && it.can_cap(term, horizon);
        while let Some((term, most)) = { self.scoring.caps().find(|&(term, _)| is_a_limit(&self, term)) } {
            let (overdue, objectives) =
                (self.spent[OVERDUE], Vec::from_iter(0..self.scoring.ranked() - FIRST_OBJECTIVE));
            let others = Vec::from_iter(self.scoring.caps().map(|(other, _)| other).filter(|&other| other != term));
            self = self.with_cap(term, most, horizon).with_terms(&objectives, &others);
            self.spent[OVERDUE] = overdue;
        }
        self
    }

    #[inline(always)]
    pub fn terms(&self) -> usize {
        self.scoring.combines().len()
    }

    /// How many of the flights before this index have each operation.
    #[inline]
    pub fn operations_before(&self, end: usize) -> [usize; 2] {
        let last = end.checked_sub(1).map(|last| &self.flights[last]);
        let landings =
            last.map_or(0, |last| last.landings_before + u32::from(last.lands()) - self.flights[0].landings_before);
        [end - landings as usize, landings as usize]
    }

    /// Whether some flight's cost under a term falls within its window.
    pub fn falls(&self, term: usize) -> bool {
        self.indexes().any(|flight| self.cost(flight, term).falls_until() > self.flights[flight].opens)
    }

    /// The places in the whole order that a flight may have.
    #[inline]
    pub fn places(&self, flight: FlightIndex) -> std::ops::RangeInclusive<i64> {
        let turn = i64::from(self.flights[flight].turn);
        self.ordering
            .shifts
            .get(flight.get())
            .map_or(0..=i64::MAX, |shifts| turn + shifts.start()..=turn + shifts.end())
    }

    /// `None` if no cost of the task goes by places.
    #[inline]
    pub fn shift_cost(&self, flight: FlightIndex, term: usize) -> Option<&ShiftCost> {
        self.ordering.costs.get(flight.get() * self.terms() + term)
    }

    /// A flight's cost by time under each term.
    #[inline(always)]
    pub fn costs_of(&self, flight: FlightIndex) -> &[Cost] {
        &self.costs[flight.get() * self.terms()..][..self.terms()]
    }

    #[inline(always)]
    pub fn cost(&self, flight: FlightIndex, term: usize) -> &Cost {
        &self.costs[flight.get() * self.terms() + term]
    }

    pub fn indexes(&self) -> impl DoubleEndedIterator<Item = FlightIndex> + Clone + use<> {
        FlightIndex::range(0, self.flights.len())
    }

    /// Whether all flights cost the same at the same time, as under `makespan`.
    pub fn costs_are_alike(&self, objective: usize) -> bool {
        self.indexes().all(|flight| self.cost(flight, objective) == self.cost(FlightIndex::new(0), objective))
    }

    /// Whether some flight's cost under a term goes by its shift.
    pub fn goes_by_shift(&self, term: usize) -> bool {
        self.ordering.costs.iter().skip(term).step_by(self.terms()).any(|cost| !cost.is_zero())
    }

    /// Whether each flight's cost under a term goes by its time alone, or each one's by its shift alone.
    pub fn is_unmixed(&self, term: usize, horizon: Tick) -> bool {
        !self.goes_by_shift(term)
            || self.indexes().all(|flight| self.cost(flight, term).at(horizon) == 0) && !self.falls(term)
    }

    /// These flights alone. What the flights that have left cost goes with the first flight.
    pub fn stretch(&self, flights: std::ops::Range<usize>) -> Self {
        Self {
            costs: FlightIndex::range(flights.start, flights.end)
                .flat_map(|flight| self.costs_of(flight))
                .cloned()
                .collect(),
            spent: if flights.start == 0 { self.spent.clone() } else { self.scoring.zero() },
            ordering: self.ordering.stretch(flights.clone(), self.operations_before(flights.start), self.terms()),
            flights: self.flights[flights].to_vec(),
            has_no_layout: self.has_no_layout,
            most_overtaken: self.most_overtaken,
            seeks_plans_only: self.seeks_plans_only,
            scoring: self.scoring.clone(),
        }
    }

    /// With these terms as its objectives, under these of its caps.
    pub fn with_terms(&self, objectives: &[usize], caps: &[usize]) -> Self {
        let (scoring, terms) = self.scoring.keeping(objectives, caps);
        let costs = self.indexes().flat_map(|flight| terms.iter().map(move |&term| self.cost(flight, term).clone()));
        let mut spent: Value =
            [0].into_iter().chain(terms.iter().map(|&it| self.spent[FIRST_OBJECTIVE + it])).collect();
        spent[OVERDUE] = self.spent[OVERDUE] - self.scoring.excess(&self.spent) + scoring.excess(&spent);
        Self {
            flights: self.flights.clone(),
            has_no_layout: self.has_no_layout,
            most_overtaken: self.most_overtaken,
            seeks_plans_only: self.seeks_plans_only,
            scoring,
            costs: costs.collect(),
            ordering: self.ordering.with_terms(&terms, self.terms()),
            spent,
        }
    }

    /// Whether [`Self::with_cap`] rules out every dearer schedule.
    pub fn can_cap(&self, objective: usize, horizon: Tick) -> bool {
        self.is_unmixed(objective, horizon)
            && !self.falls(objective)
            && self.indexes().all(|flight| self.shift_cost(flight, objective).is_none_or(ShiftCost::is_convex))
    }

    /// With deadlines, or limits on shifts, that keep each flight's cost under `objective` at or below `most`.
    pub fn with_cap(&self, objective: usize, most: i64, horizon: Tick) -> Self {
        let mut capped = self.clone();
        if self.falls(objective) {
            return capped;
        }
        for (flight, index) in capped.flights.iter_mut().zip(self.indexes()) {
            flight.closes = flight.closes.min(self.cost(index, objective).last_within(most, flight.opens..=horizon));
        }
        if self.goes_by_shift(objective) && self.can_cap(objective, horizon) {
            let costs = self.indexes().filter_map(|flight| self.shift_cost(flight, objective));
            capped.ordering.limit_shifts(costs.map(|cost| cost.within(most)));
        }
        capped
    }
}
