//! The pruning block `widening`.

use holdshort_framework::register;
use holdshort_framework::search::advanced::Passes;
use holdshort_framework::search::{Nodes, Pruning};
use schemars::JsonSchema;
use serde::Deserialize;

/// A beam that is run again, wider each time, until it cuts nothing that could have been better.
#[derive(Clone, Deserialize, JsonSchema)]
#[serde(transparent)]
struct Widening {
    passes: Passes,
    #[serde(skip)]
    has_cut: bool,
}

impl Pruning for Widening {
    fn prune(&mut self, nodes: &mut Nodes) {
        self.has_cut |= nodes.len() > nodes.width();
        nodes.keep_best(nodes.width());
    }

    fn passes(&self) -> Option<Passes> {
        Some(self.passes.clone())
    }

    fn widen(&mut self) -> bool {
        std::mem::take(&mut self.has_cut)
    }
}

register!(Pruning, "widening", Widening);
