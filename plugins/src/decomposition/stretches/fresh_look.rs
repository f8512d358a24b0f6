//! A second search of a hard joined stretch, which knows nothing of the parts that it was joined from.
//!
//! Their bounds make a proof sooner, but they favour the nodes that stand just before a border. That misleads a beam.

use holdshort_framework::search::{Search, Searcher, Standing, Task};

/// Per flight: the work that the stretch's own search gets first, and the most for the second, which is enough for a
/// beam of about a thousand.
const HEAD_START: u64 = 2000;
const MOST_WORK: u64 = 7000;

pub struct WithFreshLook {
    own: Box<dyn Search>,
    own_work: u64,
    task: Task,
    plain: Searcher,
    fresh: Option<Box<dyn Search>>,
    fresh_work: u64,
}

impl WithFreshLook {
    /// `task` is that of `own` without the bounds.
    pub fn new(own: Box<dyn Search>, task: Task, inner: &Searcher) -> Self {
        Self { own, own_work: 0, task, plain: inner.without_decompositions(), fresh: None, fresh_work: 0 }
    }

    fn look(&mut self, work: u64) -> u64 {
        let flights = self.task.len() as u64;
        if self.own_work < HEAD_START * flights || self.fresh_work >= MOST_WORK * flights || !self.own.is_open() {
            self.fresh = None;
            return 0;
        }
        let fresh = self.fresh.get_or_insert_with(|| self.plain.start(self.task.clone(), None));
        fresh.standing_mut().offer(self.own.standing().valid().cloned());
        let done = fresh.advance(work.max(1));
        self.own.standing_mut().offer(fresh.standing().valid().cloned());
        self.fresh_work = if fresh.is_open() { self.fresh_work + done } else { u64::MAX };
        done
    }
}

impl Search for WithFreshLook {
    fn advance(&mut self, work: u64) -> u64 {
        let looked = self.look(work / 2);
        let done = self.own.advance(work.saturating_sub(looked).max(1));
        self.own_work += done;
        looked + done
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
