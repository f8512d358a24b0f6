//! What the planner knows, and how it may plan.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::settings::{Error, Result};

/// How a day is played. All times are seconds.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize, Serialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Simulation {
    /// The planner hears of a flight so long before it is expected, or when it is ready if that is sooner.
    pub horizon: u64,
    /// The flights that are planned within so long go first, in that order, unless one is not there in time.
    pub freeze: u64,
    /// The time between two plans.
    pub every: u32,
    /// The standard deviation of the forecasts that are drawn for flights without an `expected`.
    pub error: f64,
    /// The seed of those forecasts.
    pub seed: u64,
}

impl Default for Simulation {
    fn default() -> Self {
        Self { horizon: 900, freeze: 0, every: 60, error: 0.0, seed: 1 }
    }
}

impl Simulation {
    /// The work for each plan that is enough to prove most.
    pub const USUAL_WORK: u64 = 30_000;

    /// Refuses settings that make no sense.
    pub fn check(&self) -> Result<()> {
        if self.every == 0 {
            return Err(Error::new("`every` is 0").with_remedy("give the seconds between two plans, 1 or more"));
        }
        if !(0.0..=86_400.0).contains(&self.error) {
            return Err(Error::new("`error` is out of range").with_remedy("give seconds, from 0 to 86400"));
        }
        Ok(())
    }
}
