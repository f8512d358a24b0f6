//! A task as stretches that are searched side by side, and joined where they touch.

use std::ops::Range;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use holdshort_framework::search::{Schedule, Search, Searcher, Standing, Task};
use holdshort_framework::{Combine, Seconds};

use super::DEARER_ON_A_LARGE_LAYOUT;
use super::joining::{Joining, Neighbour};

/// The work that a new stretch gets before the others are looked at again.
const FIRST_SHARE: u64 = 4096;

/// Cuts wherever the runway would fall idle if every gap were the least.
fn quiet_cuts(task: &Task, least: usize) -> Vec<Range<usize>> {
    let (gap, mut busy_until) = (task.least_runway_gap() / task.runways() as i64, i64::MIN);
    let (mut cuts, mut start, first_cut) = (Vec::new(), 0, task.first_cut());
    for flight in 0..task.len() {
        let is_quiet = task.first_aim(flight) >= busy_until + gap;
        if is_quiet && flight >= first_cut && flight - start >= least && task.len() - flight >= least {
            cuts.push(start..flight);
            start = flight;
        }
        busy_until = task.first_open(busy_until.max(task.aim(flight))) + gap;
    }
    cuts.push(start..task.len());
    cuts
}

pub struct Day {
    joining: Joining,
    task: Task,
    inner: Searcher,
    standing: Standing,
    /// The first cuts, until the first call to `advance` makes stretches of them.
    cuts: Vec<Range<usize>>,
    stretches: Vec<Stretch>,
    /// The stretches have changed since it was last seen whether any touch.
    have_changed: bool,
}

struct Stretch {
    flights: Range<usize>,
    task: Task,
    search: Box<dyn Search>,
    /// On a large layout it counts for more, unless it went into a bound without the layout.
    work: u64,
    /// Where the stretches that it was joined from began, with the first objective's bound on its flights from there on.
    known_ahead: Vec<(usize, i64)>,
}

impl Stretch {
    fn schedule(&self) -> Option<&Schedule> {
        self.search.standing().valid()
    }
}

impl Search for Day {
    fn advance(&mut self, work: u64) -> u64 {
        let cuts = std::mem::take(&mut self.cuts);
        self.stretches.extend(
            cuts.into_iter().map(|flights| stretch(&self.task, &self.inner, &self.standing, flights, Vec::new())),
        );
        // A schedule that was offered from outside may be better than the stretch's own.
        if let ([only], Some(best)) = (&mut self.stretches[..], self.standing.valid()) {
            only.search.standing_mut().offer(best.clone());
        }
        let mut done = 0;
        loop {
            done += self.advance_the_youngest(work - done);
            self.take_stock();
            if done >= work || !self.is_open() || self.task.must_stop() {
                return done;
            }
        }
    }

    fn standing(&self) -> &Standing {
        &self.standing
    }

    fn standing_mut(&mut self) -> &mut Standing {
        &mut self.standing
    }

    fn is_proving(&self) -> bool {
        matches!(&self.stretches[..], [only] if only.search.is_proving())
    }

    fn is_exhausted(&self) -> bool {
        !self.have_changed && !self.stretches.iter().any(|stretch| self.needs_work(stretch))
    }
}

fn stretch(
    whole: &Task,
    inner: &Searcher,
    standing: &Standing,
    flights: Range<usize>,
    known_ahead: Vec<(usize, i64)>,
) -> Stretch {
    let task = whole.stretch(flights.clone());
    let task = task.with_known_ahead(known_ahead.iter().map(|&(first, bound)| (first - flights.start, bound)));
    Stretch { search: inner.start(task.clone(), standing.best()), task, flights, work: 0, known_ahead }
}

impl Day {
    /// `None` if the task has no quiet moment with `least` flights on both sides, or stretches could not prove it.
    pub fn new(task: &Task, inner: &Searcher, least: usize, joining: Joining) -> Option<Self> {
        // What `stages` cannot take apart, no stretches could prove.
        let is_stuck = |objective| task.combine(objective) == Combine::Greatest && !task.can_cap(objective);
        let cuts = quiet_cuts(task, least);
        (cuts.len() > 1 && !(0..task.objectives() - 1).any(is_stuck)).then(|| Self {
            joining,
            standing: Standing::new(task),
            task: task.clone(),
            inner: inner.clone(),
            cuts,
            stretches: Vec::new(),
            have_changed: true,
        })
    }

    /// Whether all its stretches have been joined.
    pub fn is_whole(&self) -> bool {
        self.stretches.len() == 1
    }

    /// Where only the greatest cost counts, a stretch that stays within the bound on the whole need not be proven.
    fn needs_work(&self, stretch: &Stretch) -> bool {
        let only_the_greatest = self.task.objectives() == 1 && self.task.combine(0) == Combine::Greatest;
        let is_good_enough =
            only_the_greatest && stretch.schedule().is_some_and(|own| own.value() <= self.standing.bound());
        stretch.search.is_open() && !is_good_enough
    }

