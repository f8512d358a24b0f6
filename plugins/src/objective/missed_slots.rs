//! The objective `missed-slots`.

use holdshort_framework::{CostContext, Curve, Flight, Objective, Result, register};
use schemars::JsonSchema;
use serde::Deserialize;

/// The flights that leave after their window closes. It makes windows close softly.
#[derive(Deserialize, JsonSchema)]
struct MissedSlots;

impl Objective for MissedSlots {
    fn cost(&self, flight: &Flight, _: &CostContext) -> Result<Curve> {
        Ok(flight.closes().map_or_else(Curve::zero, |closes| Curve::zero().step(closes + 1, 1)))
    }

    fn softens_windows(&self) -> bool {
        true
    }
}

register!(Objective, "missed-slots", MissedSlots);
