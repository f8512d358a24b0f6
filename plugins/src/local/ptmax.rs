//! The local evaluator `ptmax`.

use holdshort_framework::register;
use holdshort_framework::search::{Local, Nodes};
use schemars::JsonSchema;
use serde::Deserialize;

/// The last take-off so far.
#[derive(Clone, Deserialize, JsonSchema)]
struct Ptmax;

impl Local for Ptmax {
    fn rank(&mut self, nodes: &mut Nodes) {
        nodes.rank_by(|node| node.takeoff() as f64);
    }
}

register!(Local, "ptmax", Ptmax);
