//! Limits on time, memory and work, and the meter that keeps them.

use std::fmt;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use super::crew::Crew;

/// The starting solver may run this long whatever the limits, so that even a limit of 0 gives a schedule.
const GRACE: Duration = Duration::from_millis(100);

/// After a limit is reached, so long is left for finishing a schedule that is under way.
const WRAP_UP: Duration = Duration::from_millis(80);

/// The limit that ended a search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// The time limit.
    Time,
    /// The memory limit.
    Memory,
    /// The limit on work.
    Work,
    /// The interrupt flag, as by Ctrl-C.
    Interrupt,
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Time => "time limit",
            Self::Memory => "memory limit",
            Self::Work => "work limit",
            Self::Interrupt => "interrupt",
        })
    }
}

/// How far a search has come.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress<'a> {
    /// The best valid schedule's value.
    pub best: Option<&'a [i64]>,
    /// No valid schedule is better than this.
    pub bound: &'a [i64],
}

type Observer = Arc<dyn Fn(Progress<'_>) + Send + Sync>;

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
    memory: usize,
    pub(crate) work: u64,
    interrupt: Option<Arc<AtomicBool>>,
    parallel: bool,
    pub(crate) observer: Option<Observer>,
}

impl Default for Limits {
    fn default() -> Self {
        Self::none().with_time(Duration::from_secs(10))
    }
}

impl Limits {
    /// No limit but 2 GB of memory.
    pub fn none() -> Self {
        Self { time: None, memory: 2_000_000_000, work: u64::MAX, interrupt: None, parallel: true, observer: None }
    }

    /// Stops after this long.
    pub fn with_time(self, time: impl Into<Option<Duration>>) -> Self {
        Self { time: time.into(), ..self }
    }

    /// Stops before the search holds more than this many bytes.
    pub fn with_memory(self, bytes: usize) -> Self {
        Self { memory: bytes, ..self }
    }

    /// Stops at the end of the round in which this much work has been done. Unlike time, this repeats exactly.
    ///
    /// Work is counted in nodes, and other effort, such as on the holding area, in the nodes that would take as long.
    pub fn with_work(self, nodes: u64) -> Self {
        Self { work: nodes, ..self }
    }

    /// Stops soon after this flag is set.
    pub fn with_interrupt(self, flag: Arc<AtomicBool>) -> Self {
        Self { interrupt: Some(flag), ..self }
    }

    /// Stays on the calling thread. Otherwise large rounds use the current rayon pool.
    pub fn on_one_thread(self) -> Self {
        Self { parallel: false, ..self }
    }

    /// Calls `observer` now and then while the search runs.
    pub fn with_observer(self, observer: impl Fn(Progress<'_>) + Send + Sync + 'static) -> Self {
        Self { observer: Some(Arc::new(observer)), ..self }
    }

    pub(crate) fn is_interrupted(&self) -> bool {
        self.interrupt.as_ref().is_some_and(|flag| flag.load(Relaxed))
    }
}

/// Keeps the limits of one solve. Once it says stop, it stays stopped.
pub(crate) struct Meter {
    deadline: Option<Instant>,
    memory: usize,
    held: AtomicUsize,
    interrupt: Option<Arc<AtomicBool>>,
    grace_until: OnceLock<Instant>,
    grace_is_over: AtomicBool,
    stopped: OnceLock<Stop>,
    /// When the time, the memory or the interrupt flag first said stop.
    alarm: OnceLock<Instant>,
    area_work: AtomicU64,
    pub crew: Crew,
}

impl Meter {
    /// `spent` of the time limit is gone already.
    pub fn start(limits: &Limits, spent: Duration) -> Arc<Self> {
        Arc::new(Self {
            deadline: limits.time.and_then(|time| Instant::now().checked_add(time.saturating_sub(spent))),
            // The allocator's slack and the problem itself are not counted, and need room too.
            memory: limits.memory / 10 * 8,
            held: AtomicUsize::new(0),
            interrupt: limits.interrupt.clone(),
            grace_until: OnceLock::new(),
            grace_is_over: AtomicBool::new(false),
            stopped: OnceLock::new(),
            alarm: OnceLock::new(),
            area_work: AtomicU64::new(0),
            crew: Crew::new(limits.parallel),
        })
    }

    pub fn with_grace<T>(&self, work: impl FnOnce() -> T) -> T {
        self.grace_until.get_or_init(|| Instant::now() + GRACE);
        let result = work();
        self.grace_is_over.store(true, Relaxed);
        result
    }

    /// Looks at the clock and the other limits; returns whether to stop.
    pub fn check(&self) -> bool {
        let now = Instant::now();
        if !self.grace_is_over.load(Relaxed) && self.grace_until.get().is_some_and(|&until| now < until) {
            return false;
        }
        let reason = if self.interrupt.as_ref().is_some_and(|flag| flag.load(Relaxed)) {
            Stop::Interrupt
        } else if self.held.load(Relaxed) > self.memory {
            Stop::Memory
        } else if self.deadline.is_some_and(|deadline| now >= deadline) {
            Stop::Time
        } else {
            return self.stopped().is_some();
        };
        self.alarm.get_or_init(|| now);
        self.stop(reason);
        true
    }

    /// Whether even the time for wrapping up is over. The work limit alone never causes that, so that it repeats.
    pub fn is_overdue(&self) -> bool {
        self.check() && self.alarm.get().is_some_and(|alarm| alarm.elapsed() > WRAP_UP)
    }

    /// Counts the building of a link. Which thread builds it varies, so only the total between rounds repeats.
    pub fn count_area_work(&self, nodes: usize) {
        self.area_work.fetch_add(nodes as u64, Relaxed);
    }

    pub fn area_work(&self) -> u64 {
        self.area_work.load(Relaxed)
    }

    pub fn stop(&self, reason: Stop) {
        self.stopped.get_or_init(|| reason);
    }

    pub fn stopped(&self) -> Option<Stop> {
        self.stopped.get().copied()
    }

    /// Counts memory that is held until the solve ends.
    pub fn charge(&self, bytes: usize) {
        self.held.fetch_add(bytes, Relaxed);
    }
}

/// Memory that counts against the limit for as long as this lives.
pub(crate) struct Charge {
    meter: Arc<Meter>,
    bytes: usize,
}

impl Charge {
    pub fn new(meter: &Arc<Meter>) -> Self {
        Self { meter: meter.clone(), bytes: 0 }
    }

    pub fn meter(&self) -> &Meter {
        &self.meter
    }

    pub fn set(&mut self, bytes: usize) {
        if bytes != self.bytes {
            self.meter.held.fetch_add(bytes.wrapping_sub(self.bytes), Relaxed);
            self.bytes = bytes;
        }
    }
}

impl Drop for Charge {
    fn drop(&mut self) {
        self.set(0);
    }
}
