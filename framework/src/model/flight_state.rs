//! Where a flight is when the plan begins.

use super::clock::Seconds;
use super::flight::Flight;
use crate::settings::{Error, Result};

/// Where a flight is when the plan begins. A list states it in the columns `holding_at`, `ahead` and `takeoff`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FlightState<'a> {
    /// It is in its queue, or still to come.
    Queued,
    /// It stands in the holding area.
    Holding {
        /// The name of its position.
        position: &'a str,
        /// How many stand before it there. Without this, flights stand in order of `ready`.
        ahead: Option<usize>,
    },
    /// It has taken off or landed at this time.
    Gone(Seconds),
}

impl Flight {
    /// Where it is. That is an error if `ahead` is no count.
    pub fn state(&self) -> Result<FlightState<'_>> {
        let count = |text: &str| {
            text.parse().map_err(|_| {
                Error::new(format!("`{text}` under `ahead` is no count"))
                    .with_remedy("write how many stand before it, from 0")
            })
        };
        Ok(match (self.departed(), self.get("holding_at"), self.get("ahead")) {
            (Some(time), ..) => FlightState::Gone(time),
            (None, "", _) => FlightState::Queued,
            (None, position, "") => FlightState::Holding { position, ahead: None },
            (None, position, ahead) => FlightState::Holding { position, ahead: Some(count(ahead)?) },
        })
    }

    /// The same flight somewhere else.
    #[must_use]
    pub fn with_state(self, state: FlightState<'_>) -> Self {
        let nowhere =
            if self.get("holding_at").is_empty() { self } else { self.with("holding_at", "").with("ahead", "") };
        match state {
            FlightState::Queued => nowhere.with_departed(None),
            FlightState::Gone(time) => nowhere.with_departed(time),
            FlightState::Holding { position, ahead } => {
                let ahead = ahead.map(|ahead| ahead.to_string()).unwrap_or_default();
                nowhere.with_departed(None).with("holding_at", position).with("ahead", ahead)
            }
        }
    }
}
