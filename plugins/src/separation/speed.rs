//! The rule `speed`.

use holdshort_framework::{Error, Movement, Result, Seconds, Separation, register};
use schemars::JsonSchema;
use serde::Deserialize;

use super::route::may_share_a_route;

/// More time on routes that do not diverge, for each speed group by which the follower is faster.
///
/// It asks nothing of a follower that is not faster: `route` gives those their gap.
#[derive(Deserialize, JsonSchema)]
#[serde(default)]
struct Speed {
    /// The column that holds the speed group.
    by: String,
    /// The groups' names, slowest first. Without them a group is a whole number, and a greater one is faster.
    groups: Vec<String>,
    /// The usual gap on such routes, to which a faster follower adds. Rules do not add up, so it is stated here too.
    base: u16,
    /// The seconds added for each group by which the follower is faster.
    per_group: u16,
    /// Sets of routes that do not diverge from each other. A route never diverges from itself.
    together: Vec<Vec<String>>,
}

impl Default for Speed {
    fn default() -> Self {
        Self { by: "speed".into(), groups: Vec::new(), base: 120, per_group: 60, together: Vec::new() }
    }
}

impl Speed {
    fn group(&self, flight: &Movement) -> Result<Seconds> {
        let value = flight.get(&self.by);
        if self.groups.is_empty() {
            return value.parse::<u8>().map(Seconds::from).map_err(|_| {
                Error::new(format!("the speed group `{value}` is not a whole number from 0 to 255"))
                    .with_remedy("correct the cell, or list the groups' names in the rule's `groups`")
            });
        }
        let found = self.groups.iter().position(|group| group == value);
        found.map(|index| index as Seconds).ok_or_else(|| Error::unknown("speed group", value, &self.groups))
    }
}

impl Separation for Speed {
    fn gap(&self, leader: &Movement, follower: &Movement) -> Seconds {
        let holds = |routes: &[String], flight: &Movement| routes.iter().any(|route| route == flight.get("sid"));
        let in_trail = may_share_a_route(leader, follower)
            || self.together.iter().any(|routes| holds(routes, leader) && holds(routes, follower));
        match (self.group(leader), self.group(follower)) {
            (Ok(ahead), Ok(behind)) if in_trail && behind > ahead => {
                Seconds::from(self.base) + Seconds::from(self.per_group) * (behind - ahead)
            }
            _ => 0,
        }
    }

    fn columns(&self) -> Vec<String> {
        vec![self.by.clone(), "sid".into()]
    }

    fn named_values(&self) -> Vec<(String, String)> {
        self.together.iter().flatten().map(|route| ("sid".into(), route.clone())).collect()
    }

    fn check_flight(&self, flight: &Movement) -> Result<()> {
        self.group(flight).map(drop)
    }
}

register!(Separation, "speed", Speed);
