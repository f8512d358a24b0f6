//! Children by changing a complete order. Orders that share a start share its walk.

use std::ops::Range;

use super::costs::Value;
use super::expansion::Part;
use super::layer::Layer;
use super::plain::Plain;
use super::step::{Step, Ways};
use super::store::{Head, Store};
use super::task::Tables;
use super::{Expansion, Schedule, Task};

/// The walks of one thread, in whichever form of layer suits the task.
#[derive(Default)]
pub(crate) struct AnyWalks {
    is_plain: Option<bool>,
    plain: Walks<Plain>,
    general: Walks<Store>,
    pub bytes: usize,
}

/// A parent's take-off order, from which edits make children.
pub struct Order<'a> {
    task: &'a Task,
    flights: &'a [u32],
    part: &'a mut Part,
    parent: u32,
    /// What a child must beat, if the others would be dropped anyway.
    to_beat: Option<&'a [i64]>,
    check_at: u64,
    stopped: bool,
}

impl Expansion<'_> {
    /// Calls `edit` with each parent's order.
    pub fn edit_orders(&mut self, mut edit: impl FnMut(&mut Order<'_>)) {
        let task = self.task;
        for parent in self.part.parents.clone() {
            let Some(flights) = self.frontier.orders.get(parent) else { return };
            let is_plain = *self.part.walks.is_plain.get_or_insert_with(|| Plain::suits(&task.0));
            if !is_plain {
                self.part.walks.bytes = 2 * flights.len() * (self.root.bytes() + size_of::<Store>());
                if self.part.must_stop(task) {
                    return;
                }
            }
            let Part { walks, ways, found, work, .. } = &mut *self.part;
            let walked = match is_plain {
                true => walks.plain.walk_parent(&task.0, ways, self.root, flights),
                false => walks.general.walk_parent(&task.0, ways, self.root, flights),
            };
            let Some((steps, value)) = walked else { continue };
            *work += flights.len() as u64;
            if !is_plain {
                walks.bytes = walks.general.parent.iter().chain(&walks.general.trial).map(Store::bytes).sum();
            }
            if found.as_ref().is_none_or(|found| value < found.value) {
                *found = Some(Schedule::new(task, steps, &value));
            }
            let (to_beat, check_at) = (self.descending.then_some(&value[..]), *work + Order::WORK_BETWEEN_CHECKS);
            edit(&mut Order {
                task,
                flights,
                part: self.part,
                parent: parent as u32,
                to_beat,
                check_at,
                stopped: false,
            });
        }
    }
}

impl Order<'_> {
    const WORK_BETWEEN_CHECKS: u64 = 2048;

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
    /// If the layout cannot produce it, or it is sure to be dropped, this returns a position by which that showed:
    /// any order that is the same up to there fails too.
    #[inline]
    pub fn try_edit(&mut self, range: Range<usize>, source: impl Fn(usize) -> usize) -> Option<usize> {
        self.part.work += std::mem::take(&mut self.part.ways.work);
        if self.part.work > self.check_at {
            self.check_at = self.part.work + Self::WORK_BETWEEN_CHECKS;
            self.stopped = self.part.must_stop(self.task);
        }
        if self.stopped {
            return Some(range.start);
        }
        let flights = self.flights;
        let flight_at = |position| flights[if position < range.end { source(position) } else { position }];
        let Part { walks, ways, work, store, .. } = &mut *self.part;
        let trial =
            Trial { task: &self.task.0, range: range.clone(), flight_at, count: flights.len(), to_beat: self.to_beat };
        let value = match walks.is_plain {
            Some(true) => walks.plain.walk_trial(&trial, ways, work),
            _ => walks.general.walk_trial(&trial, ways, work),
        };
        match value {
            Ok(value) => {
                let (node, key_start) = (store.heads.len() as u32, store.keys.len() as u32);
                store.keys.push(range.start as u32);
                store.keys.extend(range.clone().map(flight_at));
                store.heads.push(Head {
                    parent: self.parent,
                    key_start,
                    key_end: store.keys.len() as u32,
                    ..Head::default()
                });
                (0..3).for_each(|_| store.values.extend_from_slice(&value));
                store.alive.push(node);
                None
            }
            Err(position) => Some(position),
        }
    }
}

struct Trial<'a, F> {
    task: &'a Tables,
    range: Range<usize>,
    flight_at: F,
    count: usize,
    to_beat: Option<&'a [i64]>,
}

