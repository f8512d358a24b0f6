//! A pruning block.

use holdshort::register;
use holdshort::search::{Nodes, Pruning};

/// Drops schedules in which a flight that was overtaken has waited too long.
#[derive(Clone, serde::Deserialize, schemars::JsonSchema)]
struct Patience {
    /// The longest such wait.
    seconds: u32,
}

impl Pruning for Patience {
    fn prune(&mut self, nodes: &mut Nodes) {
        let task = nodes.task();
        nodes.keep_if(|node| {
            node.overtaken().all(|flight| node.takeoff() - task.flight(flight).ready() <= self.seconds.into())
        });
    }
}

register!(Pruning, "patience", Patience);
