//! A source of traffic.

use holdshort::{Flight, Result, Traffic, TrafficContext, register};

/// A hub's wave: a flight every half minute, of which each fourth must leave within four minutes.
#[derive(serde::Deserialize, schemars::JsonSchema)]
struct Waves {
    /// The number of flights in each instance.
    sizes: Vec<u8>,
}

impl Traffic for Waves {
    fn instances(&self, _: &TrafficContext) -> Result<Vec<String>> {
        Ok(self.sizes.iter().map(|size| format!("{size} flights")).collect())
    }

    fn flights(&self, index: usize, _: &TrafficContext) -> Result<Vec<Flight>> {
        let flights = (0..i64::from(self.sizes[index])).map(|number| {
            let (ready, wake) = (30 * number, if number % 3 == 0 { "H" } else { "M" });
            let flight =
                Flight::new(format!("F{number}"), ready).with("wake", wake).with("sid", (number % 5).to_string());
            flight.with_latest((number % 4 == 3).then_some(ready + 240))
        });
        Ok(flights.collect())
    }
}

register!(Traffic, "waves", Waves);
