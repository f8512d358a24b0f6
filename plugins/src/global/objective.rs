//! The global evaluator `objective`.

use holdshort_framework::register;
use holdshort_framework::search::{Global, Mode, Nodes, Property};
use schemars::JsonSchema;
use serde::Deserialize;

/// The objectives' values so far.
#[derive(Clone, Deserialize, JsonSchema)]
struct ByObjective;

impl Global for ByObjective {
    fn score(&mut self, nodes: &mut Nodes) {
        nodes.score_by(|node, score| score.copy_from_slice(node.cost()));
    }

    fn works_in(&self, _: Mode) -> bool {
        true
    }

    fn needs(&self) -> &[Property] {
        &[]
    }
}

register!(Global, "objective", ByObjective);
