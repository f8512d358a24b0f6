//! The rule `interval`.

use holdshort_framework::{Error, Movement, Result, Seconds, Separation, register};
use schemars::JsonSchema;
use serde::Deserialize;

/// A minimum interval between any two flights on a set of routes, or with some values in any other column.
///
/// A flight with an empty cell there counts as having every value.
#[derive(Deserialize, JsonSchema)]
struct Interval {
    /// The column, such as `destination`. Default: `sid`.
    by: Option<String>,
    /// The values that share the interval. Left out beside `by`, each value has an interval of its own.
    values: Option<Vec<String>>,
    /// The same as `values`.
    routes: Option<Vec<String>>,
    /// The interval.
    seconds: Option<u16>,
    /// Or a rate, of flights that are evenly spaced: 12 is an interval of 300 s.
    per_hour: Option<f64>,
}

impl Interval {
    fn column(&self) -> &str {
        self.by.as_deref().unwrap_or("sid")
    }

    fn values(&self) -> Option<&Vec<String>> {
        self.values.as_ref().or(self.routes.as_ref())
    }
}

impl Separation for Interval {
    fn gap(&self, leader: &Movement, follower: &Movement) -> Seconds {
        let cells = [leader, follower].map(|flight| flight.get(self.column()));
        let share_it = match self.values() {
            Some(values) => cells.iter().all(|cell| cell.is_empty() || values.iter().any(|value| value == cell)),
            None => cells[0] == cells[1] || cells.contains(&""),
        };
        let by_rate = self.per_hour.map(|rate| (3600.0 / rate).ceil() as Seconds);
        if share_it { self.seconds.map(Seconds::from).or(by_rate).unwrap_or(0) } else { 0 }
    }

    fn columns(&self) -> Vec<String> {
        vec![self.column().into()]
    }

    fn named_values(&self) -> Vec<(String, String)> {
        self.values().into_iter().flatten().map(|value| (self.column().into(), value.clone())).collect()
    }

    fn check_settings(&self) -> Result<()> {
        let (cause, remedy) = if self.values().map_or(self.by.is_none(), Vec::is_empty) {
            ("this interval has no routes", "list them in `routes`, or name a column in `by`")
        } else if self.values.is_some() && self.routes.is_some() {
            ("this interval has both `values` and `routes`", "leave one out")
        } else if self.seconds.is_some() == self.per_hour.is_some() {
            ("an interval needs either `seconds` or `per_hour`", "give one of the two")
        } else if self.per_hour.is_some_and(|rate| rate < 0.06) {
            ("this rate is out of range", "`per_hour` is at least 0.06")
        } else {
            return Ok(());
        };
        Err(Error::new(cause).with_remedy(remedy))
    }
}

register!(Separation, "interval", Interval);
