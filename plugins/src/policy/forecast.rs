//! The policy `forecast`.

use holdshort_framework::{Policy, register};
use schemars::JsonSchema;
use serde::Deserialize;

/// Takes forecasts for the truth, and decides only once a period.
#[derive(Deserialize, JsonSchema)]
struct Trusting;

impl Policy for Trusting {}

register!(Policy, "forecast", Trusting);
