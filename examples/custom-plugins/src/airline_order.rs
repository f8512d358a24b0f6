//! A constraint.

use holdshort::{Constraint, OrderLimits, Result, register};

/// An airline's flights keep their order among themselves, and its first flight loses few places.
#[derive(serde::Deserialize, schemars::JsonSchema)]
struct AirlineOrder {
    /// The most places that an airline's first flight may lose.
    first_loses: u32,
}

impl Constraint for AirlineOrder {
    fn limit(&self, order: &mut OrderLimits) -> Result<()> {
        let flights = order.flights();
        for (number, flight) in flights.iter().enumerate() {
            match flights[..number].iter().rposition(|other| other.get("airline") == flight.get("airline")) {
                Some(previous) => order.before(previous, number),
                None => order.shift(number, i64::MIN..=self.first_loses.into()),
            }
        }
        Ok(())
    }

    fn columns(&self) -> Vec<String> {
        vec!["airline".into()]
    }
}

register!(Constraint, "airline-order", AirlineOrder);
