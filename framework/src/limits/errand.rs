//! Work that will probably be needed, and that an idle thread may do ahead of time.

use std::any::Any;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, PoisonError, Weak};

/// A long computation in short steps, which [`offer_errand`](crate::search::advanced::Details::offer_errand) lets an idle
/// thread start on. Its clones share it.
///
/// How far that thread gets is chance. So the steps must depend on nothing but the state, and a block must not let it
/// show whether they were taken early: then its results stay the same on any number of threads.
pub struct Errand<State>(Arc<Shared<State>>);

struct Shared<State> {
    /// Or what a step panicked with on the idle thread, where a panic would end the program.
    state: Mutex<Result<State, Box<dyn Any + Send>>>,
    step: fn(&mut State) -> bool,
    is_done: AtomicBool,
}

impl<State: Send + 'static> Errand<State> {
    /// `step` does a few milliseconds of work on the calling thread alone, and returns whether any is left.
    pub fn new(state: State, step: fn(&mut State) -> bool) -> Self {
        Self(Arc::new(Shared { state: Mutex::new(Ok(state)), step, is_done: AtomicBool::new(false) }))
    }

    /// Takes the steps that are left, and lets `read` see the outcome.
    pub fn finish<T>(&self, read: impl FnOnce(&State) -> T) -> T {
        match &mut *self.0.state.lock().unwrap_or_else(PoisonError::into_inner) {
            Ok(state) => {
                while self.0.step_on(state) {}
                read(state)
            }
            Err(payload) => panic::resume_unwind(std::mem::replace(payload, Box::new("an errand has panicked"))),
        }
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
    fn step_on(&self, state: &mut State) -> bool {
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
        let Ok(mut guard) = self.state.try_lock() else { return false };
        let Ok(state) = &mut *guard else { return false };
        panic::catch_unwind(AssertUnwindSafe(|| self.step_on(state))).unwrap_or_else(|payload| {
            *guard = Err(payload);
            false
        })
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
    fn a_panic_in_an_early_step_is_passed_to_the_owner() {
        let errand = Errand::new((), |()| panic!("a faulty step"));
        assert!(!errand.unfinished().unwrap().upgrade().unwrap().try_step());
        let payload = panic::catch_unwind(AssertUnwindSafe(|| errand.finish(|()| ()))).unwrap_err();
        assert_eq!(payload.downcast_ref(), Some(&"a faulty step"));
    }

    #[test]
    fn an_errand_that_its_owner_has_dropped_is_gone() {
        let steps = count_to_five().unfinished().unwrap();
        assert!(steps.upgrade().is_none());
    }
}
