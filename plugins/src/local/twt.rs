//! The local evaluator `twt`.

use holdshort_framework::register;
use holdshort_framework::search::{Local, Nodes};
use schemars::JsonSchema;
use serde::Deserialize;

/// The total waiting so far.
#[derive(Clone, Deserialize, JsonSchema)]
struct Twt;

impl Local for Twt {
    fn rank(&mut self, nodes: &mut Nodes) {
        nodes.rank_by(|node| node.total_wait() as f64);
    }
}

register!(Local, "twt", Twt);
