//! The settings of a search that goes over its task again and again.

use std::num::NonZeroUsize;

use schemars::JsonSchema;
use serde::Deserialize;

/// How each pass of a widening search differs from the one before. A [`Pruning`](crate::search::Pruning) block hands
/// it to the engine.
#[derive(Clone, Deserialize, JsonSchema)]
#[serde(default)]
pub struct Passes {
    /// How many nodes each of the first passes keeps in a round, at least 1. With none, the first pass keeps `factor`.
    pub(crate) widths: Vec<NonZeroUsize>,
    /// Each further pass is so many times wider; less than 2 counts as 2. After a pass that finds nothing better, one is skipped.
    pub(crate) factor: usize,
    /// If above 0, the last of `widths` and each further one is kept until so many passes in a row have found nothing better.
    /// None is then skipped, and there is no leap. That helps only if the scores vary from pass to pass.
    pub(crate) tries: u32,
    /// A great width to jump to. On a small layout that comes right after `widths`, and on an open one after a pass that finds
    /// nothing better. On a large one there is no jump. Beyond it, widths only double. Allow 4 kB for each node. By default
    /// there is no leap.
    pub(crate) leap: Option<NonZeroUsize>,
    /// Widths from the leap on are meant for nodes with so many children. A round whose parents have had fewer keeps
    /// more nodes, and one with more keeps fewer, so that the memory stays about the same. By default they are fixed.
    pub(crate) branching: Option<NonZeroUsize>,
    /// On a large layout, so many passes run on narrow states, which mostly meet the bound in a tenth of the memory. A task
    /// that is too long for the scout stays on them for as long as its width cuts.
    pub(crate) narrow: u32,
    /// How many flights may stand in the area in the first pass. Each further pass allows half as many more, and one at least.
    pub(crate) parked: usize,
    /// Where any order is possible, how many take-offs a parent gets in the first pass. Each further pass allows four times as many.
    pub(crate) children: NonZeroUsize,
    /// How many times the first pass tries for a flight that may wait. Each further pass tries eight times as many.
    pub(crate) waits: NonZeroUsize,
    /// On a large layout in full detail, a task of up to so many flights has a scout, which tries each take-off without the layout first.
    pub(crate) scout_flights: usize,
    /// The most work that the scout may spend on one take-off. It halves, down to a 40th, while that is not enough.
    pub(crate) scout_work: u64,
}

impl Default for Passes {
    fn default() -> Self {
        let count = |count| NonZeroUsize::new(count).unwrap_or(NonZeroUsize::MIN);
        Self {
            widths: [6, 96, 1024].map(count).into(),
            factor: 3,
            tries: 0,
            leap: None,
            branching: None,
            narrow: 3,
            parked: 4,
            children: count(12),
            waits: count(8),
            scout_flights: 32,
            scout_work: 20_000,
        }
    }
}
