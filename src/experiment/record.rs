//! What is stored of one run.

use holdshort_framework::{Departure, Seconds, Status};
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

/// The columns of `results.csv` that no objective may be named after.
pub const FIXED_COLUMNS: [&str; 12] = [
    "run",
    "traffic",
    "instance",
    "layout",
    "rules",
    "solver",
    "status",
    "seconds",
    "pi",
    "bound",
    "slots_missed",
    "note",
];

/// Which run it is.
#[derive(Clone, Serialize, Deserialize)]
pub struct Labels {
    /// From 1.
    pub run: usize,
    /// The same for the runs on one instance, under one set of rules, on one layout.
    pub case: usize,
    pub traffic: String,
    pub instance: String,
    pub layout: String,
    pub rules: String,
    pub solver: String,
    /// Under keys such as `solver.local`.
    pub sweep: IndexMap<String, String>,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum RunStatus {
    Reference,
    Error,
    #[serde(untagged)]
    Solved(Status),
}

impl std::fmt::Display for RunStatus {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Reference => f.write_str("reference"),
            Self::Error => f.write_str("error"),
            Self::Solved(status) => status.fmt(f),
        }
    }
}

/// It is also a plan that `check` and `--start` read.
#[derive(Serialize, Deserialize)]
pub struct Record {
    pub format: u32,
    pub labels: Labels,
    pub status: RunStatus,
    pub objective: Option<Vec<i64>>,
    pub bound: Option<Vec<i64>>,
    pub seconds: f64,
    pub slots_missed: Option<usize>,
    /// The limit that stopped it, or what went wrong.
    pub note: String,
    pub departures: Vec<Departure>,
    /// For the reference only: each departure's `ready`, and when its window opens and closes.
    pub windows: Vec<(Seconds, Seconds, Option<Seconds>)>,
}

impl Record {
    /// It broke down, or a limit stopped it empty-handed. A heuristic that finds no schedule has not failed.
    pub fn has_failed(&self) -> bool {
        self.status == RunStatus::Error || (self.status == RunStatus::Solved(Status::Unknown) && !self.note.is_empty())
    }
}
