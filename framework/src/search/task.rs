//! A case, or a part of one, as flat integer tables.

use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;

use super::costs::{Cost, Value};
use super::kinds::{Exit, Kinds};
use super::label::{self, LANES, Lanes, NEVER, Tick};
use super::limits::Meter;
use crate::area::Automaton;
use crate::{Combine, Flight, Problem, Result, Seconds};

/// What all the tasks of one solve have in common.
pub(crate) struct Shared {
    pub problem: Problem,
    pub kinds: Kinds,
    pub automaton: Automaton,
    pub meter: Arc<Meter>,
    /// The time of tick 0.
    pub zero: Seconds,
    pub horizon: Tick,
    closures: Vec<(Tick, Tick)>,
    /// What the flights that have left, and the present time, ask of each kind.
    pub first_label: Vec<Lanes>,
}

#[derive(Clone, Copy)]
pub(crate) struct Entry {
    /// Its index in the problem.
    pub source: u32,
    /// Its number in the task of the whole problem.
    pub number: u32,
    /// How many of the problem's waiting flights arrive before it.
    pub arrival: u32,
    pub ready: Tick,
    pub opens: Tick,
    pub closes: Tick,
    pub exits: u32,
    /// Its exit, if it has only one.
    pub only_exit: Option<Exit>,
    pub class: u16,
    pub queue: u16,
    /// How many of the task's flights are ahead of it in its queue.
    pub ahead: u32,
}

/// The tables of a [`Task`].
#[derive(Clone)]
pub struct Tables {
    pub(crate) shared: Arc<Shared>,
    pub(crate) entries: Vec<Entry>,
    /// An open layout has one queue, in order of opening, and room for everybody.
    pub(crate) queues: Vec<Vec<u32>>,
    pub(crate) open: bool,
    /// As a [`Value`] is laid out: the sum of seconds past deadlines comes first.
    pub(crate) combines: Vec<Combine>,
    /// By flight, then by objective.
    pub(crate) costs: Vec<Cost>,
    /// What flights that have left cost.
    pub(crate) spent: Value,
    /// For each index, the first opening among the flights from there on.
    pub(crate) first_opening: Vec<Tick>,
    /// For each index, the first in order of arrival among the flights from there on.
    pub(crate) first_arrival: Vec<u32>,
    /// For each index, a `Value` of what the flights from there on cost if each leaves as its window opens.
    pub(crate) least_ahead: Vec<i64>,
    /// After this no flight may leave.
    pub(crate) last_deadline: Tick,
    /// The one objective goes by the last take-off, whoever makes it.
    pub(crate) only_last_counts: bool,
    /// For each index, a bound on the first objective over the flights from there on; or empty.
    known_ahead: Vec<i64>,
}

/// The flights to sequence, numbered from 0 in the order in which they become available. Cloning it is cheap.
///
/// It is a whole problem, or a part that a [`Decomposition`](super::Decomposition) has made.
#[derive(Clone)]
pub struct Task(pub(crate) Arc<Tables>);

