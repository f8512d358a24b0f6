//! The decomposition `any-order`.

use holdshort_framework::register;
use holdshort_framework::search::{Decomposition, Search, Searcher, Standing, Task};
use schemars::JsonSchema;
use serde::Deserialize;

/// Also solves the case as if any order were possible. That is a bound, and a proof where the layout is no obstacle.
#[derive(Deserialize, JsonSchema)]
#[serde(default)]
struct AnyOrder {
    /// The work that the case itself gets first, in nodes.
    after: u64,
}

impl Default for AnyOrder {
    fn default() -> Self {
        Self { after: 1000 }
    }
}

impl Decomposition for AnyOrder {
    fn start(&self, task: Task, inner: Searcher) -> Box<dyn Search> {
        Box::new(Pair { own: inner.start(task.clone(), None), task, inner, head_start: self.after, relaxed: None })
    }
}

struct Pair {
    task: Task,
    inner: Searcher,
    own: Box<dyn Search>,
    head_start: u64,
    /// `None` until it is due; `Some(None)` if there is nothing to relax, or nothing more to learn.
    relaxed: Option<Option<Box<dyn Search>>>,
}

impl Search for Pair {
    fn advance(&mut self, work: u64) -> u64 {
        let mut done = 0;
        if self.head_start > 0 {
            done = self.own.advance(work.min(self.head_start));
            self.head_start = self.head_start.saturating_sub(done);
            if done >= work || !self.is_open() {
                return done;
            }
        }
        let hint = self.own.standing().best();
        let slot =
            self.relaxed.get_or_insert_with(|| self.task.without_layout().map(|open| self.inner.start(open, hint)));
        if let Some(relaxed) = slot {
            done += relaxed.advance((work - done) / 3 + 1);
            let (known, own) = (relaxed.standing(), self.own.standing_mut());
            own.raise_bound(known.bound());
            if known.is_infeasible() {
                own.rule_out();
            }
            if !relaxed.is_open() {
                own.offer(known.valid().and_then(|best| self.task.follow(best)));
                *slot = None;
            }
        }
        done + self.own.advance(work.saturating_sub(done).max(1))
    }

    fn standing(&self) -> &Standing {
        self.own.standing()
    }

    fn standing_mut(&mut self) -> &mut Standing {
        self.own.standing_mut()
    }

    fn is_exhausted(&self) -> bool {
        self.own.is_exhausted()
    }
}

register!(Decomposition, "any-order", AnyOrder);
