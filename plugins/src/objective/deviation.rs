//! The objective `deviation`.

use holdshort_framework::{CostContext, Curve, Error, Flight, Objective, Result, register};
use schemars::JsonSchema;
use serde::Deserialize;

/// The seconds before `target` times `early`, and those after it times `late`, summed. Both count as 1 where empty.
///
/// A flight without a target costs nothing. One with a target may wait although it could go.
#[derive(Deserialize, JsonSchema)]
struct Deviation;

impl Objective for Deviation {
    fn cost(&self, flight: &Flight, context: &CostContext) -> Result<Curve> {
        let Some(target) = context.time(flight, "target")? else { return Ok(Curve::zero()) };
        let rate = |column| match context.number(flight, column)?.unwrap_or(1) {
            ..0 => {
                Err(Error::new(format!("its `{column}` is negative")).with_remedy("write a cost per second, 0 or more"))
            }
            rate => Ok(rate),
        };
        let first = flight.departed().unwrap_or(flight.ready()).min(flight.ready());
        Ok(Curve::zero().early(first, target, rate("early")?).ramp(target, rate("late")?))
    }

    fn columns(&self) -> Vec<String> {
        vec!["target".into()]
    }
}

register!(Objective, "deviation", Deviation);
