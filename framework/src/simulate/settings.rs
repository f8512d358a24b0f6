//! What the planner knows, and how it may plan.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::errors::Errors;
use crate::model::{FURTHEST, Seconds};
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
    /// Over so long before a flight comes, its forecast improves. With 0 it never does.
    pub improving: u64,
    /// Holds flights at their stands, so that they reach the area so long before their planned take-off.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub meter: Option<u64>,
    /// With `meter`: a start-up time that is due within so long stays as it is.
    pub firm: u64,
    /// In place of `meter`: flights start up in order, while fewer than so many are taxiing.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_taxiing: Option<u32>,
}

impl Default for Simulation {
    fn default() -> Self {
        Self {
            horizon: 900,
            freeze: 0,
            every: 60,
            error: 0.0,
            seed: 1,
            improving: 0,
            meter: None,
            firm: 120,
            max_taxiing: None,
        }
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
        Errors::Normal(self.error).check()?;
        if self.max_taxiing == Some(0) {
            return Err(Error::new("`max_taxiing` is 0, so nobody could leave").with_remedy("give 1 or more"));
        }
        if self.meter.is_some() && self.max_taxiing.is_some() {
            return Err(
                Error::new("`meter` and `max_taxiing` are two ways of holding flights").with_remedy("choose one")
            );
        }
        Ok(())
    }

    /// Whether flights are held at their stands.
    pub fn holds(&self) -> bool {
        self.meter.is_some() || self.max_taxiing.is_some()
    }
}

/// Longer than any day, and still safe to add.
pub(super) fn span(seconds: u64) -> Seconds {
    seconds.min(4 * FURTHEST as u64) as Seconds
}
