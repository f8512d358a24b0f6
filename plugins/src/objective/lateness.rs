//! The objective `lateness`.

use holdshort_framework::{CostContext, Curve, Flight, Objective, Result, register};
use schemars::JsonSchema;
use serde::Deserialize;

/// The seconds by which flights leave after their window closes, summed. It makes windows close softly.
#[derive(Deserialize, JsonSchema)]
struct Lateness;

impl Objective for Lateness {
    fn cost(&self, flight: &Flight, _: &CostContext) -> Result<Curve> {
        Ok(flight.closes().map_or_else(Curve::zero, |closes| Curve::zero().ramp(closes, 1)))
    }

    fn softens_windows(&self) -> bool {
        true
    }
}

register!(Objective, "lateness", Lateness);
