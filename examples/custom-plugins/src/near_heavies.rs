//! A policy for forecasts.

use holdshort::{Forecast, Occasion, Policy, Seconds, Situation, register};

/// Plans for the flights that are there, and for heavy ones that are due soon.
#[derive(serde::Deserialize, schemars::JsonSchema)]
struct NearHeavies {
    /// How soon, in seconds.
    within: u32,
}

impl Policy for NearHeavies {
    fn ready(&self, forecast: &Forecast, situation: &Situation) -> Option<Seconds> {
        let is_near = forecast.expected <= situation.now + Seconds::from(self.within);
        // Forecasts that have been far off are not worth waiting for.
        let is_trusted = situation.typical_error() < f64::from(self.within);
        (forecast.get("wake") == "H" && is_near && is_trusted).then_some(forecast.expected)
    }

    fn decides(&self, occasion: Occasion) -> bool {
        occasion == Occasion::Arrival
    }
}

register!(Policy, "near-heavies", NearHeavies);
