//! Children by changing a complete order. Orders that share a start share its walk.

use std::ops::Range;

use super::costs::Value;
use super::expansion::Part;
use super::store::{Head, Store};
use super::task::Tables;
use super::{Expansion, Schedule, Task, walk};

/// Layer `i` of a walk holds the nodes after `i` take-offs.
#[derive(Default)]
pub(crate) struct Walks {
    parent: Vec<Store>,
    trial: Vec<Store>,
    /// The trial has walked these flights, from position `trial_start` of the parent's order.
    walked: Vec<u32>,
    trial_start: usize,
    /// From this layer on, the parent's walk has a single node.
    single_from: usize,
    /// For each of those layers, a `Value` of what the rest of the parent's order costs.
    cost_ahead: Vec<i64>,
    pub bytes: usize,
}

/// A parent's take-off order, from which edits make children.
pub struct Order<'a> {
    task: &'a Task,
    flights: &'a [u32],
    part: &'a mut Part,
    parent: u32,
    /// What a child must beat, if the others would be dropped anyway.
    to_beat: Option<Value>,
    checked_at: u64,
    stopped: bool,
}

impl Expansion<'_> {
    /// Calls `edit` with each parent's order.
    pub fn edit_orders(&mut self, mut edit: impl FnMut(&mut Order<'_>)) {
        for parent in self.part.parents.clone() {
            let Some(flights) = self.frontier.orders.get(parent) else { return };
            let (task, checked_at) = (self.task, self.part.work);
            let mut order =
                Order { task, flights, part: self.part, parent: parent as u32, to_beat: None, checked_at, stopped: false };
            if let Some(value) = order.walk_parent(self.root) {
                order.to_beat = self.descending.then_some(value);
                edit(&mut order);
            }
        }
    }
}

