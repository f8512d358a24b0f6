//! Take-offs and landings, and which pairs of them a rule binds.

use std::fmt;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::settings::{Error, Result};

/// What a flight does on the runway: the column `movement`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Operation {
    /// It takes off.
    #[default]
    Departure,
    /// It lands.
    Arrival,
}

impl Operation {
    /// Both.
    pub const ALL: [Self; 2] = [Self::Departure, Self::Arrival];

    /// From a cell such as `arrival`, `ARR`, `A` or `landing`. An empty one is a departure.
    pub fn read(text: &str) -> Result<Self> {
        let word: String = text.chars().filter(|c| !" -_.".contains(*c)).flat_map(char::to_lowercase).collect();
        match word.as_str() {
            "" | "d" | "dep" | "dept" | "departure" | "departures" | "departing" | "takeoff" | "out" | "outbound" => {
                Ok(Self::Departure)
            }
            "a" | "arr" | "arrival" | "arrivals" | "arriving" | "landing" | "ldg" | "in" | "inbound" => {
                Ok(Self::Arrival)
            }
            _ => Err(Error::new(format!("unknown movement `{text}`"))
                .with_remedy("write `arrival` or `departure`, or map the value to one of those")),
        }
    }

    /// `departure` or `arrival`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Departure => "departure",
            Self::Arrival => "arrival",
        }
    }

    /// Whether it is a take-off.
    pub fn is_departure(&self) -> bool {
        *self == Self::Departure
    }
}

impl fmt::Display for Operation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// Whom a rule binds.
#[derive(Clone, Copy, Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Between {
    /// Default: `departure`.
    leader: Option<Movements>,
    /// Default: `departure`.
    follower: Option<Movements>,
    /// Default: `same`.
    #[serde(default)]
    runways: Runways,
}

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
enum Movements {
    Departure,
    Arrival,
    Any,
}

#[derive(Clone, Copy, Default, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
enum Runways {
    #[default]
    Same,
    Other,
    Any,
}

impl Between {
    /// With `usual` where it names no movement.
    pub fn or(self, usual: Operation) -> Self {
        let usual = Some(if usual.is_departure() { Movements::Departure } else { Movements::Arrival });
        Self { leader: self.leader.or(usual), follower: self.follower.or(usual), ..self }
    }

    pub fn binds(&self, leader: Operation, follower: Operation, is_same_runway: bool) -> bool {
        let runways = if is_same_runway { Runways::Same } else { Runways::Other };
        includes(self.leader, leader)
            && includes(self.follower, follower)
            && [runways, Runways::Any].contains(&self.runways)
    }

    /// Whether it binds `own`, as leader or as follower, to any of `others`.
    pub fn involves(&self, own: Operation, others: &[Operation]) -> bool {
        let pair = |leader, follower| includes(self.leader, leader) && includes(self.follower, follower);
        others.iter().any(|&other| pair(own, other) || pair(other, own))
    }
}

fn includes(movements: Option<Movements>, operation: Operation) -> bool {
    match movements {
        Some(Movements::Any) => true,
        Some(Movements::Arrival) => operation == Operation::Arrival,
        Some(Movements::Departure) | None => operation == Operation::Departure,
    }
}
