//! A local evaluator.

use holdshort::register;
use holdshort::search::{Local, Nodes};

/// Prefers the take-off whose window closes soonest.
#[derive(Clone, serde::Deserialize, schemars::JsonSchema)]
struct Urgency {
    /// A flight without a window counts as due so many seconds after it is ready.
    due_after: u32,
}

impl Local for Urgency {
    fn rank(&mut self, nodes: &mut Nodes) {
        let task = nodes.task();
        nodes.rank_by(|node| {
            let flight = task.flight(node.last_flight());
            flight.closes().unwrap_or(flight.ready() + i64::from(self.due_after)) as f64
        });
    }
}

register!(Local, "urgency", Urgency);
