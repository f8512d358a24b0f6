//! What a block can ask of a task.

use rayon::prelude::*;

use super::Task;
use crate::{Combine, Flight, Seconds};

impl Task {
    /// A proven bound on the first objective over the flights from `first` on; 0 if none was recorded.
    pub fn known_ahead(&self, first: usize) -> i64 {
        self.0.known_ahead.get(first).copied().unwrap_or(0)
    }

    /// The number of flights.
    #[inline]
    pub fn len(&self) -> usize {
        self.0.entries.len()
    }

    /// Whether it has no flights.
    pub fn is_empty(&self) -> bool {
        self.0.entries.is_empty()
    }

    /// A flight as the user gave it.
    pub fn flight(&self, flight: usize) -> &Flight {
        &self.0.shared.problem.flights()[self.0.entries[flight].source as usize]
    }

    /// A number that grows with the order of arrival.
    pub fn arrival(&self, flight: usize) -> usize {
        self.0.entries[flight].arrival as usize
    }

    /// When a flight's window opens.
    #[inline]
    pub fn opens(&self, flight: usize) -> Seconds {
        self.0.seconds(self.0.entries[flight].opens)
    }

    /// When a flight's window closes hard; far beyond any take-off if it does not.
    #[inline]
    pub fn deadline(&self, flight: usize) -> Seconds {
        self.0.seconds(self.0.entries[flight].closes)
    }

    /// The first opening among the flights from `first` on; far beyond any take-off if there are none.
    #[inline]
    pub fn first_opening(&self, first: usize) -> Seconds {
        self.0.seconds(self.0.first_opening[first])
    }

    /// The first moment from `time` on at which the runway is open.
    pub fn first_open(&self, time: Seconds) -> Seconds {
        time.max(self.0.seconds(self.0.first_open(self.0.tick(time))))
    }

    /// The closures as `(from, to)`, in order.
    pub fn closures(&self) -> &[(Seconds, Seconds)] {
        self.0.shared.problem.closures()
    }

    /// The kinds that a flight can take off as: one for each group of entrances with its own separations.
    #[inline]
    pub fn kinds(&self, flight: usize) -> impl Iterator<Item = usize> + Clone + '_ {
        self.0.exits(flight).iter().map(|exit| exit.kind.into())
    }

    /// The least time between take-offs of two kinds.
    #[inline]
    pub fn gap(&self, leader: usize, follower: usize) -> Seconds {
        self.0.shared.kinds.gap(leader as u16, follower as u16).into()
    }

    /// The least of all gaps.
    pub fn least_gap(&self) -> Seconds {
        self.0.shared.kinds.least_gap.into()
    }

    /// The first time at which a kind could take off before any of the task's flights has.
    pub fn first_free(&self, kind: usize) -> Seconds {
        self.0.seconds(self.0.shared.first_label.as_flattened()[kind])
    }

    /// The number of objectives.
    #[inline]
    pub fn objectives(&self) -> usize {
        self.0.combines.len() - 1
    }

    /// How an objective's costs make its value.
    #[inline]
    pub fn combine(&self, objective: usize) -> Combine {
        self.0.combines[objective + 1]
    }

    /// What a flight costs under an objective if it takes off at `time`.
    #[inline(always)]
    pub fn cost(&self, objective: usize, flight: usize, time: Seconds) -> i64 {
        self.0.cost(flight, objective).at(self.0.tick(time))
    }

    /// The least that a flight's cost grows by in any second of its window.
    pub fn least_slope(&self, objective: usize, flight: usize) -> i64 {
        self.0.cost(flight, objective).least_slope(self.0.entries[flight].opens)
    }

    /// Whether all flights cost the same at the same time, as under `makespan`.
    pub fn costs_are_alike(&self, objective: usize) -> bool {
        (1..self.len()).all(|flight| self.0.cost(flight, objective) == self.0.cost(0, objective))
    }

    /// A number that divides the cost of every take-off at `start` plus a multiple of `step`; 0 if all are 0.
    pub fn cost_unit(&self, objective: usize, start: Seconds, step: Seconds) -> i64 {
        let start = i64::from(self.0.tick(start));
        let mut unit = 0;
        for flight in 0..self.len() {
            let Some(ramps) = self.0.cost(flight, objective).ramps() else { return 1 };
            for ramp in ramps {
                let spacing = num_integer::gcd(step, start - i64::from(ramp.from));
                let growth = ramp.slope.checked_mul(spacing).unwrap_or(1);
                unit = num_integer::gcd(num_integer::gcd(unit, ramp.value), growth);
            }
        }
        unit
    }

    /// Whether a limit has been reached. A block that works for long asks this now and then, and returns early.
    pub fn must_stop(&self) -> bool {
        self.0.shared.meter.check()
    }

    /// Calls `work` on each item, in parallel if there are several and the limits allow it.
    pub fn for_each<T: Send>(&self, items: &mut [T], work: impl Fn(&mut T) + Sync + Send) {
        if items.len() > 1 && self.0.shared.meter.crew.is_allowed {
            items.par_iter_mut().with_max_len(1).for_each(work);
        } else {
            items.iter_mut().for_each(work);
        }
    }
}