impl Task {
    pub(crate) fn new(problem: &Problem, meter: Arc<Meter>) -> Result<Self> {
        let case = &problem.0;
        let (kinds, automaton) = Kinds::build(problem, &meter)?;
        let zero = case.span.0;
        let tick = |time: Seconds| (time - zero).clamp(-1, NEVER.into()) as Tick;
        let combines = case.objectives.list.iter().map(|(_, objective)| objective.combine());
        let combines: Vec<Combine> = [Combine::Sum].into_iter().chain(combines).collect();

        let mut spent = Value::from_elem(0, combines.len());
        let mut first_label = vec![[case.now.map_or(0, tick).max(0); LANES]; kinds.blocks];
        for (flight, time, entrance) in case.departed() {
            let entrance = automaton.shape.entrances.iter().position(|&spot| spot == entrance).unwrap_or(0);
            let exits = &kinds.exit_lists[kinds.of_flight[flight].1 as usize];
            for exit in exits.iter().filter(|exit| kinds.exit_groups[usize::from(exit.group)] >> entrance & 1 == 1) {
                label::advance(&mut first_label, kinds.row(exit.kind), tick(time));
            }
            for (index, curves) in case.curves.iter().enumerate() {
                spent[index + 1] = combines[index + 1].of(spent[index + 1], curves[flight].at(time));
            }
        }

        let waiting = case.arrivals.iter().filter(|&&flight| case.flights[flight].departed().is_none());
        let entries = waiting.zip(0..).map(|(&flight, arrival)| Entry {
            arrival,
            source: flight as u32,
            number: 0,
            ready: tick(case.flights[flight].ready()),
            opens: tick(case.flights[flight].opens()),
            closes: case.deadline(flight).map_or(NEVER, tick),
            exits: kinds.of_flight[flight].1,
            only_exit: <[Exit; 1]>::try_from(&kinds.exit_lists[kinds.of_flight[flight].1 as usize][..])
                .ok()
                .map(|[exit]| exit),
            class: kinds.of_flight[flight].0,
            queue: case.queue_of[flight] as u16,
            ahead: 0,
        });
        let mut entries: Vec<Entry> = entries.collect();
        if case.layout.open {
            entries.sort_by_key(|entry| entry.opens);
        }
        entries.iter_mut().zip(0..).for_each(|(entry, number)| entry.number = number);
        let curves = entries.iter().flat_map(|entry| case.curves.iter().map(|curves| &curves[entry.source as usize]));
        let costs = curves.map(|curve| Cost::new(curve, case.span)).collect();
        let closures = case.closures.iter().map(|&(from, to)| (tick(from), tick(to))).collect();
        let (problem, horizon) = (problem.clone(), tick(case.span.1));
        let shared = Arc::new(Shared { problem, kinds, automaton, meter, zero, horizon, closures, first_label });
        Ok(Self::assemble(shared, entries, case.layout.open, combines, costs, spent))
    }

    fn assemble(
        shared: Arc<Shared>,
        mut entries: Vec<Entry>,
        open: bool,
        combines: Vec<Combine>,
        costs: Vec<Cost>,
        spent: Value,
    ) -> Self {
        let (count, width) = (entries.len(), combines.len());
        let mut queues = vec![Vec::new(); if open { 1 } else { shared.automaton.shape.queues }];
        for (index, entry) in entries.iter_mut().enumerate() {
            entry.queue = if open { 0 } else { entry.queue };
            entry.ahead = queues[usize::from(entry.queue)].len() as u32;
            queues[usize::from(entry.queue)].push(index as u32);
        }
        let mut first_opening = vec![NEVER; count + 1];
        let mut first_arrival = vec![u32::MAX; count + 1];
        let mut least_ahead = vec![0; (count + 1) * width];
        for (index, entry) in entries.iter().enumerate().rev() {
            first_opening[index] = first_opening[index + 1].min(entry.opens);
            first_arrival[index] = first_arrival[index + 1].min(entry.arrival);
            for slot in 1..width {
                let own = costs[index * (width - 1) + slot - 1].at(entry.opens);
                least_ahead[index * width + slot] = combines[slot].of(least_ahead[(index + 1) * width + slot], own);
            }
        }
        let known_ahead = Vec::new();
        let last_deadline = entries.iter().map(|entry| entry.closes).max().unwrap_or(NEVER);
        let only_last_counts = combines[1..] == [Combine::Greatest] && costs.windows(2).all(|pair| pair[0] == pair[1]);
        let tables = Tables {
            last_deadline,
            only_last_counts,
            shared,
            entries,
            queues,
            open,
            combines,
            costs,
            spent,
            first_opening,
            first_arrival,
            least_ahead,
            known_ahead,
        };
        Self(Arc::new(tables))
    }

    /// The task of these flights alone. What flights that have left cost goes with the first flight.
    #[must_use]
    pub fn stretch(&self, flights: Range<usize>) -> Self {
        let (tables, objectives) = (&self.0, self.objectives());
        let costs = tables.costs[flights.start * objectives..flights.end * objectives].to_vec();
        let spent = tables.spent.iter().map(|&cost| if flights.start == 0 { cost } else { 0 }).collect();
        let entries = tables.entries[flights].to_vec();
        Self::assemble(tables.shared.clone(), entries, tables.open, tables.combines.clone(), costs, spent)
    }

