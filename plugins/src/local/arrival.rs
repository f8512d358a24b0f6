//! The local evaluator `arrival`.

use holdshort_framework::register;
use holdshort_framework::search::{Local, Nodes};
use schemars::JsonSchema;
use serde::Deserialize;

/// Order of arrival: the flight that has waited longest goes first.
#[derive(Clone, Deserialize, JsonSchema)]
struct Arrival;

impl Local for Arrival {
    fn rank(&mut self, nodes: &mut Nodes) {
        let task = nodes.task();
        nodes.rank_by(|node| task.arrival(node.last_flight()) as f64);
    }
}

register!(Local, "arrival", Arrival);
