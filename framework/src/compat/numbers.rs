//! Flights, kinds and terms as bare numbers.

use crate::blocks::{Course, Proposal};
use crate::ground::{FlightIndex, Kind};
use crate::limits::Errand;
use crate::model::Seconds;
use crate::nodes::{Node, Schedule};
use crate::reordering::Order;
use crate::task::{Task, Term};

macro_rules! from_numbers {
    ($($index:ty),*) => {$(
        #[doc(hidden)]
        impl From<usize> for $index {
            #[inline(always)]
            fn from(number: usize) -> Self {
                Self::new(number)
            }
        }
    )*};
}

from_numbers!(FlightIndex, Kind, Term);

/// The methods that have moved to `Details` under the same name.
macro_rules! of_details {
    ($($name:ident($($argument:ident: $type:ty),*) -> $output:ty;)*) => {
        #[doc(hidden)]
        #[allow(clippy::useless_conversion)]
        impl Task {$(
            #[deprecated(note = "use `details()`")]
            #[inline]
            pub fn $name(&self, $($argument: $type),*) -> $output {
                self.details().$name($($argument.into()),*)
            }
        )*}
    };
}

of_details! {
    first_opening(first: usize) -> Seconds;
    aim(flight: usize) -> Seconds;
    first_aim(first: usize) -> Seconds;
    known_ahead(first: usize) -> i64;
    first_open(time: Seconds) -> Seconds;
    closures() -> &[(Seconds, Seconds)];
    runway(kind: usize) -> usize;
    gap(leader: usize, follower: usize) -> Seconds;
    least_runway_gap() -> Seconds;
    first_free(kind: usize) -> Seconds;
    least_slope(objective: usize, flight: usize) -> i64;
    costs_are_alike(objective: usize) -> bool;
    cost_unit(objective: usize, start: Seconds, step: Seconds) -> i64;
}

#[doc(hidden)]
impl Task {
    #[deprecated(note = "use `details()`")]
    pub fn kinds(&self, flight: usize) -> impl Iterator<Item = usize> + Clone + '_ {
        self.details().kinds(flight.into()).map(Kind::get)
    }

    #[deprecated(note = "use `details()`")]
    pub fn terms(&self) -> usize {
        self.details().terms().len()
    }

    #[deprecated(note = "use `details()`")]
    pub fn offer_errand<State: Send + 'static>(&self, errand: &Errand<State>) {
        self.details().offer_errand(errand);
    }

    #[deprecated(note = "use `under`")]
    #[must_use]
    pub fn with_objectives(&self, kept: &[usize]) -> Self {
        self.under(kept.iter().copied().map(Term::new))
    }
}

#[doc(hidden)]
impl<'a> Node<'a> {
    #[deprecated(note = "use `last_flight`")]
    pub fn flight(&self) -> usize {
        self.last_flight().get()
    }

    #[deprecated(note = "use `overtaken`")]
    pub fn passed_over(&self) -> impl Iterator<Item = usize> + use<'a> {
        self.overtaken().map(FlightIndex::get)
    }

    #[deprecated(note = "use `waiting`")]
    pub fn remaining(&self) -> impl Iterator<Item = usize> + use<'a> {
        self.waiting().map(FlightIndex::get)
    }
}

#[doc(hidden)]
impl Schedule {
    #[deprecated(note = "use `times`")]
    pub fn takeoffs<'a>(&'a self, task: &'a Task) -> impl Iterator<Item = (usize, Seconds)> + 'a {
        self.times(task).map(|(flight, time)| (flight.get(), time))
    }
}

#[doc(hidden)]
impl Order<'_> {
    #[deprecated(note = "use `at`")]
    pub fn flight_at(&self, place: usize) -> usize {
        self.at(place).get()
    }
}

#[doc(hidden)]
impl<'a> Course<'a> {
    #[deprecated(note = "use `flights`")]
    pub fn order(&self) -> impl ExactSizeIterator<Item = usize> + use<'a> {
        self.flights().iter().map(|flight| flight.get())
    }
}

#[doc(hidden)]
impl Proposal<'_> {
    #[deprecated(note = "use `flights`")]
    pub fn order(&self) -> impl Iterator<Item = usize> {
        self.flights().map(FlightIndex::get)
    }
}
