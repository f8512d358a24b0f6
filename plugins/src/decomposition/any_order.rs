//! The decomposition `any-order`.

use holdshort_framework::register;
use holdshort_framework::search::{Decomposition, Search, Searcher, Standing, Task};
use schemars::JsonSchema;
use serde::Deserialize;

/// The relaxed case is often solved at once, so it has this much work to itself, and from then on a third.
const FIRST_TRY: u64 = 6000;

/// Also solves the case as if any order were possible. That is a bound, and a proof where the layout is no obstacle.
#[derive(Deserialize, JsonSchema)]
#[serde(default)]
struct AnyOrder {
    /// The work that the case itself gets first, in nodes.
    after: u64,
}

impl Default for AnyOrder {
    fn default() -> Self {
        Self { after: 800 }
    }
}

impl Decomposition for AnyOrder {
    fn start(&self, task: Task, inner: Searcher) -> Box<dyn Search> {
        Box::new(Pair {
            own: inner.start(task.clone(), None),
            task,
            inner,
            head_start: self.after,
            relaxed_work: 0,
            relaxed: None,
        })
    }
}

struct Pair {
    task: Task,
    inner: Searcher,
    own: Box<dyn Search>,
    head_start: u64,
    relaxed_work: u64,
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
            let share = (work - done) / if self.relaxed_work < FIRST_TRY { 1 } else { 3 };
            let spent = relaxed.advance(share + 1);
            (done, self.relaxed_work) = (done + spent, self.relaxed_work + spent);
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
