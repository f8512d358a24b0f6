//! The plugin trait for how a planner treats forecasts, and what it is shown.

use crate::model::{Flight, Seconds};
use crate::settings::{Family, Result};

/// No other column is shown, since a list may have the true times under any header.
const SHOWN: [&str; 8] = ["wake", "type", "sid", "stand", "queue", "runway", "movement", "airline"];

/// How forecasts become the problem that is solved, and when it is solved.
///
/// The flights that are there are always in the problem, with their true times. A policy is never shown any other
/// true time. As they stand, its methods take forecasts for the truth and decide only once a period.
pub trait Policy: Send + Sync {
    /// When the plan is to take a flight as ready that is not there yet. `None` leaves it out, and a time that is past
    /// counts as now.
    fn ready(&self, forecast: &Forecast<'_>, _situation: &Situation<'_>) -> Option<Seconds> {
        Some(forecast.expected)
    }

    /// Refuses settings that make no sense.
    fn check_settings(&self) -> Result<()> {
        Ok(())
    }

    /// Whether to search for a new plan between two periods. If not, the last order is only timed again.
    fn decides(&self, _occasion: Occasion) -> bool {
        false
    }
}

impl Family for dyn Policy {
    const NAME: &'static str = "policy";
}

/// What can happen between two periods.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Occasion {
    /// A flight has come when the plan did not expect it.
    Arrival,
    /// The plan's next step is due, and there is news since it was made, or its flight is not there.
    RunwayFree,
}

/// A flight that is known to be coming.
#[non_exhaustive]
pub struct Forecast<'a> {
    /// When it is expected at the holding area. That may be past.
    pub expected: Seconds,
    pub(super) flight: &'a Flight,
}

impl Forecast<'_> {
    /// Its name.
    pub fn id(&self) -> &str {
        self.flight.id()
    }

    /// Its `wake`, `type`, `sid`, `stand`, `queue`, `runway`, `movement` or `airline`. Any other column is empty.
    pub fn get(&self, column: &str) -> &str {
        if SHOWN.contains(&column) { self.flight.get(column) } else { "" }
    }
}

/// What the planner has seen so far.
#[non_exhaustive]
pub struct Situation<'a> {
    /// The present time.
    pub now: Seconds,
    /// How much later than their first forecasts the last flights came, and how late those are that are overdue.
    pub errors: &'a [Seconds],
}

impl Situation<'_> {
    /// The root mean square of the errors; 0 before there are any.
    pub fn typical_error(&self) -> f64 {
        (self.errors.iter().map(|&error| (error as f64).powi(2)).sum::<f64>() / self.errors.len().max(1) as f64).sqrt()
    }
}