/// Layer `i` of a walk holds the nodes after `i` take-offs.
struct Walks<L> {
    parent: Vec<L>,
    trial: Vec<L>,
    /// The trial has walked these flights, from position `trial_start` of the parent's order.
    walked: Vec<u32>,
    trial_start: usize,
    /// From this layer on, the parent's walk has a single node.
    single_from: usize,
    /// For each layer, a `Value` of what the rest of the parent's order costs.
    cost_ahead: Vec<i64>,
}

impl<L> Default for Walks<L> {
    fn default() -> Self {
        let (parent, trial, walked, cost_ahead) = Default::default();
        Self { parent, trial, walked, trial_start: 0, single_from: 0, cost_ahead }
    }
}

impl<L: Layer> Walks<L> {
    fn walk_parent(
        &mut self,
        task: &Tables,
        ways: &mut Ways,
        root: &Store,
        flights: &[u32],
    ) -> Option<(Vec<Step>, Value)> {
        let (count, width) = (flights.len(), task.combines.len());
        for layers in [&mut self.parent, &mut self.trial] {
            layers.resize_with(layers.len().max(count + 1), || L::from_root(task, root));
        }
        self.walked.clear();
        self.parent[0] = L::from_root(task, root);
        for (position, &flight) in flights.iter().enumerate() {
            let (before, after) = self.parent.split_at_mut(position + 1);
            after[0].follow(task, ways, &before[position], flight).then_some(())?;
            if !after[0].is_single() && task.shared.meter.check() {
                return None;
            }
        }
        let steps = L::best_steps(&self.parent[1..=count]);
        self.single_from =
            self.parent[..=count].iter().rposition(|layer| !layer.is_single()).map_or(0, |last| last + 1);
        self.cost_ahead.clear();
        self.cost_ahead.resize((count + 1) * width, 0);
        for (position, step) in steps.iter().enumerate().rev() {
            self.cost_ahead.copy_within((position + 1) * width..(position + 2) * width, position * width);
            task.add_cost(&mut self.cost_ahead[position * width..], step.flight as usize, step.time);
        }
        Some((steps, Value::from_slice(self.parent[count].least_cost(task))))
    }

    /// The trial's value, or the position at which it failed.
    #[inline]
    fn walk_trial(
        &mut self,
        trial: &Trial<'_, impl Fn(usize) -> u32>,
        ways: &mut Ways,
        work: &mut u64,
    ) -> Result<Value, usize> {
        let Trial { task, ref range, ref flight_at, count, to_beat } = *trial;
        let same =
            self.walked.iter().zip(range.start..range.end - 1).take_while(|&(&flight, at)| flight == flight_at(at));
        let shared = if self.trial_start == range.start { same.count() } else { 0 };
        self.walked.truncate(shared);
        self.trial_start = range.start;
        for position in range.start + shared..count {
            let (before, after) = self.trial.split_at_mut(position + 1);
            let from = if position == range.start { &self.parent[position] } else { &before[position] };
            let (layer, flight, known) = (&mut after[0], flight_at(position), &self.parent[position + 1]);
            *work += 1;
            if (!from.is_single() && task.shared.meter.check())
                || !layer.try_follow(task, ways, from, flight)
                || to_beat.is_some_and(|to_beat| layer.least_cost(task)[0] > to_beat[0])
            {
                return Err(position);
            }
            if position + 1 < range.end {
                self.walked.push(flight);
            } else if to_beat.is_some() && layer.is_beaten_by(known, task, &mut ways.covers) {
                return Err(position);
            } else if position + 1 == count || (position + 1 >= self.single_from && layer.has_rejoined(known)) {
                let ahead = &self.cost_ahead[(position + 1) * task.combines.len()..];
                let parts = task.combines.iter().zip(layer.least_cost(task)).zip(ahead);
                let value: Value = parts.map(|((combine, &so_far), &ahead)| combine.of(so_far, ahead)).collect();
                let (tried, rest) = (&self.trial[range.start + 1..position + 2], &self.parent[position + 2..=count]);
                let is_kept = to_beat.is_none_or(|to_beat| &value[..] < to_beat)
                    && L::can_be_flown(task, &self.parent[range.start], tried, rest);
                return if is_kept { Ok(value) } else { Err(count) };
            }
        }
        Err(range.start)
    }
}
