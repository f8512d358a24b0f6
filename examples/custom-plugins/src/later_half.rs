//! A decomposition.

use holdshort::register;
use holdshort::search::{Decomposition, Property, Search, Searcher, Standing, Task};

/// Solves the later half of the flights first. More flights never cost less, so its optimum is a bound on the whole.
#[derive(serde::Deserialize, schemars::JsonSchema)]
struct LaterHalf;

impl Decomposition for LaterHalf {
    fn start(&self, task: Task, inner: Searcher) -> Box<dyn Search> {
        let half = inner.start(task.stretch(task.len() / 2..task.len()), None);
        Box::new(HalfThenWhole { half, whole: inner.start(task, None) })
    }

    fn needs(&self) -> &[Property] {
        &[Property::FlightsCanBeRemoved]
    }
}

struct HalfThenWhole {
    half: Box<dyn Search>,
    whole: Box<dyn Search>,
}

impl Search for HalfThenWhole {
    fn advance(&mut self, work: u64) -> u64 {
        if !self.half.is_unfinished() {
            return self.whole.advance(work);
        }
        let done = self.half.advance(work);
        // Only the first objective is sure: to gain there, the whole may let this half do worse in the others.
        self.whole.standing_mut().raise_bound(&self.half.standing().bound()[..1]);
        done
    }

    fn standing(&self) -> &Standing {
        self.whole.standing()
    }

    fn standing_mut(&mut self) -> &mut Standing {
        self.whole.standing_mut()
    }

    fn is_exhausted(&self) -> bool {
        self.whole.is_exhausted()
    }
}

register!(Decomposition, "later-half", LaterHalf);
