//! The pruning block `improving`.

use holdshort_framework::register;
use holdshort_framework::search::{Mode, Nodes, Pruning};
use schemars::JsonSchema;
use serde::Deserialize;

/// Keeps the orders that beat their parent: by seconds past hard slots first, then by the objectives.
#[derive(Clone, Deserialize, JsonSchema)]
struct Improving;

impl Pruning for Improving {
    fn prune(&mut self, nodes: &mut Nodes) {
        nodes.keep_improving();
    }

    fn works_in(&self, mode: Mode) -> bool {
        mode == Mode::Reordering
    }

    fn descends(&self) -> bool {
        true
    }

    fn runs_before_scoring(&self) -> bool {
        true
    }
}

register!(Pruning, "improving", Improving);
