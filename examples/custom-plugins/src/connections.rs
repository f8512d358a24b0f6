//! An objective.

use holdshort::{CostContext, Curve, Flight, Objective, Result, register};

/// Passengers who miss a connection because their flight leaves after the time in its column `connect_by`.
#[derive(serde::Deserialize, schemars::JsonSchema)]
struct MissedConnections {
    /// Seconds that the onward flight will wait.
    #[serde(default)]
    grace: u32,
}

impl Objective for MissedConnections {
    fn cost(&self, flight: &Flight, context: &CostContext) -> Result<Curve> {
        let Some(last) = context.time(flight, "connect_by")? else { return Ok(Curve::zero()) };
        let passengers = context.number(flight, "connecting")?.unwrap_or(1);
        Ok(Curve::zero().step(last + i64::from(self.grace) + 1, passengers))
    }

    fn columns(&self) -> Vec<String> {
        vec!["connect_by".into(), "connecting".into()]
    }
}

register!(Objective, "missed-connections", MissedConnections);
