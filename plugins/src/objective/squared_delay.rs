//! The objective `squared-delay`.

use holdshort_framework::{CostContext, Curve, Flight, Objective, Result, register};
use schemars::JsonSchema;
use serde::Deserialize;

/// The squares of the seconds from `ready` to take-off, summed.
#[derive(Deserialize, JsonSchema)]
struct SquaredDelay;

impl Objective for SquaredDelay {
    fn cost(&self, flight: &Flight, _: &CostContext) -> Result<Curve> {
        Ok(Curve::zero().square(flight.ready(), 1))
    }
}

register!(Objective, "squared-delay", SquaredDelay);