    /// The same flights under some of the objectives.
    #[must_use]
    pub fn with_objectives(&self, kept: &[usize]) -> Self {
        let tables = &self.0;
        let slots = || [0].into_iter().chain(kept.iter().map(|objective| objective + 1));
        let costs = (0..self.len()).flat_map(|flight| kept.iter().map(move |&kept| tables.cost(flight, kept).clone()));
        let combines = slots().map(|slot| tables.combines[slot]).collect();
        let spent = slots().map(|slot| tables.spent[slot]).collect();
        Self::assemble(tables.shared.clone(), tables.entries.clone(), tables.open, combines, costs.collect(), spent)
    }

    /// The same task, with deadlines that keep each flight's cost under `objective` at or below `most`.
    #[must_use]
    pub fn with_cap(&self, objective: usize, most: i64) -> Self {
        let mut tables = Tables::clone(&self.0);
        for (flight, entry) in tables.entries.iter_mut().enumerate() {
            entry.closes = entry.closes.min(self.0.cost(flight, objective).last_within(most, self.0.shared.horizon));
        }
        tables.last_deadline = tables.entries.iter().map(|entry| entry.closes).max().unwrap_or(NEVER);
        Self(Arc::new(tables))
    }

    /// The same task where any order is possible; `None` if that is so already. No schedule beats its optimum.
    pub fn without_layout(&self) -> Option<Self> {
        let tables = Some(&self.0).filter(|tables| !tables.open)?;
        let (entries, combines, costs) = (tables.entries.clone(), tables.combines.clone(), tables.costs.clone());
        Some(Self::assemble(tables.shared.clone(), entries, true, combines, costs, tables.spent.clone()))
    }

    /// Records proven bounds on the first objective: each `(first, bound)` is over the flights from `first` on.
    #[must_use]
    pub fn with_known_ahead(mut self, bounds: impl IntoIterator<Item = (usize, i64)>) -> Self {
        let tables = Arc::make_mut(&mut self.0);
        tables.known_ahead.resize(tables.entries.len() + 1, 0);
        for (first, bound) in bounds {
            tables.known_ahead[first] = tables.known_ahead[first].max(bound);
        }
        self
    }

    /// A proven bound on the first objective over the flights from `first` on; 0 if none was recorded.
    pub fn known_ahead(&self, first: usize) -> i64 {
        self.0.known_ahead.get(first).copied().unwrap_or(0)
    }

    /// The number of flights.
    #[inline]
    pub fn len(&self) -> usize {
        self.0.entries.len()
    }

    /// Whether it has no flights.
    pub fn is_empty(&self) -> bool {
        self.0.entries.is_empty()
    }

    /// A flight as the user gave it.
    pub fn flight(&self, flight: usize) -> &Flight {
        &self.0.shared.problem.flights()[self.0.entries[flight].source as usize]
    }

    /// A number that grows with the order of arrival.
    pub fn arrival(&self, flight: usize) -> usize {
        self.0.entries[flight].arrival as usize
    }

    /// When a flight's window opens.
    #[inline]
    pub fn opens(&self, flight: usize) -> Seconds {
        self.0.seconds(self.0.entries[flight].opens)
    }

    /// When a flight's window closes hard; far beyond any take-off if it does not.
    #[inline]
    pub fn deadline(&self, flight: usize) -> Seconds {
        self.0.seconds(self.0.entries[flight].closes)
    }

    /// The first opening among the flights from `first` on; far beyond any take-off if there are none.
    #[inline]
    pub fn first_opening(&self, first: usize) -> Seconds {
        self.0.seconds(self.0.first_opening[first])
    }

    /// The first moment from `time` on at which the runway is open.
    pub fn first_open(&self, time: Seconds) -> Seconds {
        time.max(self.0.seconds(self.0.first_open(self.0.tick(time))))
    }

    /// The closures as `(from, to)`, in order.
    pub fn closures(&self) -> &[(Seconds, Seconds)] {
        self.0.shared.problem.closures()
    }

