//! One run of a search under its limits.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU64, AtomicUsize};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use web_time::Instant;

use super::options::Limits;
use super::random::Random;
use super::threads::Threads;
use super::watch::Watch;
use crate::problem::Stop;
use crate::settings::Error;

/// What is left, whatever the limits, for the walks before and after a search.
const OVERTIME: Duration = Duration::from_millis(100);
const OVERTIME_WORK: u64 = 2_000_000;

pub(crate) struct Run {
    pub limits: Limits,
    deadline: Option<Instant>,
    bytes: AtomicUsize,
    work: AtomicU64,
    stopped: OnceLock<Stop>,
    fault: OnceLock<Error>,
    pub threads: Threads,
    pub watch: Option<Watch>,
    /// Once it is cut short, all its overtime ends then.
    overtime_until: OnceLock<Instant>,
}

impl Run {
    /// `spent` of the time limit is gone already.
    pub fn start(limits: &Limits, spent: Duration) -> Arc<Self> {
        Arc::new(Self {
            limits: limits.clone(),
            deadline: limits.time.and_then(|time| Instant::now().checked_add(time.saturating_sub(spent))),
            bytes: AtomicUsize::new(0),
            work: AtomicU64::new(0),
            stopped: OnceLock::new(),
            fault: OnceLock::new(),
            threads: Threads::new(limits.parallel),
            watch: limits.wants_stats.then(Watch::default),
            overtime_until: OnceLock::new(),
        })
    }

    /// For work that is known to be small.
    pub fn unlimited() -> Arc<Self> {
        Self::start(&Limits::none().with_memory(usize::MAX).on_one_thread(), Duration::ZERO)
    }

    /// A run for what must be done although this one may have stopped. It has the time that is left, and some at least.
    pub fn overtime(&self) -> Arc<Self> {
        let is_cut_short = self.stopped().is_some_and(|stop| stop != Stop::Work);
        let left = self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()).max(OVERTIME));
        let shared =
            || self.overtime_until.get_or_init(|| Instant::now() + OVERTIME).saturating_duration_since(Instant::now());
        let limits = Limits::none().with_memory(self.limits.memory).with_work(OVERTIME_WORK).on_one_thread();
        Self::start(&limits.with_time(if is_cut_short { Some(shared()) } else { left }), Duration::ZERO)
    }

    /// The checkpoint: looks at the clock and the other limits, and says whether to stop.
    pub fn must_stop(&self) -> bool {
        // The allocator's slack and the problem itself are not counted, and need room too.
        if self.bytes.load(Relaxed) > self.limits.memory / 10 * 8 {
            self.stop(Stop::Memory);
        } else if self.limits.is_interrupted() {
            self.stop(Stop::Interrupt);
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            self.stop(Stop::Time);
        }
        self.is_stopped()
    }

    /// What the checkpoint has said so far. This costs nothing.
    #[inline]
    pub fn is_stopped(&self) -> bool {
        self.stopped().is_some()
    }

    #[inline]
    pub fn stopped(&self) -> Option<Stop> {
        self.stopped.get().copied()
    }

    fn stop(&self, reason: Stop) {
        self.stopped.get_or_init(|| reason);
    }

    /// Counts work that is done. Threads add theirs in any order, but the total is the same whenever they have all
    /// returned. So it is the same step of the search that passes the limit.
    pub fn charge(&self, nodes: u64) {
        if self.work.fetch_add(nodes, Relaxed).saturating_add(nodes) > self.limits.work {
            self.stop(Stop::Work);
        }
    }

    pub fn work(&self) -> u64 {
        self.work.load(Relaxed)
    }

    /// Counts memory that is held until the run ends.
    pub fn hold(&self, bytes: usize) {
        self.bytes.fetch_add(bytes, Relaxed);
    }

    /// Ends the run with an error in place of an answer.
    pub fn fail(&self, fault: Error) {
        self.fault.get_or_init(|| fault);
        self.stop(Stop::Interrupt);
    }

    pub fn fault(&self) -> Option<&Error> {
        self.fault.get()
    }

    pub fn random(&self, purpose: &[usize]) -> Random {
        Random::new(self.limits.seed, purpose)
    }

    /// Counts that the search has taken a path, if anyone is watching.
    #[inline]
    pub fn note(&self, path: &'static str) {
        self.watch.iter().for_each(|watch| watch.note(path));
    }
}

/// Memory that counts against a run's limit for as long as this lives.
pub(crate) struct Reservation {
    pub run: Arc<Run>,
    bytes: usize,
}

impl Reservation {
    pub fn new(run: &Arc<Run>) -> Self {
        Self { run: run.clone(), bytes: 0 }
    }

    pub fn set(&mut self, bytes: usize) {
        if bytes != self.bytes {
            self.run.bytes.fetch_add(bytes.wrapping_sub(self.bytes), Relaxed);
            self.bytes = bytes;
        }
    }

    /// Sets the size, and passes the checkpoint.
    pub fn must_stop_at(&mut self, bytes: usize) -> bool {
        self.set(bytes);
        self.run.must_stop()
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
    fn memory_counts_only_while_it_is_reserved_and_a_stopped_run_stays_stopped() {
        let run = Run::start(&Limits::none().with_memory(1000), Duration::ZERO);
        assert!(!Reservation::new(&run).must_stop_at(700));
        run.hold(200);
        assert!(!run.must_stop());
        assert!(Reservation::new(&run).must_stop_at(700));
        assert!(run.must_stop() && run.stopped() == Some(Stop::Memory));
    }
}
