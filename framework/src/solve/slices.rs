//! Advances a search to its end in slices, which are the same whatever the limits.

use crate::engine::Search;
use crate::problem::Stop;
use crate::task::Context;

/// After this much work, a few milliseconds, rounds are shared between threads.
const LONG_SEARCH: u64 = 8000;

pub(super) fn advance_to_the_end(search: &mut dyn Search, task: &Context) {
    let (run, mut work) = (&task.run, 0);
    while search.is_unfinished() && run.stopped() != Some(Stop::Work) && run.fault().is_none() {
        // A search that is told to stop gets one more call, in which it hands in what it has.
        let (is_last, before) = (run.must_stop(), run.work());
        let slice = (work + task.tuning.first_slice.get()).min(task.tuning.longest_slice.get());
        let done = search.advance(slice).max(1);
        // A search may have counted work that it did not report.
        run.charge(done.saturating_sub(run.work() - before));
        if is_last {
            break;
        }
        work += done;
        if work >= LONG_SEARCH {
            run.threads.note_long_search();
        }
        let mut progress = search.standing().progress();
        progress.best.take_if(|_| task.ground.case.travel.is_some());
        run.limits.observer.iter().for_each(|observer| observer(progress));
    }
}
