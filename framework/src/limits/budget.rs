//! Keeps the limits of one solve.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use super::options::Limits;
use super::random::Random;
use super::threads::Threads;
use crate::problem::Stop;

/// The starting solver may run this long whatever the limits, so that even a limit of 0 gives a schedule.
const GRACE: Duration = Duration::from_millis(100);

/// After a limit is reached, so long is left for finishing a schedule that is under way.
const WRAP_UP: Duration = Duration::from_millis(80);

/// A round that would take the work this far past one and a half times its limit is broken off.
const WORK_TO_SPARE: u64 = 20_000;

pub(crate) struct Budget {
    deadline: Option<Instant>,
    most_bytes: usize,
    bytes: AtomicUsize,
    interrupt: Option<Arc<AtomicBool>>,
    grace_until: OnceLock<Instant>,
    grace_is_over: AtomicBool,
    stopped: OnceLock<Stop>,
    /// When the time, the memory or the interrupt flag first said stop.
    alarm: OnceLock<Instant>,
    area_work: AtomicU64,
    /// The work on the area, or on one batch, that counts as an overrun.
    pub overrun_at: u64,
    is_overrun: AtomicBool,
    pub threads: Threads,
    seed: u64,
}

impl Budget {
    /// `spent` of the time limit is gone already.
    pub fn start(limits: &Limits, spent: Duration) -> Arc<Self> {
        Arc::new(Self {
            deadline: limits.time.and_then(|time| Instant::now().checked_add(time.saturating_sub(spent))),
            // The allocator's slack and the problem itself are not counted, and need room too.
            most_bytes: limits.memory / 10 * 8,
            bytes: AtomicUsize::new(0),
            interrupt: limits.interrupt.clone(),
            grace_until: OnceLock::new(),
            grace_is_over: AtomicBool::new(false),
            stopped: OnceLock::new(),
            alarm: OnceLock::new(),
            area_work: AtomicU64::new(0),
            overrun_at: limits.work.saturating_add(limits.work / 2 + WORK_TO_SPARE),
            is_overrun: AtomicBool::new(false),
            threads: Threads::new(limits.parallel),
            seed: limits.seed,
        })
    }

    pub fn random(&self, purpose: &[usize]) -> Random {
        Random::new(self.seed, purpose)
    }

    pub fn with_grace<T>(&self, work: impl FnOnce() -> T) -> T {
        self.grace_until.get_or_init(|| Instant::now() + GRACE);
        let result = work();
        self.grace_is_over.store(true, Relaxed);
        result
    }

    /// Looks at the clock and the other limits.
    pub fn is_spent(&self) -> bool {
        let now = Instant::now();
        if !self.grace_is_over.load(Relaxed) && self.grace_until.get().is_some_and(|&until| now < until) {
            return false;
        }
        let reason = if self.interrupt.as_ref().is_some_and(|flag| flag.load(Relaxed)) {
            Stop::Interrupt
        } else if self.bytes.load(Relaxed) > self.most_bytes {
            Stop::Memory
        } else if self.deadline.is_some_and(|deadline| now >= deadline) {
            Stop::Time
        } else {
            return self.was_spent();
        };
        self.alarm.get_or_init(|| now);
        self.stop(reason);
        true
    }

    /// Whether anyone has found it spent. This does not look at the clock, and costs nothing.
    pub fn was_spent(&self) -> bool {
        self.stopped.get().is_some()
    }

    /// Whether even the time for wrapping up is over. The work limit causes that only by an overrun.
    pub fn is_overdue(&self) -> bool {
        self.is_spent() && self.alarm.get().is_some_and(|alarm| alarm.elapsed() > WRAP_UP)
    }

    pub fn stop(&self, reason: Stop) {
        self.stopped.get_or_init(|| reason);
    }

    pub fn stopped(&self) -> Option<Stop> {
        self.stopped.get().copied()
    }

    /// Counts the building of a link. Which thread builds it varies, so only the total between rounds repeats.
    pub fn count_area_work(&self, nodes: usize) {
        self.mind_overrun(self.area_work.fetch_add(nodes as u64, Relaxed) + nodes as u64);
    }

    /// Breaks off the round under way if `work` is far past the limit.
    pub fn mind_overrun(&self, work: u64) {
        if work > self.overrun_at {
            self.is_overrun.store(true, Relaxed);
            self.alarm.get_or_init(Instant::now);
            self.stop(Stop::Work);
        }
    }

    /// Whether a slice of work ends so is the same on any threads, but not how far it got: it must be discarded.
    pub fn is_overrun(&self) -> bool {
        self.is_overrun.load(Relaxed)
    }

    pub fn area_work(&self) -> u64 {
        self.area_work.load(Relaxed)
    }

    /// Counts memory that is held until the solve ends.
    pub fn hold(&self, bytes: usize) {
        self.bytes.fetch_add(bytes, Relaxed);
    }
}

/// Memory that counts against the budget for as long as this lives.
pub(crate) struct Reservation {
    budget: Arc<Budget>,
    bytes: usize,
}

impl Reservation {
    pub fn new(budget: &Arc<Budget>) -> Self {
        Self { budget: budget.clone(), bytes: 0 }
    }

    pub fn set(&mut self, bytes: usize) {
        if bytes != self.bytes {
            self.budget.bytes.fetch_add(bytes.wrapping_sub(self.bytes), Relaxed);
            self.bytes = bytes;
        }
    }

    pub fn budget(&self) -> &Budget {
        &self.budget
    }

    /// Sets the size, and returns whether the budget is spent.
    pub fn overdraws(&mut self, bytes: usize) -> bool {
        self.set(bytes);
        self.budget.is_spent()
    }
}

impl Drop for Reservation {
    fn drop(&mut self) {
        self.set(0);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn memory_counts_only_while_it_is_reserved_and_a_spent_budget_stays_spent() {
        let budget = Budget::start(&Limits::none().with_memory(1000), Duration::ZERO);
        assert!(!Reservation::new(&budget).overdraws(700));
        budget.hold(200);
        assert!(!budget.is_spent());
        assert!(Reservation::new(&budget).overdraws(700));
        assert!(budget.is_spent() && budget.stopped() == Some(Stop::Memory));
    }
}
