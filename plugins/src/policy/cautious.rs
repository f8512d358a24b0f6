//! The policy `cautious`.

use holdshort_framework::{Error, Forecast, Occasion, Policy, Result, Seconds, Situation, register};
use schemars::JsonSchema;
use serde::Deserialize;

/// Takes each flight as later than its forecast, by as much as forecasts have been off, and decides at every occasion.
///
/// Waiting for a flight that does not come costs the whole queue, while one that comes early is simply fitted in.
#[derive(Deserialize, JsonSchema)]
#[serde(default)]
struct Cautious {
    /// A flight is taken as so many typical errors late.
    margin: f64,
}

impl Default for Cautious {
    fn default() -> Self {
        Self { margin: 0.6 }
    }
}

impl Policy for Cautious {
    fn ready(&self, forecast: &Forecast, situation: &Situation) -> Option<Seconds> {
        let later = (self.margin * situation.typical_error()).round() as Seconds;
        Some(forecast.expected.max(situation.now) + later)
    }

    fn check_settings(&self) -> Result<()> {
        let refusal =
            || Error::new("`margin` is out of range").with_remedy("give a number of typical errors, from 0 to 100");
        (0.0..=100.0).contains(&self.margin).then_some(()).ok_or_else(refusal)
    }

    fn decides(&self, _: Occasion) -> bool {
        true
    }
}

register!(Policy, "cautious", Cautious);