impl Order<'_> {
    /// The number of flights in it.
    pub fn flights(&self) -> usize {
        self.flights.len()
    }

    /// Whether a limit has been reached, so that further edits would be ignored.
    pub fn must_stop(&self) -> bool {
        self.stopped
    }

    /// Makes the child in which each position in `range` takes the flight that was at `source(position)`.
    ///
    /// If the layout cannot produce it, or it is sure to be dropped, this returns the position at which that showed:
    /// any order that is the same up to there fails too.
    #[inline]
    pub fn try_edit(&mut self, range: Range<usize>, source: impl Fn(usize) -> usize) -> Option<usize> {
        if self.is_out_of_time() {
            return Some(range.start);
        }
        let (task, flights) = (&*self.task.0, self.flights);
        let flight_at = |position| flights[if range.contains(&position) { source(position) } else { position }];
        let Part { walks, ways, work, .. } = &mut *self.part;
        let mut position = walks.rewind(range.start, range.end - 1, flight_at);
        let mut value = Value::new();
        while value.is_empty() {
            let (before, after) = walks.trial.split_at_mut(position + 1);
            let from = if position == range.start { &walks.parent[position] } else { &before[position] };
            let layer = &mut after[0];
            *work += 1;
            if !walk::extend(task, ways, from, flight_at(position), layer) {
                return Some(position);
            }
            let best = layer.alive[0] as usize;
            if self.to_beat.as_ref().is_some_and(|to_beat| layer.cost(best) >= &to_beat[..]) {
                return Some(position);
            }
            walks.walked.push(flight_at(position));
            position += 1;
            if position < range.end {
                continue;
            }
            let known = &walks.parent[position];
            let is_beaten = |&node: &u32| {
                let mut others = known.alive.iter();
                others.any(|&other| walk::dominates(task, &mut ways.covers, (known, other as usize), (layer, node as usize)))
            };
            if self.to_beat.is_some() && layer.alive.iter().all(is_beaten) {
                return Some(position - 1);
            }
            if position == flights.len() || (position >= walks.single_from && has_rejoined(layer, known)) {
                let ahead = &walks.cost_ahead[position * layer.width..];
                let parts = task.combines.iter().zip(layer.cost(best)).zip(ahead);
                value.extend(parts.map(|((combine, &so_far), &ahead)| combine.of(so_far, ahead)));
            }
        }
        if self.to_beat.as_ref().is_none_or(|to_beat| value < *to_beat) {
            self.push_child(range.start, range.clone().map(flight_at), &value);
        }
        None
    }

    fn is_out_of_time(&mut self) -> bool {
        if (self.part.work - self.checked_at) * self.part.store.blocks as u64 > 4096 {
            self.checked_at = self.part.work;
            self.stopped = self.part.must_stop(self.task);
        }
        self.stopped
    }

    fn push_child(&mut self, start: usize, flights: impl Iterator<Item = u32>, value: &[i64]) {
        let store = &mut self.part.store;
        let (node, key_start) = (store.heads.len() as u32, store.keys.len() as u32);
        store.keys.push(start as u32);
        store.keys.extend(flights);
        store.heads.push(Head { parent: self.parent, key_start, key_end: store.keys.len() as u32, ..Head::default() });
        (0..3).for_each(|_| store.values.extend_from_slice(value));
        store.alive.push(node);
    }

    /// Walks the parent's own order, offers its schedule, and returns its value.
    fn walk_parent(&mut self, root: &Store) -> Option<Value> {
        let (task, count) = (&*self.task.0, self.flights.len());
        let walks = &mut self.part.walks;
        walks.bytes = 2 * count * (root.bytes() + size_of::<Store>());
        if self.part.must_stop(self.task) {
            return None;
        }
        let Part { walks, ways, found, work, .. } = &mut *self.part;
        for layers in [&mut walks.parent, &mut walks.trial] {
            layers.resize_with(layers.len().max(count + 1), || Store::new(task));
        }
        walks.walked.clear();
        walks.parent[0].hold_only(root, 0);
        for (position, &flight) in self.flights.iter().enumerate() {
            let (before, after) = walks.parent.split_at_mut(position + 1);
            walk::extend(task, ways, &before[position], flight, &mut after[0]).then_some(())?;
        }
        *work += count as u64;
        let layers = &walks.parent[..=count];
        let mut node = layers[count].alive[0] as usize;
        let value = Value::from_slice(layers[count].cost(node));
        let heads = layers[1..].iter().rev().map(|layer| {
            let head = &layer.heads[node];
            node = head.parent as usize;
            head.step
        });
        let mut steps: Vec<_> = heads.collect();
        steps.reverse();
        walks.single_from = layers.iter().rposition(|layer| layer.alive.len() > 1).map_or(0, |last| last + 1);
        tabulate_cost_ahead(task, &steps, &mut walks.cost_ahead);
        if found.as_ref().is_none_or(|found| value < found.value) {
            *found = Some(Schedule::new(self.task, steps, &value));
        }
        Some(value)
    }
}

impl Walks {
    /// Keeps as much of the last trial as the next one shares before `limit`. Returns the position to go on from.
    #[inline]
    fn rewind(&mut self, start: usize, limit: usize, flight_at: impl Fn(usize) -> u32) -> usize {
        let same = self.walked.iter().zip(start..limit).take_while(|&(&flight, position)| flight == flight_at(position));
        let shared = if self.trial_start == start { same.count() } else { 0 };
        self.walked.truncate(shared);
        self.trial_start = start;
        start + shared
    }
}

/// Whether a trial has come back to the parent's own single node, so that the rest is the same.
fn has_rejoined(trial: &Store, parent: &Store) -> bool {
    let (own, other) = (trial.alive[0] as usize, parent.alive[0] as usize);
    trial.alive.len() == 1
        && trial.heads[own].area == parent.heads[other].area
        && trial.label(own) == parent.label(other)
        && trial.key(own) == parent.key(other)
}

fn tabulate_cost_ahead(task: &Tables, steps: &[super::step::Step], table: &mut Vec<i64>) {
    let width = task.combines.len();
    table.clear();
    table.resize((steps.len() + 1) * width, 0);
    for (position, step) in steps.iter().enumerate().rev() {
        table.copy_within((position + 1) * width..(position + 2) * width, position * width);
        task.add_cost(&mut table[position * width..][..width], step.flight as usize, step.time);
    }
}
