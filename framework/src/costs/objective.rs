//! What makes one schedule better than another.

use schemars::JsonSchema;
use serde::Deserialize;

use super::context::CostContext;
use super::curve::Curve;
use super::unit::Unit;
use crate::model::Flight;
use crate::settings::{Family, Result};

/// How the flights' costs make an objective's value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Combine {
    /// They add up.
    #[default]
    Sum,
    /// The greatest counts.
    Greatest,
}

impl Combine {
    /// Two costs as one.
    #[inline]
    pub fn of(self, a: i64, b: i64) -> i64 {
        match self {
            Self::Sum => a + b,
            Self::Greatest => a.max(b),
        }
    }
}

/// Flights with the same cell in a column are a group, and the dearest group counts. An empty cell is in none.
#[derive(Clone, Debug)]
pub struct Grouping {
    pub(crate) column: String,
    pub(crate) is_by_mean: bool,
}

impl Grouping {
    /// A group costs the sum of its flights' costs.
    pub fn sums(column: impl Into<String>) -> Self {
        Self { column: column.into(), is_by_mean: false }
    }

    /// A group costs their mean, rounded up.
    pub fn means(column: impl Into<String>) -> Self {
        Self { column: column.into(), is_by_mean: true }
    }
}

/// A criterion to minimise. Any such criterion gets exact search and bounds.
pub trait Objective: Send + Sync {
    /// One flight's cost by its take-off time and its place in the order.
    fn cost(&self, flight: &Flight, context: &CostContext<'_>) -> Result<Curve>;

    /// How the flights' costs make the value. By default they add up.
    fn combine(&self) -> Combine {
        Combine::Sum
    }

    /// Groups of flights to set against each other, in place of [`combine`](Self::combine).
    fn grouping(&self) -> Option<Grouping> {
        None
    }

    /// What its whole numbers stand for.
    fn unit(&self) -> Unit {
        Unit::default()
    }

    /// The columns that it reads where a list has them, such as those of its formulas.
    fn optional_columns(&self) -> Vec<String> {
        Vec::new()
    }

    /// The columns that a flight list must have for it.
    fn columns(&self) -> Vec<String> {
        Vec::new()
    }

    /// Whether it prices late take-offs, so that windows no longer close hard.
    fn softens_windows(&self) -> bool {
        false
    }

    /// Refuses settings that make no sense.
    fn check_settings(&self) -> Result<()> {
        Ok(())
    }
}

impl Family for dyn Objective {
    const NAME: &'static str = "objective";
}
