//! Flies one plan's order on many days, on which the flights come at other times than it was made for.

use super::errors::Errors;
use super::forecasts::is_there;
use crate::check::Entry;
use crate::library::Problem;
use crate::limits::Random;
use crate::problem::Departure;
use crate::settings::{Error, Result};
use crate::solve::{self, Workshop};

/// A day with drawn times, and how a plan fared on it.
#[non_exhaustive]
pub struct DrawnDay {
    /// With that day's times.
    pub problem: Problem,
    /// The plan's order, as far as it could be kept.
    pub departures: Vec<Departure>,
}

impl DrawnDay {
    /// Each flight of `planned` that is still to come does so with an error. The objectives must make windows soft.
    ///
    /// The runway waits for the flight whose turn it is, however late that comes. If the layout or a constraint keeps it
    /// from going, the first flight of the plan that can go does. If none can, all go first come, first served.
    pub fn new(planned: &Problem, plan: &[Entry], errors: &Errors, seed: u64, day: usize) -> Result<Self> {
        errors.check()?;
        if !planned.case.soft {
            return Err(Error::new("a plan can only be flown on other days if slots are soft")
                .with_remedy("put `missed-slots,lateness` among the objectives"));
        }
        let now = planned.case.now;
        let drawn = planned.flights().iter().enumerate().map(|(index, flight)| {
            if is_there(&planned.case, index) || Some(flight.ready()) <= now {
                return flight.clone();
            }
            let ready = flight.ready() + errors.draw(&mut Random::new(seed, &[day, index]));
            flight.clone().with_ready(now.map_or(ready, |now| ready.max(now)))
        });
        let problem = planned.with_flights(drawn.collect()).build()?;
        let (workshop, order) = (Workshop::new(problem.case.clone())?, Entry::in_order(plan));
        let order: Vec<Entry> = order.into_iter().map(|entry| Entry::new(&entry.id)).collect();
        let by_arrival = || solve::first_come_first_served(&workshop).map(<[_]>::to_vec);
        Ok(Self { departures: solve::follow(&workshop, &order).map_or_else(by_arrival, Ok)?, problem })
    }
}
