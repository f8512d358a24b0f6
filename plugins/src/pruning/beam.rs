//! The pruning block `beam`.

use std::num::NonZeroUsize;

use holdshort_framework::register;
use holdshort_framework::search::{Mode, Nodes, Pruning};
use schemars::JsonSchema;
use serde::Deserialize;

/// Keeps the nodes with the best scores: the study's β.
#[derive(Clone, Deserialize, JsonSchema)]
struct Beam {
    /// How many to keep.
    width: NonZeroUsize,
    /// The levels before this one are kept whole. By default none is.
    #[serde(default)]
    from_level: usize,
}

impl Pruning for Beam {
    fn prune(&mut self, nodes: &mut Nodes) {
        if nodes.level() >= self.from_level {
            nodes.keep_best(self.width.get());
        }
    }

    fn works_in(&self, _: Mode) -> bool {
        true
    }
}

register!(Pruning, "beam", Beam);
