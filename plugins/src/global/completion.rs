//! The global evaluator `completion`.

use holdshort_framework::search::advanced::score_by_completion;
use holdshort_framework::search::{Global, Nodes, Property};
use holdshort_framework::{Result, Setting, Solver, register};
use schemars::JsonSchema;
use serde::Deserialize;

/// The value of the schedule that another solver finishes the node to.
#[derive(Clone, Deserialize, JsonSchema)]
struct Completion {
    /// The other solver: a preset, a file or a table.
    #[schemars(extend("$ref" = "#/$defs/solver"))]
    solver: Setting,
    #[serde(skip)]
    loaded: Option<Solver>,
}

impl Global for Completion {
    fn prepare(&mut self) -> Result<()> {
        self.loaded = Some(Solver::from_setting(&self.solver)?);
        Ok(())
    }

    fn needs(&self) -> &[Property] {
        &[]
    }

    fn score(&mut self, nodes: &mut Nodes) {
        self.loaded.iter().for_each(|solver| score_by_completion(nodes, solver));
    }
}

register!(Global, "completion", Completion);
