//! Sources of flight lists for experiments.

use std::path::Path;

use super::problem::{Problem, ProblemBuilder};
use crate::model::{Flight, Rules};
use crate::settings::{Error, Family, Result};

/// A source of instances for an experiment.
pub trait Traffic: Send + Sync {
    /// The names of its instances, which must differ. Also the place to refuse settings that make no sense.
    fn instances(&self, context: &TrafficContext<'_>) -> Result<Vec<String>>;

    /// The flights of the instance at `index` in that list. They must be the same on every call.
    fn flights(&self, index: usize, context: &TrafficContext<'_>) -> Result<Vec<Flight>>;

    /// The same flights as the start of a problem. Override it to add a clock.
    fn problem(&self, index: usize, context: &TrafficContext<'_>) -> Result<ProblemBuilder> {
        Ok(Problem::builder(self.flights(index, context)?))
    }
}

impl Family for dyn Traffic {
    const NAME: &'static str = "traffic";
}

/// What a [`Traffic`] source may know of the experiment.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct TrafficContext<'a> {
    /// The folder that relative paths start from.
    pub folder: &'a Path,
    /// The rules that the flights will be solved under.
    pub rules: &'a Rules,
    /// The columns that rules, objectives and layouts read.
    pub columns: &'a [String],
    /// Those that they read where a list has them.
    pub optional_columns: &'a [String],
    wake_table: WakeTable,
}

type WakeTable = fn(&Rules, &str) -> Result<String>;

impl<'a> TrafficContext<'a> {
    /// A context with these parts.
    pub fn new(folder: &'a Path, rules: &'a Rules, columns: &'a [String]) -> Self {
        let of_rules_alone: WakeTable = |rules, aircraft| {
            let unknown = || {
                Error::new(format!("the rules do not know the type `{aircraft}`"))
                    .with_remedy("add it under `[aircraft]`")
            };
            rules.wake_of_type(aircraft).map(str::to_owned).ok_or_else(unknown)
        };
        Self { folder, rules, columns, optional_columns: &[], wake_table: of_rules_alone }
    }

    /// Says how [`wake_of`](Self::wake_of) looks types up. Without it, only the rules' own `[aircraft]` are known.
    #[must_use]
    pub fn with_wake_table(self, wake_table: fn(&Rules, &str) -> Result<String>) -> Self {
        Self { wake_table, ..self }
    }

    /// The wake category of a type of aircraft under the rules.
    pub fn wake_of(&self, aircraft: &str) -> Result<String> {
        (self.wake_table)(self.rules, aircraft)
    }
}
