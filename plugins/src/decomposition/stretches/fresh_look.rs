//! A second search of a hard joined stretch, which knows nothing of the parts that it was joined from.
//!
//! Their bounds make a proof sooner, but they favour the nodes that stand just before a border. That misleads a beam.

use std::ops::Range;

use holdshort_framework::search::{Search, Searcher, Task};

use crate::decomposition::helper::Helper;

/// Per flight: the work that the stretch's own search gets first, and the most for the second, which is enough for a
/// beam of about a thousand.
const HEAD_START: u64 = 2000;
const MOST_WORK: u64 = 7000;

pub struct FreshLook {
    /// Most stretches are proven within the head start, so the task is cut from the whole only when it is due.
    whole: Task,
    flights: Range<usize>,
    plain: Searcher,
    search: Option<Box<dyn Search>>,
    work: u64,
}

impl FreshLook {
    pub fn new(whole: &Task, flights: Range<usize>, inner: &Searcher) -> Self {
        Self { whole: whole.clone(), flights, plain: inner.without_decompositions(), search: None, work: 0 }
    }
}

impl Helper for FreshLook {
    fn help(&mut self, own: &mut dyn Search, own_work: u64, work: u64) -> u64 {
        let flights = self.flights.len() as u64;
        if own_work < HEAD_START * flights || self.work >= MOST_WORK * flights || !own.is_open() {
            self.search = None;
            return 0;
        }
        let fresh = self.search.get_or_insert_with(|| self.plain.start(self.whole.stretch(self.flights.clone()), None));
        fresh.standing_mut().offer(own.standing().valid().cloned());
        let done = fresh.advance(work.max(1));
        own.standing_mut().offer(fresh.standing().valid().cloned());
        self.work = if fresh.is_open() { self.work + done } else { u64::MAX };
        done
    }
}
