//! The constraint `position-shift`.

use holdshort_framework::{Constraint, OrderLimits, Result, register};
use schemars::JsonSchema;
use serde::Deserialize;

/// No flight gains or loses more than so many places against the order of arrival.
#[derive(Deserialize, JsonSchema)]
struct PositionShift {
    /// The most places that a flight may gain. Default: `places`.
    earlier: Option<u32>,
    /// The most places that a flight may lose. Default: `places`.
    later: Option<u32>,
    /// The same each way. Default: any number.
    places: Option<u32>,
}

impl Constraint for PositionShift {
    fn limit(&self, order: &mut OrderLimits) -> Result<()> {
        let most = |places: Option<u32>| places.or(self.places).map_or(i64::MAX, i64::from);
        if self.earlier.or(self.later).or(self.places).is_some() {
            for flight in 0..order.flights().len() {
                order.shift(flight, -most(self.earlier)..=most(self.later));
            }
        }
        Ok(())
    }
}

register!(Constraint, "position-shift", PositionShift);
