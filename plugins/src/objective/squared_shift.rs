//! The objective `squared-shift`.

use holdshort_framework::{CostContext, Curve, Flight, Objective, Result, register};
use schemars::JsonSchema;
use serde::Deserialize;

/// The squares of the places that flights lose or gain against the order of arrival, summed.
#[derive(Deserialize, JsonSchema)]
struct SquaredShift;

impl Objective for SquaredShift {
    fn cost(&self, _: &Flight, _: &CostContext) -> Result<Curve> {
        Ok(Curve::zero().places_squared(1))
    }
}

register!(Objective, "squared-shift", SquaredShift);
