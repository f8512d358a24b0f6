//! The layer of a short task in which an order leaves no choices: one node of fixed size, several times faster to walk.
//!
//! Beam search runs thousands of descents on such tasks.

use super::costs::no_dearer;
use super::label::{self, Lanes};
use super::layer::Layer;
use super::step::{Pulls, Step, Ways};
use super::store::Store;
use super::task::Tables;
use crate::area::{AreaId, Covers, Symbol};

const MOST_VALUES: usize = 5;

#[derive(Clone, Copy)]
pub(crate) struct Plain {
    label: [Lanes; 1],
    cost: [i64; MOST_VALUES],
    /// A bit for each flight in the area.
    parked: u64,
    /// How many more can be parked while one takes off.
    room: u32,
    /// The head of the queue.
    front: u32,
    /// Not kept up in a trial.
    area: AreaId,
    step: Step,
}

impl Plain {
    pub fn suits(task: &Tables) -> bool {
        let is_small = task.entries.len() <= 64 && task.shared.kinds.blocks == 1 && task.combines.len() <= MOST_VALUES;
        let has_choices = task.queues.len() > 1 || task.shared.automaton.shape.contests != 0;
        is_small
            && !task.shared.automaton.shape.is_large()
            && !task.open
            && !has_choices
            && task.entries.iter().all(|entry| entry.only_exit.is_some())
    }

    /// The state that `area` becomes when `flight` follows this layer.
    #[inline(always)]
    fn area_after(&self, task: &Tables, mut area: AreaId, flight: u32) -> Option<AreaId> {
        let (automaton, entry) = (&task.shared.automaton, &task.entries[flight as usize]);
        let exits = entry.only_exit?.group;
        if flight < self.front {
            return automaton
                .next(area, Symbol::Leave { rank: (self.parked & ((1 << flight) - 1)).count_ones() as u16, exits });
        }
        for ahead in &task.entries[self.front as usize..flight as usize] {
            area = automaton.next(area, Symbol::Pull { class: ahead.class })?;
        }
        automaton.next(area, Symbol::Pass { class: entry.class, exits })
    }
}

impl Layer for Plain {
    fn from_root(task: &Tables, store: &Store) -> Self {
        let (key, mut cost) = (store.key(0), [0; MOST_VALUES]);
        cost[..store.width].copy_from_slice(store.cost(0));
        let parked = key[1..].iter().fold(0, |mask, flight| mask | 1 << flight);
        let shape = &task.shared.automaton.shape;
        let room = (shape.places() - usize::from(shape.stands[0].exits == 0) - key[1..].len()) as u32;
        Self {
            room,
            label: [store.label(0)[0]],
            cost,
            parked,
            front: key[0],
            area: store.heads[0].area,
            step: store.heads[0].step,
        }
    }

    #[inline(always)]
    fn follow(&mut self, task: &Tables, ways: &mut Ways, from: &Self, flight: u32) -> bool {
        from.area_after(task, from.area, flight).map(|area| self.area = area).is_some()
            && self.try_follow(task, ways, from, flight)
    }

    /// Here times do not depend on the area, and most trials fail on their times. So only its size is looked at.
    #[inline(always)]
    fn try_follow(&mut self, task: &Tables, _: &mut Ways, from: &Self, flight: u32) -> bool {
        let (entry, own, pulled) = (&task.entries[flight as usize], 1u64 << flight, flight.saturating_sub(from.front));
        let Some(exit) = entry.only_exit.filter(|_| pulled <= from.room) else { return false };
        let parked = (from.parked | (own - (own >> pulled))) & !own;
        self.room = from.room - pulled + u32::from(flight < from.front);
        let time = task.first_open(from.label[0][usize::from(exit.kind)].max(entry.opens));
        (self.parked, self.front, self.cost) = (parked, from.front.max(flight + 1), from.cost);
        self.step =
            Step { pulls: Pulls::from_one_queue(pulled), flight, time, kind: exit.kind, detail: from.step.detail };
        label::advance_into(&mut self.label[0], &from.label[0], &task.shared.kinds.row(exit.kind)[0], time);
        // A fixed length lets the usual lists of objectives be added without a loop.
        match task.combines.len() {
            2 => task.add_cost(&mut self.cost[..2], flight as usize, time),
            3 => task.add_cost(&mut self.cost[..3], flight as usize, time),
            width => task.add_cost(&mut self.cost[..width], flight as usize, time),
        }
        true
    }

    fn can_be_flown(task: &Tables, from: &Self, tried: &[Self], rest: &[Self]) -> bool {
        let (mut area, mut before) = (from.area, from);
        for (index, layer) in tried.iter().chain(rest).enumerate() {
            let Some(next) = before.area_after(task, area, layer.step.flight) else { return false };
            if index >= tried.len() && next == layer.area {
                break;
            }
            (area, before) = (next, layer);
        }
        true
    }

    #[inline]
    fn least_cost(&self, task: &Tables) -> &[i64] {
        &self.cost[..task.combines.len()]
    }

    #[inline]
    fn is_beaten_by(&self, other: &Self, task: &Tables, _: &mut Covers) -> bool {
        no_dearer(&task.combines, &other.cost, &self.cost)
            && label::first_no_later(&other.label, 0, &self.label).is_some()
    }

    fn is_single(&self) -> bool {
        true
    }

    #[inline]
    fn has_rejoined(&self, other: &Self) -> bool {
        self.step.time == other.step.time && self.label == other.label
    }

    fn best_steps(layers: &[Self]) -> Vec<Step> {
        layers.iter().map(|layer| layer.step).collect()
    }
}
