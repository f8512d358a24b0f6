//! An exact pruning rule.

use holdshort::register;
use holdshort::search::{Nodes, Pruning};

/// Drops schedules after which a waiting flight can no longer keep its deadline.
#[derive(Clone, serde::Deserialize, schemars::JsonSchema)]
struct Stranded;

impl Pruning for Stranded {
    fn prune(&mut self, nodes: &mut Nodes) {
        let task = nodes.task();
        // This holds on every task, so it needs no property.
        nodes.drop_for_sure(&[], |node| node.waiting().any(|flight| node.earliest(flight) > task.deadline(flight)));
    }
}

register!(Pruning, "stranded", Stranded);
