//! Values an edit of an order from the first place that it changes, until its times are those of the parent again.

use std::ops::Range;

use super::layer::Layer;
use crate::ground::FlightIndex;
use crate::growing::PassageFinder;
use crate::nodes::{NodeRef, Schedule};
use crate::task::{Context, OVERDUE, Value};

/// An edit that is to be valued.
pub(super) struct Trial<'a, F> {
    pub task: &'a Context,
    /// The places that it changes.
    pub changed: Range<usize>,
    /// The flight at any place of the new order.
    pub flight_at: F,
    /// What it must beat, if it would be dropped otherwise.
    pub to_beat: Option<&'a [i64]>,
}

pub(super) enum Failure {
    /// Any order that is the same up to this place fails too.
    At(usize),
    /// The edit has lost a flight, and has another twice.
    NoPermutation,
}

/// The walk of a parent's order, and that of the last trial. Layer `i` holds the nodes after `i` take-offs.
pub(crate) struct Walks<L> {
    parent: Vec<L>,
    /// The order that `parent` has walked, and how many flights that has.
    order: Vec<FlightIndex>,
    count: usize,
    /// From this layer on, the parent's walk has a single node.
    single_from: usize,
    /// For each layer, the value of the rest of the parent's order.
    cost_ahead: Vec<i64>,
    trial: Vec<L>,
    /// The last trial has walked these flights, from place `trial_start`. The next one may share them.
    walked: Vec<FlightIndex>,
    trial_start: usize,
}

impl<L> Default for Walks<L> {
    fn default() -> Self {
        let (parent, trial, walked, cost_ahead) = Default::default();
        Self { parent, order: Vec::new(), count: 0, single_from: 0, cost_ahead, trial, walked, trial_start: 0 }
    }
}

impl<L: Layer> Walks<L> {
    pub fn bytes(&self) -> usize {
        self.parent.iter().chain(&self.trial).map(L::bytes).sum()
    }

    /// The next order starts from another root.
    pub(super) fn forget(&mut self) {
        self.order.clear();
    }

    /// Walks an order from where it differs from the last. Returns how many places that took; `None` if it cannot be flown.
    pub(super) fn walk_parent(
        &mut self,
        task: &Context,
        finder: &mut PassageFinder,
        root: NodeRef<'_>,
        order: &[FlightIndex],
    ) -> Option<usize> {
        if self.order == order {
            return Some(0);
        }
        let (count, width) = (order.len(), task.scoring().width());
        for layers in [&mut self.parent, &mut self.trial] {
            layers.resize_with(layers.len().max(count + 1), || L::of_node(task, root));
        }
        let shared = self.order.iter().zip(order).take_while(|(before, now)| before == now).count();
        if shared == 0 {
            self.parent[0] = L::of_node(task, root);
        }
        self.count = count;
        self.walked.clear();
        self.order.clear();
        for (place, &flight) in order.iter().enumerate().skip(shared) {
            let (before, after) = self.parent.split_at_mut(place + 1);
            after[0].follow(task, finder, &before[place], flight).then_some(())?;
        }
        let steps = L::best_steps(&self.parent[1..=count]);
        self.single_from =
            self.parent[..=count].iter().rposition(|layer| !layer.is_single()).map_or(0, |last| last + 1);
        self.cost_ahead.clear();
        self.cost_ahead.resize((count + 1) * width, 0);
        let mut gone = task.roster.operations_before(task.len());
        for (place, step) in steps.iter().enumerate().rev() {
            gone[task.flight(step.flight).operation as usize] -= 1;
            self.cost_ahead.copy_within((place + 1) * width..(place + 2) * width, place * width);
            task.add_cost(&mut self.cost_ahead[place * width..], step.flight, step.time, || gone);
        }
        self.order.extend_from_slice(order);
        Some(count - shared)
    }

    pub(super) fn parents_value(&self, task: &Context) -> &[i64] {
        &self.parent[self.count].least_cost(task)[..task.scoring().ranked()]
    }

    pub(super) fn parents_schedule(&self, task: &Context) -> Schedule {
        Schedule::new(task, L::best_steps(&self.parent[1..=self.count]), self.parents_value(task))
    }

    /// The trial's value, or the place at which it failed.
    #[inline]
    pub(super) fn walk_trial(
        &mut self,
        trial: &Trial<'_, impl Fn(usize) -> FlightIndex>,
        finder: &mut PassageFinder,
        work: &mut u64,
    ) -> Result<Value, Failure> {
        let Trial { task, ref changed, ref flight_at, to_beat } = *trial;
        let start = changed.start + self.keep_shared_start(changed, flight_at);
        for place in start..self.count {
            let (before, after) = self.trial.split_at_mut(place + 1);
            let from = if place == changed.start { &self.parent[place] } else { &before[place] };
            let (layer, flight, parents_layer) = (&mut after[0], flight_at(place), &self.parent[place + 1]);
            *work += 1;
            if !layer.try_follow(task, finder, from, flight)
                || to_beat.is_some_and(|to_beat| layer.least_overdue() > to_beat[OVERDUE])
            {
                return Err(Failure::At(place));
            }
            if place + 1 < changed.end {
                self.walked.push(flight);
            } else if !layer.may_have_the_flights_of(parents_layer) {
                return Err(Failure::NoPermutation);
            } else if to_beat.is_some() && layer.is_beaten_by(parents_layer, task, &mut finder.covers) {
                return Err(Failure::At(place));
            } else if place + 1 == self.count
                || (place + 1 >= self.single_from && layer.has_rejoined(parents_layer, task))
            {
                return self.finish(task, changed, place + 1, to_beat).ok_or(Failure::At(self.count));
            }
        }
        Err(Failure::At(changed.start))
    }

    /// Keeps the layers that this trial shares with the last one, and returns how many those are.
    #[inline]
    fn keep_shared_start(&mut self, changed: &Range<usize>, flight_at: impl Fn(usize) -> FlightIndex) -> usize {
        let pairs = self.walked.iter().zip(changed.start..changed.end - 1);
        let is_same = |&(&flight, place): &(&FlightIndex, usize)| flight == flight_at(place);
        let shared = if self.trial_start == changed.start { pairs.take_while(is_same).count() } else { 0 };
        self.walked.truncate(shared);
        self.trial_start = changed.start;
        shared
    }

    /// The value of a trial that has walked up to the place `end`, and goes on as the parent does.
    #[inline]
    fn finish(&self, task: &Context, changed: &Range<usize>, end: usize, to_beat: Option<&[i64]>) -> Option<Value> {
        let rest_of_parent = &self.cost_ahead[end * task.scoring().width()..];
        let value = task.scoring().join(self.trial[end].least_cost(task), rest_of_parent);
        let (tried, rest) = (&self.trial[changed.start + 1..=changed.end], &self.parent[changed.end..=self.count]);
        let is_good = to_beat.is_none_or(|to_beat| &value[..] < to_beat);
        (is_good && L::can_be_flown(task, &self.parent[changed.start], tried, rest)).then_some(value)
    }
}
