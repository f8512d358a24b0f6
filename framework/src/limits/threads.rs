//! When a round is worth sharing between threads, and how they are kept ready for the next.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, Weak};
use std::time::Duration;

use web_time::Instant;

use super::errand::Steps;
use super::pool;

/// Rayon would put a thread to sleep in the serial steps of each round, and the system often wakes it on the core
/// that is busy already. So a helper looks for jobs until it is dismissed, or has found none for this long.
const STAYS_AWAKE: Duration = Duration::from_millis(10);

/// A thread that starts cold takes a good part of this to be of any use, and many a case is solved by then.
const WORKS_ALONE: Duration = Duration::from_micros(500);

pub(crate) struct Threads {
    /// Other threads may be used at all.
    is_allowed: bool,
    started: Instant,
    is_long_search: AtomicBool,
    helper: Arc<Helper>,
}

impl Threads {
    pub fn new(is_allowed: bool) -> Self {
        Self { is_allowed, started: Instant::now(), is_long_search: AtomicBool::new(false), helper: Arc::default() }
    }

    pub fn count(&self) -> usize {
        pool::count()
    }

    pub fn note_long_search(&self) {
        self.is_long_search.store(true, Relaxed);
    }

    /// No further round is about to follow.
    pub fn dismiss(&self) {
        self.helper.is_awake.store(false, Relaxed);
    }

    /// The helper puts it before the rounds' jobs: it is offered when nearly due, and only the rounds can be shared.
    pub fn offer(&self, errand: Weak<dyn Steps>) {
        if self.will_help()
            && let Ok(mut offered) = self.helper.errand.lock()
        {
            *offered = Some(errand);
        }
    }

    /// Calls `work` on each item, in parallel if there are several.
    pub fn for_each<T: Send>(&self, mut items: &mut [T], work: impl Fn(&mut T) + Sync + Send) {
        while items.len() > 1
            && self.is_too_soon()
            && let Some(first) = items.split_off_first_mut()
        {
            work(first);
        }
        if items.len() > 1 && self.is_allowed {
            pool::for_each(items, work);
        } else {
            items.iter_mut().for_each(work);
        }
    }

    fn is_too_soon(&self) -> bool {
        !self.is_long_search.load(Relaxed) && self.started.elapsed() < WORKS_ALONE
    }

    /// The same for the short jobs of one round, which are shared only where that pays.
    pub fn for_each_in_round<T: Send>(&self, items: &mut [T], work: impl Fn(&mut T) + Sync + Send) {
        if items.len() > 1 && self.will_help() { self.for_each(items, work) } else { items.iter_mut().for_each(work) }
    }

    /// The same for the items of two lists, side by side.
    pub fn for_pairs_in_round<A: Send, B: Send>(
        &self,
        left: &mut [A],
        right: &mut [B],
        work: impl Fn(&mut A, &mut B) + Sync + Send,
    ) {
        if left.len() > 1 && self.will_help() {
            pool::for_pairs(left, right, work);
        } else {
            left.iter_mut().zip(right).for_each(|(a, b)| work(a, b));
        }
    }

    /// Whether to share the rounds' work. Waking a thread costs more than a small case gains, so those never do.
    pub fn will_help(&self) -> bool {
        let helps = self.is_allowed && self.is_long_search.load(Relaxed) && self.count() > 1;
        if helps && !self.helper.is_awake.swap(true, Relaxed) {
            let (helper, caller) = (self.helper.clone(), std::thread::current().id());
            pool::spawn(move || {
                if std::thread::current().id() != caller {
                    helper.look_for_work();
                }
                helper.is_awake.store(false, Relaxed);
            });
        }
        helps
    }
}

#[derive(Default)]
struct Helper {
    is_awake: AtomicBool,
    errand: Mutex<Option<Weak<dyn Steps>>>,
}

impl Helper {
    fn look_for_work(&self) {
        let mut last_job = Instant::now();
        while self.is_awake.load(Relaxed) && last_job.elapsed() < STAYS_AWAKE {
            if self.run_errand() || pool::take_a_job() {
                last_job = Instant::now();
            } else {
                std::thread::yield_now();
            }
        }
    }

    /// Takes one step, if there is one.
    fn run_errand(&self) -> bool {
        let errand = self.errand.lock().ok().and_then(|offered| offered.as_ref()?.upgrade());
        errand.is_some_and(|errand| errand.try_step())
    }
}
