//! The objective `max-shift`.

use holdshort_framework::{Combine, CostContext, Curve, Flight, Objective, Result, register};
use schemars::JsonSchema;
use serde::Deserialize;

/// The most places that any flight loses or gains against the order of arrival.
#[derive(Deserialize, JsonSchema)]
struct MaxShift;

impl Objective for MaxShift {
    fn cost(&self, _: &Flight, _: &CostContext) -> Result<Curve> {
        Ok(Curve::zero().places_lost(0, 1).places_gained(0, 1))
    }

    fn combine(&self) -> Combine {
        Combine::Greatest
    }
}

register!(Objective, "max-shift", MaxShift);
