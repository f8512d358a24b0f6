//! An objective that goes by a flight's place in the order.

use holdshort::{CostContext, Curve, Flight, Objective, Result, register};

/// The places that flights lose, squared, and counted for each connecting passenger.
#[derive(serde::Deserialize, schemars::JsonSchema)]
struct FairShare {
    /// So many places may be lost for nothing.
    #[serde(default)]
    free: u32,
}

impl Objective for FairShare {
    fn cost(&self, flight: &Flight, context: &CostContext) -> Result<Curve> {
        let (passengers, free) = (context.number(flight, "connecting")?.unwrap_or(1), i64::from(self.free));
        // A shift above 0 is a loss: the flight goes later than its turn.
        context.by_shift(move |shift| passengers * (shift - free).max(0).pow(2))
    }

    fn columns(&self) -> Vec<String> {
        vec!["connecting".into()]
    }
}

register!(Objective, "fair-share", FairShare);
