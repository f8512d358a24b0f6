//! The pruning block `filter`.

use std::num::NonZeroUsize;

use holdshort_framework::register;
use holdshort_framework::search::{Mode, Nodes, Pruning};
use schemars::JsonSchema;
use serde::Deserialize;

/// Keeps each parent's best children by the local evaluator: the study's α.
#[derive(Clone, Deserialize, JsonSchema)]
struct Filter {
    /// How many to keep.
    width: NonZeroUsize,
    /// The levels before this one are kept whole. By default none is.
    #[serde(default)]
    from_level: usize,
}

impl Pruning for Filter {
    fn prune(&mut self, nodes: &mut Nodes) {
        if nodes.level() >= self.from_level {
            nodes.keep_best_per_parent(self.width.get());
        }
    }

    fn works_in(&self, _: Mode) -> bool {
        true
    }

    fn runs_before_scoring(&self) -> bool {
        true
    }

    fn needs_ranks(&self) -> bool {
        true
    }
}

register!(Pruning, "filter", Filter);
