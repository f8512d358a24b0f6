//! The objective `max-delay`.

use holdshort_framework::{Combine, CostContext, Curve, Flight, Objective, Result, register};
use schemars::JsonSchema;
use serde::Deserialize;

/// The longest wait from `ready` to take-off.
#[derive(Deserialize, JsonSchema)]
struct MaxDelay;

impl Objective for MaxDelay {
    fn cost(&self, flight: &Flight, _: &CostContext) -> Result<Curve> {
        Ok(Curve::zero().ramp(flight.ready(), 1))
    }

    fn combine(&self) -> Combine {
        Combine::Greatest
    }
}

register!(Objective, "max-delay", MaxDelay);
