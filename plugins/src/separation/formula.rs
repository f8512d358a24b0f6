//! The rule `formula`.

use holdshort_framework::{Formula, Movement, Seconds, Separation, register};
use schemars::JsonSchema;
use serde::Deserialize;

/// Your own gap, as a formula over any columns of the two flights.
#[derive(Deserialize, JsonSchema)]
struct ByFormula {
    /// The gap, rounded up, over `leader.COLUMN` and `follower.COLUMN`. Less than 0 asks for none.
    seconds: Formula,
}

impl Separation for ByFormula {
    fn gap(&self, _: &Movement, _: &Movement) -> Seconds {
        0
    }

    fn formula(&self) -> Option<&Formula> {
        Some(&self.seconds)
    }
}

register!(Separation, "formula", ByFormula);
