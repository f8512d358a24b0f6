//! The rule `matrix`.

use holdshort_framework::{Error, Located, Movement, Result, Seconds, Separation, register};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use schemars::JsonSchema;
use serde::Deserialize;

type ByValue<T> = IndexMap<String, T, FxBuildHasher>;
type Row = ByValue<Located<u16>>;

/// Your own table of gaps over any column. A flight with an empty cell there gets the greatest gap that could apply.
#[derive(Deserialize, JsonSchema)]
struct Matrix {
    /// The column.
    by: String,
    /// `seconds.LEADER.FOLLOWER`. The rows declare the values; a missing cell is 0.
    seconds: ByValue<Row>,
}

impl Separation for Matrix {
    fn gap(&self, leader: &Movement, follower: &Movement) -> Seconds {
        let in_row = |row: &Row| match follower.get(&self.by) {
            "" => row.values().map(|gap| **gap).max(),
            value => row.get(value).map(|gap| **gap),
        };
        let gap = match leader.get(&self.by) {
            "" => self.seconds.values().filter_map(in_row).max(),
            value => self.seconds.get(value).and_then(in_row),
        };
        gap.unwrap_or(0).into()
    }

    fn columns(&self) -> Vec<String> {
        vec![self.by.clone()]
    }

    fn check_flight(&self, flight: &Movement) -> Result<()> {
        self.check_value(flight.get(&self.by))
    }

    fn check_settings(&self) -> Result<()> {
        let mut cells = self.seconds.values().flatten();
        cells.try_for_each(|(follower, gap)| self.check_value(follower).map_err(|error| error.at(gap.location())))
    }
}

impl Matrix {
    fn check_value(&self, value: &str) -> Result<()> {
        if value.is_empty() || self.seconds.contains_key(value) {
            return Ok(());
        }
        let error = Error::unknown(&self.by, value, self.seconds.keys());
        let remedy = format!("{} (or give it a row in the matrix)", error.remedy().unwrap_or_default());
        Err(error.with_remedy(remedy))
    }
}

register!(Separation, "matrix", Matrix);
