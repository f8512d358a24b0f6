//! What is expected of each flight at a moment: its true time, with an error.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::settings::{MOST_ERROR, Simulation};
use crate::limits::Random;
use crate::model::{Seconds, in_range};
use crate::problem::Case;
use crate::settings::{Error, Result, Setting};

/// A forecast that improves is given out so many times.
const UPDATES: u64 = 10;

/// How much later than expected flights come: a normal distribution, or measured seconds.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Errors {
    /// With this standard deviation, in seconds.
    Normal(f64),
    /// Each of these is as likely.
    Measured(Arc<[Seconds]>),
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ErrorsFile {
    #[serde(rename = "description")]
    _description: Option<String>,
    seconds: Vec<Seconds>,
}

impl Errors {
    /// From a list of seconds, or the path of a TOML file with such a list under `seconds`.
    pub fn from_setting(setting: &Setting) -> Result<Self> {
        let seconds: Vec<Seconds> = match setting.as_str() {
            Some(path) => Setting::read(&setting.location().folder().join(path))?.parse::<ErrorsFile>()?.seconds,
            None => setting.parse()?,
        };
        let errors = Self::Measured(seconds.into());
        errors.check().map(|()| errors).map_err(|error| error.at(setting.location()))
    }

    pub(super) fn check(&self) -> Result<()> {
        let (key, remedy) = match self {
            Self::Normal(spread) if !(0.0..=MOST_ERROR).contains(spread) => {
                ("`error` is", "give seconds, from 0 to 86400")
            }
            Self::Measured(all) if all.is_empty() || all.iter().any(|it| (*it as f64).abs() > MOST_ERROR) => {
                ("`errors` are", "list at least one number of seconds, each from -86400 to 86400")
            }
            _ => return Ok(()),
        };
        Err(Error::new(format!("{key} out of range")).with_remedy(remedy))
    }

    pub(super) fn draw(&self, random: &mut Random) -> Seconds {
        match self {
            Self::Normal(spread) => -(spread * random.normal()).round() as Seconds,
            Self::Measured(all) => all[random.below(all.len())],
        }
    }
}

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
