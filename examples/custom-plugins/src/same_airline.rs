//! A separation rule.

use holdshort::{Movement, Seconds, Separation, register};

/// A gap between flights of one airline, whose similar call signs are easy to confuse.
#[derive(serde::Deserialize, schemars::JsonSchema)]
struct SameAirline {
    /// The gap.
    seconds: u16,
}

impl Separation for SameAirline {
    fn gap(&self, leader: &Movement, follower: &Movement) -> Seconds {
        if leader.get("airline") == follower.get("airline") { self.seconds.into() } else { 0 }
    }

    fn columns(&self) -> Vec<String> {
        vec!["airline".into()]
    }
}

register!(Separation, "same-airline", SameAirline);
