//! What a solver returns.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::stats::Stats;
use crate::model::{Operation, Seconds};

/// How much is known about an [`Answer`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Status {
    /// Proven best.
    Optimal,
    /// Valid, not proven best.
    Feasible,
    /// Proven that no valid schedule exists.
    Infeasible,
    /// None found, none ruled out.
    Unknown,
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Optimal => "optimal",
            Self::Feasible => "feasible",
            Self::Infeasible => "infeasible",
            Self::Unknown => "unknown",
        })
    }
}

/// The limit that ended a search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// The time limit.
    Time,
    /// The memory limit.
    Memory,
    /// The limit on work.
    Work,
    /// The interrupt flag, as by Ctrl-C.
    Interrupt,
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Time => "time limit",
            Self::Memory => "memory limit",
            Self::Work => "work limit",
            Self::Interrupt => "interrupt",
        })
    }
}

/// A flight moves on by one position.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Move {
    /// The flight.
    pub id: String,
    /// The position that it enters.
    pub to: String,
    /// When it does, on a layout whose moves take time.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub time: Option<Seconds>,
}

/// One take-off or, on a layout with runways, one landing.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Departure {
    /// The flight.
    pub id: String,
    /// When it takes off or lands.
    pub takeoff: Seconds,
    /// Where it enters the runway. For a landing, that is the runway itself.
    pub entrance: String,
    /// The moves that happen just before, in order.
    #[serde(default)]
    pub moves: Vec<Move>,
    /// Its runway, if the layout names any.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub runway: Option<String>,
    /// Whether it takes off or lands.
    #[serde(default, rename = "movement", skip_serializing_if = "Operation::is_departure")]
    pub operation: Operation,
}

/// A moment at which a search came to hold a better valid schedule.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Improvement {
    /// Counted as [`Answer::seconds`] is.
    pub seconds: f64,
    /// Counted as [`Answer::work`] is; `None` in what an earlier release has stored.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub work: Option<u64>,
    /// One value per objective.
    pub objective: Vec<i64>,
}

/// A solver's result. Its schedule has passed the checker.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Answer {
    /// How much is known.
    pub status: Status,
    /// One value per objective; `None` without a valid schedule.
    pub objective: Option<Vec<i64>>,
    /// No valid schedule is better than this list, compared in order; `None` if the solver has no bound.
    pub bound: Option<Vec<i64>>,
    /// The one sequence of take-offs and landings; empty without a valid schedule.
    pub departures: Vec<Departure>,
    /// The limit that ended the search early, if one did.
    pub stopped: Option<Stop>,
    /// Seconds to build the problem and its tables, search, and check.
    pub seconds: f64,
    /// Work done, in the units of [`Limits::with_work`](crate::Limits::with_work).
    pub work: u64,
    /// In order.
    pub improvements: Vec<Improvement>,
    /// What each block did, if the limits asked for that.
    pub stats: Option<Stats>,
}
