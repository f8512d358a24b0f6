//! The limits that a caller sets on a search.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

/// How far a search has come.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress<'a> {
    /// The best valid schedule's value. Where moves take time, there is none until the end.
    pub best: Option<&'a [i64]>,
    /// No valid schedule is better than this.
    pub bound: &'a [i64],
}

/// A pass that has ended: one sweep of the engine from the first take-off to the last.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct PassReport<'a> {
    /// The name of the search.
    pub search: &'a str,
    /// How many flights its task has, which may be a part of the problem.
    pub flights: usize,
    /// Its task holds only orders near one schedule, so its bound says nothing of the problem.
    pub is_near_a_schedule: bool,
    /// From 1.
    pub number: u32,
    /// The most nodes that a round kept, under `widening`.
    pub width: Option<usize>,
    /// Whether it kept only a few placements in each state of the area.
    pub is_narrow: bool,
    /// In nodes.
    pub work: u64,
    /// What is known of that task now.
    pub progress: Progress<'a>,
}

type Observer = Arc<dyn Fn(Progress<'_>) + Send + Sync>;
type PassObserver = Arc<dyn Fn(PassReport<'_>) + Send + Sync>;

/// When a search must stop. By default: after 10 s, or at 2 GB.
///
/// ```
/// # use holdshort_framework::Limits;
/// let repeatable = Limits::none().with_work(1_000_000);
/// ```
#[derive(Clone)]
#[must_use]
pub struct Limits {
    pub(crate) time: Option<Duration>,
    pub(super) memory: usize,
    pub(crate) work: u64,
    pub(super) interrupt: Option<Arc<AtomicBool>>,
    pub(super) parallel: bool,
    pub(super) seed: u64,
    pub(crate) observer: Option<Observer>,
    pub(crate) pass_observer: Option<PassObserver>,
    pub(super) wants_stats: bool,
}

impl Default for Limits {
    fn default() -> Self {
        Self::none().with_time(Duration::from_secs(10))
    }
}

impl Limits {
    /// No limit but 2 GB of memory.
    pub fn none() -> Self {
        Self {
            time: None,
            memory: 2_000_000_000,
            work: u64::MAX,
            interrupt: None,
            parallel: true,
            seed: 1,
            observer: None,
            pass_observer: None,
            wants_stats: false,
        }
    }

    /// Stops after this long.
    pub fn with_time(self, time: impl Into<Option<Duration>>) -> Self {
        Self { time: time.into(), ..self }
    }

    /// Stops before the search holds more than this many bytes.
    pub fn with_memory(self, bytes: usize) -> Self {
        Self { memory: bytes, ..self }
    }

    /// Stops once more than this much work has been done. Unlike time, this repeats exactly, and a greater limit never
    /// gives a worse schedule, unless moves take time.
    ///
    /// Work is counted in nodes, and other effort, such as on the holding area, in the nodes that would take as long.
    pub fn with_work(self, nodes: u64) -> Self {
        Self { work: nodes, ..self }
    }

    /// Stops soon after this flag is set.
    pub fn with_interrupt(self, flag: Arc<AtomicBool>) -> Self {
        Self { interrupt: Some(flag), ..self }
    }

    /// Sets the seed of the solvers that draw random numbers. By default it is 1.
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Stays on the calling thread. Otherwise large rounds use the current rayon pool.
    pub fn on_one_thread(self) -> Self {
        Self { parallel: false, ..self }
    }

    /// Calls `observer` now and then while the search runs.
    pub fn with_observer(self, observer: impl Fn(Progress<'_>) + Send + Sync + 'static) -> Self {
        Self { observer: Some(Arc::new(observer)), ..self }
    }

    /// Calls `observer` after each pass, from the thread that made it.
    pub fn with_pass_observer(self, observer: impl Fn(PassReport<'_>) + Send + Sync + 'static) -> Self {
        Self { pass_observer: Some(Arc::new(observer)), ..self }
    }

    /// Counts and times each block, for [`Answer::stats`](crate::Answer::stats). That slows a small search down.
    pub fn with_stats(self) -> Self {
        Self { wants_stats: true, ..self }
    }

    /// The same limits without observers and statistics.
    pub fn unwatched(self) -> Self {
        Self { observer: None, pass_observer: None, wants_stats: false, ..self }
    }

    /// The time limit, if there is one.
    pub fn time(&self) -> Option<Duration> {
        self.time
    }

    /// The limit on memory, in bytes.
    pub fn memory(&self) -> usize {
        self.memory
    }

    /// The limit on work; `u64::MAX` if there is none.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// With so much less time and work.
    pub(crate) fn less_per_cent(&self, share: u8) -> Self {
        let share = share.min(100);
        let work = if self.work == u64::MAX { self.work } else { self.work - self.work / 100 * u64::from(share) };
        Self { time: self.time.map(|time| time - time / 100 * share.into()), work, ..self.clone() }
    }

    /// The seed of its random numbers.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// Whether its interrupt flag is set.
    pub fn is_interrupted(&self) -> bool {
        self.interrupt.as_ref().is_some_and(|flag| flag.load(Relaxed))
    }
}
