//! Which flights the constraints let go next.

use crate::ground::FlightIndex;
use crate::model::Gone;
use crate::nodes::Key;
use crate::task::Context;

/// For the flights that are left at one node.
pub(crate) struct Permission<'a> {
    task: &'a Context,
    key: Key<'a>,
    /// For each operation: how many are gone, and the flight that must be next since that is its last allowed place.
    gone: [usize; 2],
    due: [Option<FlightIndex>; 2],
}

impl<'a> Permission<'a> {
    /// `None` if the task has no constraints.
    #[inline]
    pub fn at(task: &'a Context, key: Key<'a>) -> Option<Self> {
        task.roster.ordering.has_limits().then(|| Self::new(task, key))
    }

    fn new(task: &'a Context, key: Key<'a>) -> Self {
        let (gone, mut due) = (key.gone_by_operation(task), [None; 2]);
        if let Some(ahead) = task.places_ahead.get(key.front(task)) {
            for flight in key.passed_over(task).chain(ahead.most_urgent.into_iter().flatten()) {
                if *task.roster.places(flight).end() <= task.place(flight, gone) {
                    due[task.flight(flight).operation as usize].get_or_insert(flight);
                }
            }
        }
        Self { task, key, gone, due }
    }

    /// The flight beside which no other can go, if that is known.
    pub fn only_one(&self) -> Option<FlightIndex> {
        let fixed = self.task.roster.ordering.fixed.get(self.key.gone()).copied();
        fixed.or(self.due[0].filter(|_| !self.task.has_landings))
    }

    pub fn allows(&self, flight: FlightIndex) -> bool {
        let (task, ordering) = (self.task, &self.task.roster.ordering);
        let mut leaders = ordering.leaders.get(flight.get()).into_iter().flatten();
        self.only_one().or(self.due[task.flight(flight).operation as usize]).is_none_or(|due| due == flight)
            && task.roster.places(flight).contains(&task.place(flight, self.gone))
            && leaders.all(|&leader| self.key.is_gone(task, leader))
            && (ordering.tests.is_empty() || self.passes_tests(flight))
    }

    /// Whether it is too early for all the flights from this one on.
    pub fn is_too_early_from(&self, first: FlightIndex) -> bool {
        let next_place =
            |operation: usize| self.task.roster.ordering.first_places[operation] + self.gone[operation] as i64;
        let ahead = self.task.places_ahead.get(first.get());
        ahead.is_some_and(|ahead| (0..2).all(|operation| ahead.first_place[operation] > next_place(operation)))
    }

    /// Tests number all the case's flights by arrival. A task with constraints has its flights in that order too.
    fn passes_tests(&self, flight: FlightIndex) -> bool {
        let (task, case) = (self.task, &self.task.ground.case);
        let number_of = |source: u32| case.arrival_of[source as usize];
        let is_gone = |number: usize| match task.roster.flights.binary_search_by_key(&number, |it| number_of(it.source))
        {
            Ok(index) => self.key.is_gone(task, FlightIndex::new(index)),
            Err(index) => index == 0 || case.flights[case.arrivals[number]].departed().is_some(),
        };
        let count = task.roster.ordering.first_places.iter().sum::<i64>() as usize + self.key.gone();
        let gone = Gone { count, contains: &is_gone };
        task.roster.ordering.tests.iter().all(|test| test(number_of(task.flight(flight).source), &gone))
    }
}
