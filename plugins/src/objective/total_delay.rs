//! The objective `total-delay`.

use holdshort_framework::{CostContext, Curve, Flight, Objective, Result, register};
use schemars::JsonSchema;
use serde::Deserialize;

/// The seconds from `ready` to take-off, summed.
#[derive(Deserialize, JsonSchema)]
struct TotalDelay;

impl Objective for TotalDelay {
    fn cost(&self, flight: &Flight, _: &CostContext) -> Result<Curve> {
        Ok(Curve::zero().ramp(flight.ready(), 1))
    }
}

register!(Objective, "total-delay", TotalDelay);
