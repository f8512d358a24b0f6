//! The objective `makespan`.

use holdshort_framework::{Combine, CostContext, Curve, Flight, Objective, Result, register};
use schemars::JsonSchema;
use serde::Deserialize;

/// The last take-off, less the first moment at which any flight's window opens.
#[derive(Deserialize, JsonSchema)]
struct Makespan;

impl Objective for Makespan {
    fn cost(&self, _: &Flight, context: &CostContext) -> Result<Curve> {
        Ok(Curve::zero().ramp(context.first_opening(), 1))
    }

    fn combine(&self) -> Combine {
        Combine::Greatest
    }
}

register!(Objective, "makespan", Makespan);
