//! What each block did in a solve.

use indexmap::IndexMap;
use serde::Serialize;

/// What [`Limits::with_stats`](crate::Limits::with_stats) asks for.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Stats {
    /// Each block and each search that ran.
    pub blocks: Vec<BlockStats>,
    /// The search that found the schedule; or those that found its stretches, between commas.
    pub plan_by: Option<String>,
    /// The search that gave the bound, and so closed the proof if there is one.
    pub bound_by: Option<String>,
    /// How often the search took each of its rarer paths.
    pub paths: IndexMap<&'static str, u64>,
}

/// One block, over all the tasks that it worked on. A search's figures include those of all that ran inside it.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct BlockStats {
    /// As in the solver's file.
    pub name: String,
    /// A block's family, or `search`.
    pub family: &'static str,
    /// The rounds of a block, or the turns of a search.
    pub calls: u64,
    /// Where it ran on several tasks at once, their seconds add up.
    pub seconds: f64,
    /// In nodes.
    pub made: u64,
    /// In nodes, for sure or not.
    pub dropped: u64,
}
