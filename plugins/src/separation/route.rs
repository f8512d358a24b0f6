//! The rule `route`.

use holdshort_framework::{Movement, Seconds, Separation, register};
use schemars::JsonSchema;
use serde::Deserialize;

/// A gap between flights of the same `sid`. A flight without one counts as on every route.
#[derive(Deserialize, JsonSchema)]
struct Route {
    /// The gap, in seconds.
    same: u16,
}

impl Separation for Route {
    fn gap(&self, leader: &Movement, follower: &Movement) -> Seconds {
        if may_share_a_route(leader, follower) { self.same.into() } else { 0 }
    }

    fn columns(&self) -> Vec<String> {
        vec!["sid".into()]
    }
}

pub(super) fn may_share_a_route(a: &Movement, b: &Movement) -> bool {
    let (a, b) = (a.get("sid"), b.get("sid"));
    a == b || a.is_empty() || b.is_empty()
}

register!(Separation, "route", Route);
