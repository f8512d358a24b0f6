//! A task as stretches that are searched side by side, and joined where they touch.

use std::ops::Range;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use holdshort_framework::search::{Schedule, Search, Searcher, Standing, Task, Term, join};
use holdshort_framework::{Combine, Seconds};

use super::Stretches;
use super::joining::{Joining, Neighbour};

/// Cuts wherever the runway would fall idle if every gap were the least.
fn quiet_cuts(task: &Task, least: usize) -> Vec<Range<usize>> {
    let details = task.details();
    let (gap, mut busy_until) = (details.least_runway_gap() / task.runways() as i64, i64::MIN);
    let (mut cuts, mut start, first_cut) = (Vec::new(), 0, task.first_cut());
    for (border, flight) in task.flights().enumerate() {
        let is_quiet = details.first_aim(border) >= busy_until + gap;
        if is_quiet && border >= first_cut && border - start >= least && task.len() - border >= least {
            cuts.push(start..border);
            start = border;
        }
        busy_until = details.first_open(busy_until.max(details.aim(flight))) + gap;
    }
    cuts.push(start..task.len());
    cuts
}

pub struct Chain {
    settings: Stretches,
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
    /// On a large layout it counts for more.
    work: u64,
    /// Where the stretches that it was joined from began, with the first objective's bound on its flights from there on.
    known_ahead: Vec<(usize, i64)>,
}

impl Stretch {
    fn schedule(&self) -> Option<&Schedule> {
        self.search.standing().valid()
    }
}

impl Search for Chain {
    fn advance(&mut self, work: u64) -> u64 {
        let cuts = std::mem::take(&mut self.cuts);
        self.stretches.extend(
            cuts.into_iter().map(|flights| stretch(&self.task, &self.inner, &self.standing, flights, Vec::new())),
        );
        // A schedule that was offered from outside may be better than the stretch's own.
        if let ([only], Some(best)) = (&mut self.stretches[..], self.standing.valid()) {
            only.search.standing_mut().offer(best.clone());
        }
        let (before, mut done) = (self.standing.improvements(), 0);
        loop {
            done += self.advance_the_youngest(work - done);
            self.take_stock();
            if done >= work || self.standing.improvements() != before || !self.is_unfinished() || self.task.must_stop()
            {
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

impl Chain {
    /// `None` if the task has no quiet moment with `least` flights on both sides, or stretches could not prove it.
    pub fn new(task: &Task, inner: &Searcher, settings: Stretches, joining: Joining) -> Option<Self> {
        // What `stages` cannot take apart, no stretches could prove.
        let is_stuck = |objective| task.combine(objective) == Combine::Greatest && !task.can_cap(objective);
        let cuts = quiet_cuts(task, settings.least.get());
        (cuts.len() > 1 && !task.each_objective().rev().skip(1).any(is_stuck)).then(|| Self {
            settings,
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
        let only_the_greatest = self.task.objectives() == 1 && self.task.combine(Term::FIRST) == Combine::Greatest;
        let is_good_enough =
            only_the_greatest && stretch.schedule().is_some_and(|own| own.value() <= self.standing.bound());
        stretch.search.is_unfinished() && !is_good_enough
    }

    /// Works on the stretches that have had least; while there is no plan for the day, on those without a schedule.
    fn advance_the_youngest(&mut self, most: u64) -> u64 {
        let lacks_schedule = |stretch: &Stretch| stretch.search.is_unfinished() && stretch.schedule().is_none();
        let is_urgent = self.standing.valid().is_none() && self.stretches.iter().any(lacks_schedule);
        let is_due = |stretch: &Stretch| if is_urgent { lacks_schedule(stretch) } else { self.needs_work(stretch) };
        let due: Vec<bool> = self.stretches.iter().map(is_due).collect();
        let mut chosen: Vec<&mut Stretch> =
            self.stretches.iter_mut().zip(due).filter_map(|(stretch, is_due)| is_due.then_some(stretch)).collect();
        let (task, first_turn) = (&self.task, self.settings.first_turn.get());
        let target = first_turn.saturating_add(2 * chosen.iter().map(|stretch| stretch.work).min().unwrap_or(0));
        chosen.retain(|stretch| stretch.work < target);
        let (share, is_alone) = ((most / chosen.len().max(1) as u64).max(most.min(first_turn)), chosen.len() == 1);
        let weight = if task.has_large_layout() { self.settings.large_layout_weight.get().min(1 << 20) } else { 1 };
        let done = AtomicU64::new(0);
        task.for_each(&mut chosen, |Stretch { search, work, .. }| {
            let (allowed, mut own) = (share.min((target - *work).div_ceil(weight)), 0);
            // A search returns at each better schedule. With several at work, those are not worth a look at the whole.
            while own == 0 || (!is_alone && own < allowed && search.is_unfinished() && !task.must_stop()) {
                own += search.advance(allowed - own).max(1);
            }
            *work += weight * own;
            done.fetch_add(own, Relaxed);
        });
        done.into_inner()
    }

    fn take_stock(&mut self) {
        let mut standings = self.stretches.iter().map(|stretch| stretch.search.standing());
        if let Some(infeasible) = standings.find(|standing| standing.is_infeasible()) {
            return self.standing.learn_bound_from(infeasible);
        }
        pass_on_bounds(&self.task, &self.stretches, &mut self.standing);
        let joined = join(&self.task, self.stretches.iter().filter_map(Stretch::schedule));
        let mut times = joined.times(&self.task).map(|(_, time)| time);
        let mut neighbours = Vec::with_capacity(self.stretches.len());
        for stretch in &self.stretches {
            let own = stretch.schedule().into_iter().flat_map(|schedule| schedule.times(&stretch.task));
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
        let (combine, mut known_ahead, mut beyond) = (self.task.combine(Term::FIRST), Vec::new(), 0);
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
        standing.offer(join(&joined.task, touching.iter().filter_map(Stretch::schedule)));
        pass_on_bounds(&self.task, touching, standing);
        joined
    }
}

/// The stretches' bounds together. Past a greatest-counts objective they say nothing: its slack could be spent.
fn pass_on_bounds(task: &Task, stretches: &[Stretch], to: &mut Standing) {
    let first_greatest = task.each_objective().position(|objective| task.combine(objective) != Combine::Sum);
    let over_stretches = |objective: Term| {
        let bounds = stretches.iter().map(|stretch| stretch.search.standing().bound()[objective.get()]);
        bounds.fold(0, |all, own| task.combine(objective).of(all, own))
    };
    let counted = task.each_objective().take(first_greatest.map_or(usize::MAX, |last| last + 1));
    let bound: Vec<i64> = counted.map(over_stretches).collect();
    match stretches {
        [only] => to.adopt_bound(&bound, only.search.standing()),
        _ => to.raise_bound(&bound),
    }
}
