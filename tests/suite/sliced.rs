//! The decomposition `sliced`, which only tests use.

use holdshort::search::{Decomposition, Search, Searcher, Standing, Task};

/// Hands work to the rest of the solver a few nodes at a time, as a long case does by its size.
#[derive(serde::Deserialize, schemars::JsonSchema)]
struct Sliced;

struct Slices(Box<dyn Search>);

impl Decomposition for Sliced {
    fn start(&self, task: Task, inner: Searcher) -> Box<dyn Search> {
        Box::new(Slices(inner.start(task, None)))
    }
}

impl Search for Slices {
    fn advance(&mut self, work: u64) -> u64 {
        self.0.advance(work.min(60))
    }

    fn standing(&self) -> &Standing {
        self.0.standing()
    }

    fn standing_mut(&mut self) -> &mut Standing {
        self.0.standing_mut()
    }

    fn is_exhausted(&self) -> bool {
        self.0.is_exhausted()
    }
}

holdshort::register!(Decomposition, "sliced", Sliced);
