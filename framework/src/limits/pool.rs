//! The threads themselves: rayon's current pool, or only the caller's in a build without the feature `threads`.

#[cfg(feature = "threads")]
mod with_threads {
    use rayon::prelude::*;
    pub use rayon::{current_num_threads as count, spawn};

    pub fn for_each<T: Send>(items: &mut [T], work: impl Fn(&mut T) + Sync + Send) {
        items.par_iter_mut().with_max_len(1).for_each(work);
    }

    pub fn for_pairs<A: Send, B: Send>(left: &mut [A], right: &mut [B], work: impl Fn(&mut A, &mut B) + Sync + Send) {
        left.par_iter_mut().zip(right).with_max_len(1).for_each(|(a, b)| work(a, b));
    }

    /// Returns whether there was a job.
    pub fn take_a_job() -> bool {
        rayon::yield_now() == Some(rayon::Yield::Executed)
    }
}

#[cfg(not(feature = "threads"))]
mod alone {
    pub fn count() -> usize {
        1
    }

    pub fn spawn(work: impl FnOnce()) {
        work();
    }

    pub fn for_each<T>(items: &mut [T], work: impl Fn(&mut T)) {
        items.iter_mut().for_each(work);
    }

    pub fn for_pairs<A, B>(left: &mut [A], right: &mut [B], work: impl Fn(&mut A, &mut B)) {
        left.iter_mut().zip(right).for_each(|(a, b)| work(a, b));
    }

    pub fn take_a_job() -> bool {
        false
    }
}

#[cfg(not(feature = "threads"))]
pub(super) use alone::*;
#[cfg(feature = "threads")]
pub(super) use with_threads::*;
