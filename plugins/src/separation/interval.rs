//! The rule `interval`.

use holdshort_framework::{Error, Movement, Result, Seconds, Separation, register};
use schemars::JsonSchema;
use serde::Deserialize;

/// A minimum departure interval between any two flights on a set of routes. A flight without a `sid` counts as in it.
#[derive(Deserialize, JsonSchema)]
struct Interval {
    /// The values of `sid` that share the interval.
    routes: Vec<String>,
    /// The interval.
    seconds: u16,
}

impl Separation for Interval {
    fn gap(&self, leader: &Movement, follower: &Movement) -> Seconds {
        let is_in = |sid: &str| sid.is_empty() || self.routes.iter().any(|route| route == sid);
        if is_in(leader.get("sid")) && is_in(follower.get("sid")) { self.seconds.into() } else { 0 }
    }

    fn columns(&self) -> Vec<String> {
        vec!["sid".into()]
    }

    fn named_values(&self) -> Vec<(String, String)> {
        self.routes.iter().map(|route| ("sid".into(), route.clone())).collect()
    }

    fn check_settings(&self) -> Result<()> {
        if self.routes.is_empty() {
            return Err(Error::new("this interval has no routes").with_remedy("list them in `routes`"));
        }
        Ok(())
    }
}

register!(Separation, "interval", Interval);