    /// Works on the stretches that have had least; while there is no plan for the day, on those without a schedule.
    fn advance_the_youngest(&mut self, most: u64) -> u64 {
        let lacks_schedule = |stretch: &Stretch| stretch.search.is_open() && stretch.schedule().is_none();
        let is_urgent = self.standing.valid().is_none() && self.stretches.iter().any(lacks_schedule);
        let is_due = |stretch: &Stretch| if is_urgent { lacks_schedule(stretch) } else { self.needs_work(stretch) };
        let due: Vec<bool> = self.stretches.iter().map(is_due).collect();
        let mut chosen: Vec<&mut Stretch> =
            self.stretches.iter_mut().zip(due).filter_map(|(stretch, is_due)| is_due.then_some(stretch)).collect();
        let target = 2 * chosen.iter().map(|stretch| stretch.work).min().unwrap_or(0) + FIRST_SHARE;
        chosen.retain(|stretch| stretch.work < target);
        let share = (most / chosen.len().max(1) as u64).max(most.min(FIRST_SHARE));
        let (is_large, done) = (self.task.has_large_layout(), AtomicU64::new(0));
        self.task.for_each(&mut chosen, |stretch| {
            let weight = if is_large && !stretch.search.is_proving() { DEARER_ON_A_LARGE_LAYOUT } else { 1 };
            let own = stretch.search.advance(share.min((target - stretch.work).div_ceil(weight))).max(1);
            stretch.work += weight * own;
            done.fetch_add(own, Relaxed);
        });
        done.into_inner()
    }

    fn take_stock(&mut self) {
        if self.stretches.iter().any(|stretch| stretch.search.standing().is_infeasible()) {
            return self.standing.rule_out();
        }
        self.standing.raise_bound(&bound_of(&self.task, &self.stretches));
        let joined = self.task.join(self.stretches.iter().filter_map(Stretch::schedule));
        let mut times = joined.takeoffs(&self.task).map(|(_, time)| time);
        let mut neighbours = Vec::with_capacity(self.stretches.len());
        for stretch in &self.stretches {
            let own = stretch.schedule().into_iter().flat_map(|schedule| schedule.takeoffs(&stretch.task));
            let held_up: Seconds = own.zip(times.by_ref()).map(|((_, alone), together)| together - alone).sum();
            let (flights, is_done) = (stretch.flights.len(), !self.needs_work(stretch));
            neighbours.push(Neighbour { held_up, flights, work: stretch.work, is_done });
        }
        drop(times);
        self.standing.offer(joined);
        if !self.standing.is_settled() && !self.task.must_stop() {
            self.join(&self.joining.choose(&neighbours));
        }
    }

    /// Joins each marked stretch to the one before it.
    fn join(&mut self, marks: &[bool]) {
        self.have_changed = marks.contains(&true);
        let mut old = std::mem::take(&mut self.stretches).into_iter();
        for run in marks.chunk_by(|_, &next| next) {
            let mut touching: Vec<Stretch> = old.by_ref().take(run.len()).collect();
            let joined = if touching.len() > 1 { Some(self.joined(&touching)) } else { touching.pop() };
            self.stretches.extend(joined);
        }
    }

    fn joined(&self, touching: &[Stretch]) -> Stretch {
        let (combine, mut known_ahead, mut beyond) = (self.task.combine(0), Vec::new(), 0);
        for stretch in touching.iter().rev() {
            known_ahead.extend(stretch.known_ahead.iter().map(|&(first, bound)| (first, combine.of(bound, beyond))));
            beyond = combine.of(stretch.search.standing().bound()[0], beyond);
            known_ahead.push((stretch.flights.start, beyond));
        }
        // What flights that have left cost is in the first stretch's bound, and would count twice.
        known_ahead.retain(|&(first, _)| first > 0);
        let flights = touching[0].flights.start..touching[touching.len() - 1].flights.end;
        let mut joined = stretch(&self.task, &self.inner, &self.standing, flights, known_ahead);
        let standing = joined.search.standing_mut();
        standing.offer(joined.task.join(touching.iter().filter_map(Stretch::schedule)));
        standing.raise_bound(&bound_of(&self.task, touching));
        joined
    }
}

/// The stretches' bounds together. Past a greatest-counts objective they say nothing: its slack could be spent.
fn bound_of(task: &Task, stretches: &[Stretch]) -> Vec<i64> {
    let first_greatest = (0..task.objectives()).find(|&objective| task.combine(objective) != Combine::Sum);
    let over_stretches = |objective: usize| {
        let bounds = stretches.iter().map(|stretch| stretch.search.standing().bound()[objective]);
        bounds.fold(0, |all, own| task.combine(objective).of(all, own))
    };
    (0..first_greatest.map_or(task.objectives(), |last| last + 1)).map(over_stretches).collect()
}
