//! Work that will probably be needed, and that an idle thread may do ahead of time.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

/// A long computation in short steps, which [`Task::offer_errand`](crate::search::Task::offer_errand) lets an idle
/// thread start on. Its clones share it.
///
/// How far that thread gets is chance. So the steps must depend on nothing but the state, and a block must not let it
/// show whether they were taken early: then its results stay the same on any number of threads.
pub struct Errand<State>(Arc<Shared<State>>);

struct Shared<State> {
    state: Mutex<State>,
    step: fn(&mut State) -> bool,
    is_done: AtomicBool,
}

impl<State: Send + 'static> Errand<State> {
    /// `step` does a few milliseconds of work at most, and returns whether any is left.
    pub fn new(state: State, step: fn(&mut State) -> bool) -> Self {
        Self(Arc::new(Shared { state: Mutex::new(state), step, is_done: AtomicBool::new(false) }))
    }

    /// Takes the steps that are left, and lets `read` see the outcome.
    pub fn finish<T>(&self, read: impl FnOnce(&State) -> T) -> T {
        let mut state = self.0.state.lock().unwrap_or_else(PoisonError::into_inner);
        while self.0.step_on(&mut state) {}
        read(&state)
    }

    /// `None` if no step is left.
    pub(crate) fn unfinished(&self) -> Option<Weak<dyn Steps>> {
        (!self.0.is_done.load(Relaxed)).then(|| Arc::downgrade(&self.0) as _)
    }
}

impl<State> Clone for Errand<State> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<State> Shared<State> {
    fn step_on(&self, state: &mut MutexGuard<'_, State>) -> bool {
        let is_done = self.is_done.load(Relaxed) || !(self.step)(state);
        self.is_done.store(is_done, Relaxed);
        !is_done
    }
}

/// An errand as the idle thread sees it.
pub(crate) trait Steps: Send + Sync {
    /// Takes a step unless another thread is at work on it. Returns whether to go on.
    fn try_step(&self) -> bool;
}

impl<State: Send> Steps for Shared<State> {
    fn try_step(&self) -> bool {
        self.state.try_lock().is_ok_and(|mut state| self.step_on(&mut state))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn count_to_five() -> Errand<u32> {
        Errand::new(0, |count| {
            *count += 1;
            *count < 5
        })
    }

    #[test]
    fn the_outcome_is_the_same_however_many_steps_were_taken_early() {
        for early in 0..8 {
            let errand = count_to_five();
            let steps = errand.unfinished().unwrap().upgrade().unwrap();
            assert_eq!((0..early).filter(|_| steps.try_step()).count(), early.min(4));
            assert_eq!(errand.finish(|&count| count), 5);
            assert!(errand.unfinished().is_none());
        }
    }

    #[test]
    fn an_errand_that_its_owner_has_dropped_is_gone() {
        assert!(count_to_five().unfinished().unwrap().upgrade().is_none());
    }
}
