//! Settings that flags and experiment files have in common.

use std::time::Duration;

use holdshort_framework::{Error, Layout, Objectives, Operation, Result, Rules};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::lists::OF_RUNWAYS;

pub const DEFAULT_MEMORY: &str = "2GB";
pub const DEFAULT_OBJECTIVES: &str = "makespan,total-delay";

/// Whether windows close hard.
#[derive(Clone, Copy, Default, PartialEq, Deserialize, Serialize, JsonSchema)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Slots {
    /// A schedule that misses a slot is not valid.
    #[default]
    Hard,
    /// Missed slots and lateness are minimised before the other objectives.
    Soft,
}

impl Slots {
    /// The objectives that this choice makes of the given ones.
    pub fn apply(self, objectives: Objectives) -> Result<Objectives> {
        Ok(if self == Self::Soft { Objectives::load("missed-slots,lateness")?.then(&objectives) } else { objectives })
    }

    /// Refuses objectives that have no front under this choice.
    pub fn check_for_a_front(self, objectives: &Objectives) -> Result<()> {
        let (cause, remedy) = if objectives.names().count() != 2 {
            ("a front needs exactly two objectives", "name two, as in `total-delay,total-shift`")
        } else if self == Self::Soft && self.apply(objectives.clone())?.names().count() != 4 {
            (
                "soft slots settle `missed-slots` and `lateness` first, which leaves nothing to trade",
                "leave slots hard: either objective makes them soft",
            )
        } else {
            return Ok(());
        };
        Err(Error::new(cause).with_remedy(remedy))
    }
}

/// The columns that are read of a list.
pub struct Columns {
    pub required: Vec<String>,
    pub optional: Vec<String>,
}

impl Columns {
    pub fn of<'a>(rules: &Rules, objectives: &Objectives, layouts: impl IntoIterator<Item = &'a Layout>) -> Self {
        let layouts: Vec<&Layout> = layouts.into_iter().collect();
        let wake = layouts.iter().any(|layout| layout.reads_wake()).then(|| "wake".to_owned());
        let of_rules = match layouts.iter().any(|layout| layout.has_runways()) {
            true => [rules.columns_for(&Operation::ALL), OF_RUNWAYS.map(str::to_owned).into()].concat(),
            false => rules.columns(),
        };
        let of_layouts = layouts.iter().flat_map(|layout| layout.optional_columns());
        Self {
            required: of_rules.into_iter().chain(objectives.columns()).chain(wake).collect(),
            optional: of_layouts.chain(rules.optional_columns()).chain(objectives.optional_columns()).collect(),
        }
    }

    pub fn all(self) -> Vec<String> {
        [self.required, self.optional].concat()
    }
}

pub fn duration(seconds: f64) -> Result<Duration, &'static str> {
    (seconds >= 0.0)
        .then(|| Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
        .ok_or("write seconds, 0 or more")
}

pub fn bytes(text: &str) -> Result<usize, &'static str> {
    let number = text.trim_end_matches(char::is_alphabetic);
    let unit = match text[number.len()..].to_ascii_lowercase().as_str() {
        "k" | "kb" => 1e3,
        "" | "m" | "mb" => 1e6,
        "g" | "gb" => 1e9,
        "kib" => 1024.0,
        "mib" => 1_048_576.0,
        "gib" => 1_073_741_824.0,
        _ => f64::NAN,
    };
    let bytes = number.trim().parse::<f64>().unwrap_or(f64::NAN) * unit;
    if bytes >= 1.0 { Ok(bytes as usize) } else { Err("write a size such as 500MB or 2GB") }
}
