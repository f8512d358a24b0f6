//! The objective `weighted-delay`.

use holdshort_framework::{CostContext, Curve, Flight, Objective, Result, register};
use schemars::JsonSchema;
use serde::Deserialize;

/// The seconds from `ready` to take-off, each times its flight's `weight`, summed.
#[derive(Deserialize, JsonSchema)]
struct WeightedDelay;

impl Objective for WeightedDelay {
    fn cost(&self, flight: &Flight, _: &CostContext) -> Result<Curve> {
        Ok(Curve::zero().ramp(flight.ready(), flight.weight().into()))
    }
}

register!(Objective, "weighted-delay", WeightedDelay);
