//! What is expected of each flight at a moment: its true time, with an error.

use super::errors::Errors;
use super::settings::Simulation;
use crate::limits::Random;
use crate::model::{Seconds, in_range};
use crate::problem::Case;
use crate::settings::{Error, Result};

/// A forecast that improves is given out so many times.
const UPDATES: u64 = 10;

pub(super) struct Forecasts {
    /// By flight: how much later it comes than was first expected.
    errors: Vec<Seconds>,
    improving: u64,
    seed: u64,
}

impl Forecasts {
    pub fn new(truth: &Case, simulation: &Simulation, errors: &Errors) -> Result<Self> {
        let error_of = |index: usize| {
            let flight = &truth.flights[index];
            match flight.get("expected") {
                _ if is_there(truth, index) => Ok(0),
                "" => Ok(errors.draw(&mut Random::new(simulation.seed, &[index]))),
                text => Ok(flight.ready() - time_in(truth, index, "expected", text)?),
            }
        };
        let errors = (0..truth.flights.len()).map(error_of).collect::<Result<_>>()?;
        Ok(Self { errors, improving: simulation.improving, seed: simulation.seed })
    }

    pub fn first_error(&self, flight: usize) -> Seconds {
        self.errors[flight]
    }

    /// So many seconds before the flight comes. The error's variance falls in step with that time, along a Brownian
    /// bridge: a forecast that only shrank would give the true time away to whoever saw it twice.
    pub fn error(&self, flight: usize, lead: Seconds) -> Seconds {
        let (whole, lead) = (self.errors[flight] as f64, lead.max(1) as u64);
        if lead >= self.improving {
            return self.errors[flight];
        }
        let left = (u128::from(lead * UPDATES).div_ceil(self.improving.into())) as usize;
        let mut random = Random::new(self.seed, &[flight, 1]);
        let steps: [f64; UPDATES as usize] = std::array::from_fn(|_| random.normal() / (UPDATES as f64).sqrt());
        let share = left as f64 / UPDATES as f64;
        let bridge = steps[..left].iter().sum::<f64>() - share * steps.iter().sum::<f64>();
        (whole * (share + bridge)).round() as Seconds
    }
}

/// It has left, or stands in the area, before the day starts.
pub(super) fn is_there(truth: &Case, flight: usize) -> bool {
    truth.flights[flight].departed().is_some() || truth.routing.stances[flight].is_some()
}

/// The time in one of a flight's cells.
pub(super) fn time_in(truth: &Case, flight: usize, column: &str, text: &str) -> Result<Seconds> {
    let flight = &truth.flights[flight];
    truth.clock.read(text, flight.ready()).and_then(in_range).map_err(|error| {
        let remedy = error.remedy().unwrap_or("write it as the list writes its other times");
        flight.blame(Error::new(format!("under `{column}`: {}", error.cause())).with_remedy(remedy))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_variance_falls_with_the_time_that_is_left() {
        let forecasts = Forecasts { errors: vec![100; 4000], improving: 1000, seed: 1 };
        let spread = |lead| ((0..4000).map(|it| forecasts.error(it, lead).pow(2)).sum::<i64>() as f64 / 4000.0).sqrt();
        for (lead, expected) in [(2000, 100.0), (950, 100.0), (400, 63.2), (1, 31.6)] {
            assert!((spread(lead) - expected).abs() < 2.0, "{} at {lead}", spread(lead));
        }
    }
}
