//! Which flights the constraints let go next.

use crate::ground::FlightIndex;
use crate::model::Gone;
use crate::nodes::Key;
use crate::task::Tables;

/// For the flights that are left at one node.
pub(crate) struct Permission<'a> {
    task: &'a Tables,
    key: Key<'a>,
    /// The next place in the whole order.
    place: i64,
    /// The only flight that can go, since this is its last allowed place.
    pub due: Option<FlightIndex>,
}

impl<'a> Permission<'a> {
    /// `None` if the task has no constraints.
    #[inline]
    pub fn at(task: &'a Tables, key: Key<'a>) -> Option<Self> {
        task.roster.ordering.has_limits().then(|| Self::new(task, key))
    }

    fn new(task: &'a Tables, key: Key<'a>) -> Self {
        let ordering = &task.roster.ordering;
        let place = ordering.first_place + key.gone() as i64;
        let mut urgent = key.passed_over(task).chain(task.ahead(key.front(task)).most_urgent);
        let by_place = || urgent.find(|&flight| *task.roster.places(flight).end() <= place);
        Self { task, key, place, due: ordering.fixed.get(key.gone()).copied().or_else(by_place) }
    }

    pub fn allows(&self, flight: FlightIndex) -> bool {
        let (task, ordering) = (self.task, &self.task.roster.ordering);
        let mut leaders = ordering.leaders.get(flight.get()).into_iter().flatten();
        self.due.is_none_or(|due| due == flight)
            && task.roster.places(flight).contains(&self.place)
            && leaders.all(|&leader| self.key.is_gone(task, leader))
            && (ordering.tests.is_empty() || self.passes_tests(flight))
    }

    /// Whether it is too early for all the flights from this one on.
    pub fn is_too_early_from(&self, first: FlightIndex) -> bool {
        self.task.ahead(first.get()).first_place > self.place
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
        let gone = Gone { count: self.place as usize, contains: &is_gone };
        task.roster.ordering.tests.iter().all(|test| test(number_of(task.flight(flight).source), &gone))
    }
}
