//! The pruning block `laggards`.

use holdshort_framework::register;
use holdshort_framework::search::{Nodes, Pruning};
use schemars::JsonSchema;
use serde::Deserialize;

/// Drops a node's children when another node has one more flight gone, and is still no later, no dearer and no more
/// committed. Exact.
///
/// It belongs after `dominance`. It pays on long, busy lists with many kinds of flight, above all on small layouts.
#[derive(Clone, Deserialize, JsonSchema)]
#[serde(default)]
struct Laggards {
    /// The fewest nodes in a round that are worth the look.
    least: usize,
}

impl Default for Laggards {
    fn default() -> Self {
        Self { least: 64 }
    }
}

impl Pruning for Laggards {
    fn prune(&mut self, nodes: &mut Nodes) {
        if nodes.len() >= self.least {
            nodes.drop_lagging();
        }
    }

    fn runs_before_scoring(&self) -> bool {
        true
    }
}

register!(Pruning, "laggards", Laggards);
