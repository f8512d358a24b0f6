//! The plugin trait for limits on the order, and the words in which it states them.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::flight::Flight;
use crate::settings::{Family, Result};

/// A limit on the order. It is asked once, before the search; every solver obeys it, and proofs still hold.
///
/// ```
/// # use holdshort_framework::{Constraint, OrderLimits, Result};
/// /// No heavy aircraft is put back by more than one place.
/// struct HeaviesKeepUp;
///
/// impl Constraint for HeaviesKeepUp {
///     fn limit(&self, order: &mut OrderLimits) -> Result<()> {
///         for (number, flight) in order.flights().iter().enumerate() {
///             if flight.get("wake") == "H" {
///                 order.shift(number, i64::MIN..=1);
///             }
///         }
///         Ok(())
///     }
/// }
/// ```
pub trait Constraint: Send + Sync {
    /// States its limits.
    fn limit(&self, order: &mut OrderLimits<'_>) -> Result<()>;

    /// The columns that a flight list must have for it.
    fn columns(&self) -> Vec<String> {
        Vec::new()
    }

    /// Refuses settings that make no sense.
    fn check_settings(&self) -> Result<()> {
        Ok(())
    }
}

impl Family for dyn Constraint {
    const NAME: &'static str = "constraint";
}

#[derive(Clone)]
pub(crate) struct NamedConstraint {
    pub name: String,
    pub plugin: Arc<dyn Constraint>,
}

/// Whether a flight may go next.
pub(crate) type Test = Arc<dyn Fn(usize, &Gone<'_>) -> bool + Send + Sync>;

/// What one constraint has stated. Flights go by their numbers in order of arrival.
#[derive(Clone, Default)]
pub(crate) struct Stated {
    /// The shifts that each flight may have; empty if all are free.
    pub shifts: Vec<RangeInclusive<i64>>,
    /// The flights that must be gone before each; empty if none must.
    pub leaders: Vec<Vec<usize>>,
    pub tests: Vec<Test>,
}

/// Where a [`Constraint`] states its limits. Flights go by their numbers in [`flights`](Self::flights).
///
/// A flight that has left already counts as gone, and no limit binds it.
pub struct OrderLimits<'a> {
    pub(crate) flights: &'a [&'a Flight],
    pub(crate) stated: Stated,
}

impl<'a> OrderLimits<'a> {
    /// All the flights, in order of arrival.
    pub fn flights(&self) -> &'a [&'a Flight] {
        self.flights
    }

    /// Keeps a flight's shift within a range. That is its place in the order, less its place in the order of arrival,
    /// both counted among the take-offs or among the landings.
    pub fn shift(&mut self, flight: usize, allowed: RangeInclusive<i64>) {
        let furthest = self.flights.len() as i64;
        self.stated.shifts.resize(self.flights.len(), -furthest..=furthest);
        let known = &mut self.stated.shifts[flight];
        *known = *allowed.start().clamp(known.start(), &furthest)..=*allowed.end().clamp(&-furthest, known.end());
    }

    /// Lets `second` go only after `first`.
    pub fn before(&mut self, first: usize, second: usize) {
        assert!(first < self.flights.len(), "there is no flight number {first}");
        self.stated.leaders.resize(self.flights.len(), Vec::new());
        self.stated.leaders[second].push(first);
    }

    /// Lets a flight go next only if `test` passes for it and the flights that are gone.
    ///
    /// This can state any such limit, but is asked during the search and keeps a long day from being cut into
    /// stretches. It must always give the same answer to the same question.
    pub fn only_if(&mut self, test: impl Fn(usize, &Gone<'_>) -> bool + Send + Sync + 'static) {
        self.stated.tests.push(Arc::new(test));
    }
}

/// The set of the flights that are gone, by their numbers in [`OrderLimits::flights`].
pub struct Gone<'a> {
    pub(crate) count: usize,
    pub(crate) contains: &'a dyn Fn(usize) -> bool,
}

impl Gone<'_> {
    /// How many there are.
    pub fn count(&self) -> usize {
        self.count
    }

    /// Whether a flight is among them.
    pub fn contains(&self, flight: usize) -> bool {
        (self.contains)(flight)
    }
}
