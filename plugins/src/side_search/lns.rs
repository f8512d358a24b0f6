//! The side search `lns`: large neighbourhood search.

use std::num::NonZeroUsize;

use holdshort_framework::register;
use holdshort_framework::search::{
    Property, Random, Schedule, Search, Searcher, SideSearch, Standing, Task, Turns, freeing, join,
};
use schemars::JsonSchema;
use serde::Deserialize;

/// Large neighbourhood search: frees a few flights of the best schedule, keeps the order of the others, and solves that.
///
/// It sweeps over the schedule in windows. After a sweep that finds nothing, it frees more flights at a time.
#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(default)]
struct Lns {
    /// How many flights are freed at first.
    flights: NonZeroUsize,
    /// How many more after each sweep in vain. It ends when that would be all.
    growth: NonZeroUsize,
    /// In every other sweep, the flights are drawn from a window of so many times their number.
    spread: NonZeroUsize,
    /// The most work for one window, in nodes. It doubles after each sweep in vain.
    most_work: u64,
}

impl Default for Lns {
    fn default() -> Self {
        let count = |count| NonZeroUsize::new(count).unwrap_or(NonZeroUsize::MIN);
        Self { flights: count(6), growth: count(2), spread: count(3), most_work: 10_000 }
    }
}

impl SideSearch for Lns {
    fn start(&self, task: &Task, inner: Searcher, _: &Standing) -> Option<Box<dyn Turns>> {
        let sweep =
            Sweep { number: 0, flights: self.flights.get(), most_work: self.most_work, next: 0, has_gained: false };
        let (task, random) = (task.clone(), task.random("lns"));
        (sweep.flights < task.len())
            .then(|| Box::new(Sweeping { settings: *self, task, inner, random, sweep, window: None }) as _)
    }

    /// Only schedules are taken from it.
    fn needs(&self) -> &[Property] {
        &[]
    }

    fn is_random(&self) -> bool {
        true
    }
}

struct Sweeping {
    settings: Lns,
    task: Task,
    inner: Searcher,
    random: Random,
    sweep: Sweep,
    /// With the work that it has left.
    window: Option<(Box<dyn Search>, u64)>,
}

struct Sweep {
    number: usize,
    flights: usize,
    most_work: u64,
    /// The place at which the next window starts.
    next: usize,
    has_gained: bool,
}

impl Sweeping {
    fn next_window(&mut self, best: &Schedule) -> Box<dyn Search> {
        let Sweep { number, flights, next, .. } = self.sweep;
        let places = flights.saturating_mul(if number % 2 == 1 { self.settings.spread.get() } else { 1 });
        let mut window: Vec<_> = best.times(&self.task).map(|(flight, _)| flight).skip(next).take(places).collect();
        let is_last = next + window.len() == self.task.len();
        self.sweep.next = if is_last { self.task.len() } else { next + 1 + self.random.below(window.len()) };
        while window.len() > flights {
            window.swap_remove(self.random.below(window.len()));
        }
        let task = freeing(&self.task, best, |flight| window.contains(&flight));
        let mut search = self.inner.start(task.clone(), None);
        search.standing_mut().offer(join(&task, [best]));
        search
    }

    fn end_sweep(&mut self) {
        let sweep = &mut self.sweep;
        if !sweep.has_gained {
            sweep.flights = sweep.flights.saturating_add(self.settings.growth.get());
            sweep.most_work = sweep.most_work.saturating_mul(2);
        }
        (sweep.number, sweep.next, sweep.has_gained) = (sweep.number + 1, 0, false);
    }
}

impl Turns for Sweeping {
    fn take_turn(&mut self, work: u64, standing: &mut Standing) -> u64 {
        let Some(best) = standing.valid() else { return 0 };
        let current = self.window.take().filter(|(search, _)| search.standing().best_value() <= Some(best.value()));
        let (mut search, left) = current.unwrap_or_else(|| (self.next_window(best), self.sweep.most_work));
        let (before, done) = (standing.improvements(), search.advance(work.min(left).max(1)));
        standing.offer(search.standing().valid().cloned());
        self.sweep.has_gained |= standing.improvements() != before;
        if done < left && search.is_unfinished() {
            self.window = Some((search, left - done));
        } else if self.sweep.next == self.task.len() {
            self.end_sweep();
        }
        done
    }

    fn is_over(&self) -> bool {
        self.sweep.flights >= self.task.len()
    }

    fn promise(&self, standing: &Standing) -> f64 {
        standing.valid().map_or(0.0, |_| 1.0)
    }
}

register!(SideSearch, "lns", Lns);
