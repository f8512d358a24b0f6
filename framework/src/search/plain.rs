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
    /// The head of the queue.
    front: u32,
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

    #[inline(always)]
    fn after(&mut self, task: &Tables, from: &Self, flight: u32) -> Option<()> {
        let (automaton, entry) = (&task.shared.automaton, &task.entries[flight as usize]);
        let (exit, own) = (entry.only_exit?, 1u64 << flight);
        let (mut area, mut parked) = (from.area, from.parked);
        let symbol = if flight < from.front {
            Symbol::Leave { rank: (parked & (own - 1)).count_ones() as u16, exits: exit.group }
        } else {
            parked |= own - (1 << from.front);
            (parked.count_ones() as usize <= automaton.shape.places()).then_some(())?;
            for ahead in &task.entries[from.front as usize..flight as usize] {
                area = automaton.next(area, Symbol::Pull { class: ahead.class })?;
            }
            Symbol::Pass { class: entry.class, exits: exit.group }
        };
        self.area = automaton.next(area, symbol)?;
        let time = task.first_open(from.label[0][usize::from(exit.kind)].max(entry.opens));
        (self.parked, self.front) = (parked & !own, from.front.max(flight + 1));
        self.step = Step {
            pulls: Pulls::from_one_queue(flight.saturating_sub(from.front)),
            flight,
            time,
            kind: exit.kind,
            is_narrow: false,
        };
        label::advance_into(&mut self.label[0], &from.label[0], &task.shared.kinds.row(exit.kind)[0], time);
        self.cost = from.cost;
        task.add_cost(&mut self.cost, flight as usize, time);
        Some(())
    }
}

impl Layer for Plain {
    fn from_root(_: &Tables, store: &Store) -> Self {
        let (key, mut cost) = (store.key(0), [0; MOST_VALUES]);
        cost[..store.width].copy_from_slice(store.cost(0));
        let parked = key[1..].iter().fold(0, |mask, flight| mask | 1 << flight);
        Self {
            label: [store.label(0)[0]],
            cost,
            parked,
            front: key[0],
            area: store.heads[0].area,
            step: Step::default(),
        }
    }

    #[inline(always)]
    fn follow(&mut self, task: &Tables, _: &mut Ways, from: &Self, flight: u32) -> bool {
        self.after(task, from, flight).is_some()
    }

    #[inline]
    fn least_cost(&self, task: &Tables) -> &[i64] {
        &self.cost[..task.combines.len()]
    }

    #[inline]
    fn is_beaten_by(&self, other: &Self, task: &Tables, covers: &mut Covers) -> bool {
        no_dearer(&task.combines, &other.cost, &self.cost)
            && label::first_no_later(&other.label, 0, &self.label).is_some()
            && covers.mask(&task.shared.automaton, other.area, self.area) == Covers::ALL
    }

    fn is_single(&self) -> bool {
        true
    }

    #[inline]
    fn has_rejoined(&self, other: &Self) -> bool {
        (self.step.time, self.area) == (other.step.time, other.area) && self.label == other.label
    }

    fn best_steps(layers: &[Self]) -> Vec<Step> {
        layers.iter().map(|layer| layer.step).collect()
    }
}
