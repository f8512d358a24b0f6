//! The local evaluator `objective`.

use holdshort_framework::register;
use holdshort_framework::search::{Local, Mode, Nodes};
use schemars::JsonSchema;
use serde::Deserialize;

/// The objectives' values so far, in order.
#[derive(Clone, Deserialize, JsonSchema)]
struct ByObjective;

impl Local for ByObjective {
    fn rank(&mut self, nodes: &mut Nodes) {
        // The cost so far breaks ties, so equal ranks leave it to decide.
        nodes.rank_by(|_| 0.0);
    }

    fn works_in(&self, _: Mode) -> bool {
        true
    }
}

register!(Local, "objective", ByObjective);
