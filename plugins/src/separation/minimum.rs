//! The rule `minimum`.

use holdshort_framework::{Movement, Seconds, Separation, register};
use schemars::JsonSchema;
use serde::Deserialize;

/// The same gap between any two flights.
#[derive(Deserialize, JsonSchema)]
struct Minimum {
    /// The gap.
    seconds: u16,
}

impl Separation for Minimum {
    fn gap(&self, _: &Movement, _: &Movement) -> Seconds {
        self.seconds.into()
    }
}

register!(Separation, "minimum", Minimum);
