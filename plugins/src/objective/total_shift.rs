//! The objective `total-shift`.

use holdshort_framework::{CostContext, Curve, Flight, Objective, Result, register};
use schemars::JsonSchema;
use serde::Deserialize;

/// The places that flights lose or gain against the order of arrival, summed.
#[derive(Deserialize, JsonSchema)]
struct TotalShift;

impl Objective for TotalShift {
    fn cost(&self, _: &Flight, _: &CostContext) -> Result<Curve> {
        Ok(Curve::zero().places_lost(0, 1).places_gained(0, 1))
    }
}

register!(Objective, "total-shift", TotalShift);
