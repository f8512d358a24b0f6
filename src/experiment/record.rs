//! What is stored of one run.

use holdshort_framework::{Departure, Improvement, Seconds, Status};
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::account::Account;
use crate::output::day::Held;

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

/// The parts of an experiment.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Dimension {
    Traffic,
    Layout,
    Rules,
    Objectives,
    Solver,
    Simulation,
}

impl Dimension {
    pub const ALL: [Self; 6] =
        [Self::Layout, Self::Rules, Self::Objectives, Self::Solver, Self::Simulation, Self::Traffic];

    pub fn name(self) -> &'static str {
        match self {
            Self::Traffic => "traffic",
            Self::Layout => "layout",
            Self::Rules => "rules",
            Self::Objectives => "objectives",
            Self::Solver => "solver",
            Self::Simulation => "simulation",
        }
    }
}

/// Which run it is.
#[derive(Clone, Serialize, Deserialize)]
pub struct Labels {
    /// From 1.
    pub run: usize,
    /// The same for the runs on one instance, under one set of rules and objectives, on one layout, in one simulation.
    pub case: usize,
    pub traffic: String,
    pub instance: String,
    pub layout: String,
    pub rules: String,
    pub solver: String,
    /// Under keys such as `solver.local`.
    pub sweep: IndexMap<String, String>,
    /// If the experiment has the part `objectives`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub objectives: Option<String>,
    /// If the solver is random.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub seed: Option<u64>,
    /// If the experiment has the part `simulation`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub simulation: Option<String>,
}

impl Labels {
    /// The name of a part, with its swept values.
    pub fn variant(&self, dimension: Dimension) -> &str {
        match dimension {
            Dimension::Traffic => &self.traffic,
            Dimension::Layout => &self.layout,
            Dimension::Rules => &self.rules,
            Dimension::Objectives => self.objectives.as_deref().unwrap_or_default(),
            Dimension::Solver => &self.solver,
            Dimension::Simulation => self.simulation.as_deref().unwrap_or_default(),
        }
    }

    /// Gives each part the name that `label` has for it.
    pub fn rename_parts(&mut self, label: impl Fn(&str) -> String) {
        let [traffic, layout, rules, objectives, solver, simulation] = [
            Dimension::Traffic,
            Dimension::Layout,
            Dimension::Rules,
            Dimension::Objectives,
            Dimension::Solver,
            Dimension::Simulation,
        ]
        .map(|it| label(self.part(it)) + &self.variant(it)[self.part(it).len()..]);
        (self.traffic, self.layout, self.rules, self.solver) = (traffic, layout, rules, solver);
        self.objectives = self.objectives.as_ref().map(|_| objectives);
        self.simulation = self.simulation.as_ref().map(|_| simulation);
    }

    /// The swept settings of a part, each under its own path.
    pub fn swept(&self, dimension: Dimension) -> impl Iterator<Item = (&str, &str)> {
        let own = move |key: &'_ str| key.strip_prefix(dimension.name())?.strip_prefix('.').map(str::len);
        self.sweep.iter().filter_map(move |(key, value)| Some((&key[key.len() - own(key)?..], value.as_str())))
    }

    /// The name of a part without its swept values.
    pub fn part(&self, dimension: Dimension) -> &str {
        let variant = self.variant(dimension);
        variant.strip_suffix(&sweep_suffix(self.swept(dimension))).unwrap_or(variant)
    }
}

/// What a sweep adds to a part's name: each value with the last two steps of its path.
pub fn sweep_suffix<'a>(swept: impl Iterator<Item = (&'a str, &'a str)>) -> String {
    let short = |path: &'a str| path.rmatch_indices('.').nth(1).map_or(path, |(at, _)| &path[at + 1..]);
    let values: Vec<String> = swept.map(|(path, value)| format!("{}={value}", short(path))).collect();
    if values.is_empty() { String::new() } else { format!(" ({})", values.join(", ")) }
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
    /// Its values under the experiment's other objectives; under all for a simulated day that broke a rule.
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    pub scores: IndexMap<String, i64>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub improvements: Vec<Improvement>,
    pub bound: Option<Vec<i64>>,
    /// For a simulated day: the optimum in hindsight, if it is proven.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub hindsight: Option<Vec<i64>>,
    /// The first folders' records have none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub account: Option<Account>,
    /// For a simulated day with holding: what that changed, and for how long each flight was held.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub holding: Option<Held>,
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    pub holds: IndexMap<String, Seconds>,
    pub seconds: f64,
    /// In nodes. The reference and the first folders' records have none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub work: Option<u64>,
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
        self.status == RunStatus::Error
            || (self.status == RunStatus::Solved(Status::Unknown)
                && !self.note.is_empty()
                && self.departures.is_empty())
    }
}
