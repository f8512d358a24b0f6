//! The constraint `precedence`.

use std::collections::HashMap;

use holdshort_framework::{Constraint, Error, OrderLimits, Result, register};
use schemars::JsonSchema;
use serde::Deserialize;

/// Flights with the same value in a column keep their order of arrival. An empty cell binds nobody.
#[derive(Deserialize, JsonSchema)]
struct Precedence {
    /// The column.
    by: String,
}

impl Constraint for Precedence {
    fn limit(&self, order: &mut OrderLimits) -> Result<()> {
        let mut last_with = HashMap::new();
        // One that has left out of turn must not break the chain between those before and after it.
        let waiting = order.flights().iter().enumerate().filter(|(_, flight)| flight.departed().is_none());
        for (number, flight) in waiting.filter(|(_, flight)| !flight.get(&self.by).is_empty()) {
            if let Some(before) = last_with.insert(flight.get(&self.by), number) {
                order.before(before, number);
            }
        }
        Ok(())
    }

    fn columns(&self) -> Vec<String> {
        vec![self.by.clone()]
    }

    fn check_settings(&self) -> Result<()> {
        if ["", "ready", "ctot", "earliest", "latest", "takeoff", "weight"].contains(&&*self.by.to_lowercase()) {
            return Err(Error::new(format!("`{}` is no column of text", self.by))
                .with_remedy("name one such as `sid` or `airline`; copy a column of numbers under another header"));
        }
        Ok(())
    }
}

register!(Constraint, "precedence", Precedence);
