//! The pruning block `dominance`.

use holdshort_framework::register;
use holdshort_framework::search::{Nodes, Pruning};
use schemars::JsonSchema;
use serde::Deserialize;

/// Drops a node when others with the same flights gone are no later, no dearer and no more committed. Exact.
#[derive(Clone, Deserialize, JsonSchema)]
struct Dominance;

impl Pruning for Dominance {
    fn prune(&mut self, nodes: &mut Nodes) {
        nodes.drop_dominated();
    }

    fn runs_before_scoring(&self) -> bool {
        true
    }
}

register!(Pruning, "dominance", Dominance);