    /// The kinds that a flight can take off as: one for each group of entrances with its own separations.
    #[inline]
    pub fn kinds(&self, flight: usize) -> impl Iterator<Item = usize> + Clone + '_ {
        self.0.exits(flight).iter().map(|exit| exit.kind.into())
    }

    /// The least time between take-offs of two kinds.
    #[inline]
    pub fn gap(&self, leader: usize, follower: usize) -> Seconds {
        self.0.shared.kinds.gap(leader as u16, follower as u16).into()
    }

    /// The least of all gaps.
    pub fn least_gap(&self) -> Seconds {
        self.0.shared.kinds.least_gap.into()
    }

    /// The first time at which a kind could take off before any of the task's flights has.
    pub fn first_free(&self, kind: usize) -> Seconds {
        self.0.seconds(self.0.shared.first_label.as_flattened()[kind])
    }

    /// The number of objectives.
    #[inline]
    pub fn objectives(&self) -> usize {
        self.0.combines.len() - 1
    }

    /// How an objective's costs make its value.
    #[inline]
    pub fn combine(&self, objective: usize) -> Combine {
        self.0.combines[objective + 1]
    }

    /// What a flight costs under an objective if it takes off at `time`.
    #[inline(always)]
    pub fn cost(&self, objective: usize, flight: usize, time: Seconds) -> i64 {
        self.0.cost(flight, objective).at(self.0.tick(time))
    }

    /// The least that a flight's cost grows by in any second of its window.
    pub fn least_slope(&self, objective: usize, flight: usize) -> i64 {
        self.0.cost(flight, objective).least_slope(self.0.entries[flight].opens)
    }

    /// Whether all flights cost the same at the same time, as under `makespan`.
    pub fn costs_are_alike(&self, objective: usize) -> bool {
        (1..self.len()).all(|flight| self.0.cost(flight, objective) == self.0.cost(0, objective))
    }

    /// A number that divides the cost of every take-off at `start` plus a multiple of `step`; 0 if all are 0.
    pub fn cost_unit(&self, objective: usize, start: Seconds, step: Seconds) -> i64 {
        let start = i64::from(self.0.tick(start));
        let ramps = (0..self.len()).flat_map(|flight| self.0.cost(flight, objective).ramps());
        ramps.fold(0, |unit, ramp| {
            let spacing = num_integer::gcd(step, start - i64::from(ramp.from));
            let growth = ramp.slope.checked_mul(spacing).unwrap_or(1);
            num_integer::gcd(num_integer::gcd(unit, ramp.value), growth)
        })
    }

    /// Whether a limit has been reached. A block that works for long asks this now and then, and returns early.
    pub fn must_stop(&self) -> bool {
        self.0.shared.meter.check()
    }

    /// Calls `work` on each item, in parallel if there are several and the limits allow it.
    pub fn for_each<T: Send>(&self, items: &mut [T], work: impl Fn(&mut T) + Sync + Send) {
        if items.len() > 1 && self.0.shared.meter.parallel {
            items.par_iter_mut().with_max_len(1).for_each(work);
        } else {
            items.iter_mut().for_each(work);
        }
    }
}

impl Tables {
    #[inline]
    pub(crate) fn seconds(&self, tick: Tick) -> Seconds {
        self.shared.zero + Seconds::from(tick)
    }

    #[inline]
    pub(crate) fn tick(&self, time: Seconds) -> Tick {
        (time - self.shared.zero).max(0).min(self.shared.horizon.into()) as Tick
    }

    #[inline]
    pub(crate) fn cost(&self, flight: usize, objective: usize) -> &Cost {
        &self.costs[flight * (self.combines.len() - 1) + objective]
    }

    #[inline]
    pub(crate) fn exits(&self, flight: usize) -> &[Exit] {
        match &self.entries[flight] {
            Entry { only_exit: Some(exit), .. } => std::slice::from_ref(exit),
            entry => &self.shared.kinds.exit_lists[entry.exits as usize],
        }
    }

    #[inline]
    pub(crate) fn first_open(&self, time: Tick) -> Tick {
        let closures = &self.shared.closures;
        if closures.is_empty() {
            return time;
        }
        match closures.get(closures.partition_point(|&(_, to)| to <= time)) {
            Some(&(from, to)) if from <= time => to,
            _ => time,
        }
    }

    /// Adds to `value` what a take-off at `time` costs.
    #[inline(always)]
    pub(crate) fn add_cost(&self, value: &mut [i64], flight: usize, time: Tick) {
        let objectives = self.combines.len() - 1;
        value[0] += i64::from((time - self.entries[flight].closes).max(0));
        let costs = &self.costs[flight * objectives..][..objectives];
        for ((value, cost), combine) in value[1..].iter_mut().zip(costs).zip(&self.combines[1..]) {
            *value = combine.of(*value, cost.at(time));
        }
    }
}
