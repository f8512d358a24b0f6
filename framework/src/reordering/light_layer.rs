//! The layer of a short task in which an order leaves no choices: one node of fixed size, several times faster to walk.
//!
//! Beam search runs thousands of descents on such tasks.

use super::layer::Layer;
use crate::area::{AreaState, Covers, Symbol};
use crate::ground::{FlightIndex, Lanes, label};
use crate::growing::PassageFinder;
use crate::nodes::{NodeRef, Pulls, Step};
use crate::task::{Context, OVERDUE, Property};

const NEEDS: &[Property] =
    &[Property::EarlierIsNoWorse, Property::OnlyTimesMatter, Property::TermsAreObjectives, Property::WaysOpenAlike];
const WIDEST_VALUE: usize = 5;

#[derive(Clone, Copy)]
pub(crate) struct LightLayer {
    label: Lanes,
    cost: [i64; WIDEST_VALUE],
    /// A bit for each flight in the area.
    parked: u64,
    /// How many more can be parked while one takes off.
    room: u32,
    /// The head of the queue.
    front: u32,
    /// Not kept up in a trial.
    area: AreaState,
    /// A trial keeps up only its flight and time.
    step: Step,
}

impl LightLayer {
    pub fn suits(task: &Context) -> bool {
        let outline = task.outline();
        let fits = task.len() <= 64 && task.lanes.vectors == 1 && task.scoring().width() <= WIDEST_VALUE;
        let has_one_way =
            !task.has_no_layout() && task.queues.len() == 1 && !outline.has_merges && !task.has_large_layout();
        fits && has_one_way
            && task.parked_at_outset.len() < outline.capacity.max(1)
            && task.offers.all(NEEDS)
            && task.roster.flights.iter().all(|flight| flight.only_exit.is_some())
    }

    /// The state that `area` becomes when `flight` follows this layer.
    #[inline(always)]
    fn area_after(&self, task: &Context, mut area: AreaState, flight: FlightIndex) -> Option<AreaState> {
        let (automaton, front) = (&task.automaton, self.front as usize);
        let exits = task.flight(flight).only_exit?.group;
        if flight.get() < front {
            let parked_before = self.parked & ((1 << flight.get()) - 1);
            return automaton.next(area, Symbol::Leave { rank: parked_before.count_ones() as u16, exits }, &task.run);
        }
        for in_front in &task.roster.flights[front..flight.get()] {
            area = automaton.next(area, Symbol::Pull { class: in_front.access.class }, &task.run)?;
        }
        automaton.next(area, Symbol::Pass { class: task.flight(flight).access.class, exits }, &task.run)
    }
}

impl Layer for LightLayer {
    fn of_node(task: &Context, node: NodeRef<'_>) -> Self {
        let (key, outline, mut cost) = (node.key(), task.outline(), [0; WIDEST_VALUE]);
        cost[..node.cost().len()].copy_from_slice(node.cost());
        Self {
            label: node.label(task).vectors().next().unwrap_or_default(),
            cost,
            parked: key.parked().fold(0, |mask, flight| mask | 1 << flight.get()),
            room: (outline.capacity - usize::from(outline.needs_a_space_to_pass()) - key.parked().len()) as u32,
            front: key.front(task) as u32,
            area: node.head().area,
            step: node.head().step,
        }
    }

    #[inline(always)]
    fn follow(&mut self, task: &Context, finder: &mut PassageFinder, from: &Self, flight: FlightIndex) -> bool {
        let Some(area) = from.area_after(task, from.area, flight) else { return false };
        let Some(exit) = task.flight(flight).only_exit else { return false };
        let pulls = Pulls::from_only_queue(flight.get().saturating_sub(from.front as usize));
        (self.area, self.step) = (area, Step { pulls, kind: exit.kind, ..from.step });
        self.try_follow(task, finder, from, flight)
    }

    /// Here times do not depend on the area, and most trials fail on their times. So only its size is looked at.
    #[inline(always)]
    fn try_follow(&mut self, task: &Context, _: &mut PassageFinder, from: &Self, flight: FlightIndex) -> bool {
        let number = flight.get() as u32;
        let (own_bit, pulled) = (1u64 << number, number.saturating_sub(from.front));
        let Some(exit) = task.flight(flight).only_exit.filter(|_| pulled <= from.room) else { return false };
        let pulled_bits = own_bit - (own_bit >> pulled);
        self.parked = (from.parked | pulled_bits) & !own_bit;
        self.room = from.room - pulled + u32::from(number < from.front);
        self.front = from.front.max(number + 1);

        let lane = task.lanes.of(exit.kind);
        let time = task.first_open(from.label[lane].max(task.flight(flight).opens));
        (self.step.flight, self.step.time) = (flight, time);
        label::advance_into(&mut self.label, &from.label, task.lanes.only_gaps_behind(lane), time);
        self.cost = from.cost;
        // A fixed length lets the usual lists of objectives be added without a loop.
        match task.scoring().width() {
            2 => task.add_plain_cost(&mut self.cost[..2], flight, time),
            3 => task.add_plain_cost(&mut self.cost[..3], flight, time),
            width => task.add_plain_cost(&mut self.cost[..width], flight, time),
        }
        true
    }

    fn can_be_flown(task: &Context, from: &Self, tried: &[Self], rest: &[Self]) -> bool {
        let (mut area, mut before) = (from.area, from);
        for layer in tried {
            let Some(next) = before.area_after(task, area, layer.step.flight) else { return false };
            (area, before) = (next, layer);
        }
        for pair in rest.windows(2) {
            if area == pair[0].area {
                break;
            }
            let Some(next) = pair[0].area_after(task, area, pair[1].step.flight) else { return false };
            area = next;
        }
        true
    }

    #[inline(always)]
    fn may_have_the_flights_of(&self, other: &Self) -> bool {
        (self.parked, self.front) == (other.parked, other.front)
    }

    #[inline]
    fn least_cost(&self, task: &Context) -> &[i64] {
        &self.cost[..task.scoring().width()]
    }

    #[inline(always)]
    fn least_overdue(&self) -> i64 {
        self.cost[OVERDUE]
    }

    #[inline]
    fn is_beaten_by(&self, other: &Self, task: &Context, _: &mut Covers) -> bool {
        label::is_nowhere_later(&other.label, &self.label) && task.scoring().is_no_dearer(&other.cost, &self.cost)
    }

    #[inline(always)]
    fn is_single(&self) -> bool {
        true
    }

    #[inline]
    fn has_rejoined(&self, other: &Self, _: &Context) -> bool {
        self.step.time == other.step.time && self.label == other.label
    }

    fn best_steps(layers: &[Self]) -> Vec<Step> {
        layers.iter().map(|layer| layer.step).collect()
    }

    fn bytes(&self) -> usize {
        size_of::<Self>()
    }
}
