//! The objective `queue-delay`.

use holdshort_framework::{CostContext, Curve, Flight, Objective, Result, register};
use schemars::JsonSchema;
use serde::Deserialize;

/// The seconds by which flights leave later than they could have alone, summed. Unimpeded taxiing is no part of it.
#[derive(Deserialize, JsonSchema)]
struct QueueDelay;

impl Objective for QueueDelay {
    fn cost(&self, _: &Flight, context: &CostContext) -> Result<Curve> {
        Ok(Curve::zero().ramp(context.soonest(), 1))
    }
}

register!(Objective, "queue-delay", QueueDelay);
