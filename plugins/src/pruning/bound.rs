//! The pruning block `bound`.

use holdshort_framework::register;
use holdshort_framework::search::{Nodes, Pruning};
use schemars::JsonSchema;
use serde::Deserialize;

/// Drops a node whose bound shows that it cannot beat the best schedule. Exact.
#[derive(Clone, Deserialize, JsonSchema)]
struct Hopeless;

impl Pruning for Hopeless {
    fn prune(&mut self, nodes: &mut Nodes) {
        nodes.drop_hopeless();
    }
}

register!(Pruning, "bound", Hopeless);
