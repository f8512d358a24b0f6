//! A case, or a part of one, as flat integer tables.

use std::sync::Arc;

use super::costs::{Cost, Value};
use super::kinds::{Exit, Kinds};
use super::label::{self, LANES, Lanes, NEVER, Tick};
use super::limits::Meter;
use crate::area::Automaton;
use crate::{Combine, Problem, Result, Seconds};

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
    /// Each is a list of pulls that no longer fits one number: those before, and the queue of the last.
    pub long_pulls: boxcar::Vec<(super::step::Pulls, usize)>,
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
    /// For each flight, the first that can stand in for it in the area.
    pub(super) likes: Vec<u32>,
    /// For each index, a bound on the first objective over the flights from there on; or empty.
    pub(super) known_ahead: Vec<i64>,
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
        let long_pulls = boxcar::Vec::new();
        let shared = Shared { problem, kinds, automaton, meter, zero, horizon, closures, first_label, long_pulls };
        let shared = Arc::new(shared);
        Ok(Self::assemble(shared, entries, case.layout.open, combines, costs, spent))
    }

    pub(super) fn assemble(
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

        let only_last_counts = combines[1..] == [Combine::Greatest] && costs.windows(2).all(|pair| pair[0] == pair[1]);
        let tables = Tables {
            last_deadline: NEVER,
            likes: Vec::new(),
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
            known_ahead: Vec::new(),
        };
        Self::with_deadlines_set(tables)
    }

    /// Fills in what depends on the deadlines.
    pub(super) fn with_deadlines_set(mut tables: Tables) -> Self {
        tables.last_deadline = tables.entries.iter().map(|entry| entry.closes).max().unwrap_or(NEVER);
        tables.likes = tables.work_out_likes();
        Self(Arc::new(tables))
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
