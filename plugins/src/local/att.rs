//! The local evaluator `att`.

use holdshort_framework::register;
use holdshort_framework::search::{Local, Nodes};
use schemars::JsonSchema;
use serde::Deserialize;

/// The mean take-off time so far.
#[derive(Clone, Deserialize, JsonSchema)]
struct Att;

impl Local for Att {
    fn rank(&mut self, nodes: &mut Nodes) {
        nodes.rank_by(|node| node.mean_takeoff());
    }
}

register!(Local, "att", Att);
