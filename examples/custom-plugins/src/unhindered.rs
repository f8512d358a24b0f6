//! A bound.

use holdshort::register;
use holdshort::search::{Global, Nodes, Property};

/// Costs each waiting flight as if it went next.
#[derive(Clone, serde::Deserialize, schemars::JsonSchema)]
struct Unhindered;

impl Global for Unhindered {
    fn score(&mut self, nodes: &mut Nodes) {
        let task = nodes.task();
        nodes.raise_bounds(|node, bound| {
            for objective in task.each_objective() {
                let costs = node.waiting().map(|flight| task.cost(objective, flight, node.earliest(flight)));
                let so_far = node.cost()[objective.get()];
                bound.raise(objective, costs.fold(so_far, |all, own| task.combine(objective).of(all, own)));
            }
        });
    }

    /// If a cost could fall, the earliest time would not be the cheapest.
    fn needs(&self) -> &[Property] {
        &[Property::EarlierIsNoWorse, Property::CostsGoByFlight, Property::TermsAreObjectives]
    }
}

register!(Global, "unhindered", Unhindered);
