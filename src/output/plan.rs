//! A plan with all that is said about it, whatever the format.

use std::collections::HashMap;

use holdshort_framework::{Answer, Cause, Conflict, Departure, Entry, Flight, Hold, Holding, Problem, Seconds};
use indexmap::IndexMap;
use serde::Serialize;

use super::day::Played;
use super::start_up::{self, StartUp};
use crate::baseline::Reference;

/// The cause under which a runway waits for its next flight to be ready.
pub const IDLE: &str = "ready time";

/// An answer with all that is said about it: its gain over FCFS, its reasons, and its changes or its conflict.
pub struct Plan {
    pub(crate) problem: Problem,
    pub(crate) answer: Answer,
    pub(crate) reference: Reference,
    /// One for each of the answer's departures.
    pub(crate) lines: Vec<Line>,
    pub(crate) changes: Option<Changes>,
    pub(crate) diagnosis: Option<Diagnosis>,
    /// If the caps leave no schedule: for each, the answer that minimises what it is on.
    pub(crate) room: Vec<Answer>,
    /// If it is what happened on a simulated day.
    pub(crate) played: Option<Played>,
    /// The solver `auto` might have found the schedule that its own did not.
    pub(crate) advises_auto: bool,
}

pub struct Line {
    pub flight: Flight,
    pub delay: Seconds,
    /// Places ahead of its order of arrival.
    pub gained: i64,
    pub late: Seconds,
    pub hold: Hold,
    pub start_up: Option<StartUp>,
}

impl Line {
    pub fn stand_wait(&self) -> Option<Seconds> {
        self.start_up.map(|start_up| if let StartUp::At { at_stand, .. } = start_up { at_stand } else { 0 })
    }
}

/// Why there is no schedule, and the plan under soft slots.
pub struct Diagnosis {
    pub conflict: Conflict,
    pub soft: Problem,
    pub answer: Answer,
}

/// How a plan differs from the one that it started from.
#[derive(Default, Serialize)]
pub struct Changes {
    /// The fewest flights whose moves explain the new order.
    pub moved: Vec<Moved>,
    /// The flights that keep their place, at another time.
    pub retimed: Vec<String>,
    pub added: Vec<String>,
    pub removed: Vec<String>,
}

#[derive(Serialize)]
pub struct Moved {
    pub id: String,
    /// Places in the order, from 1.
    pub from: usize,
    pub to: usize,
}

impl Plan {
    /// The solver's answer.
    pub fn answer(&self) -> &Answer {
        &self.answer
    }

    /// The flights that conflict, if it is proven that no schedule exists.
    pub fn conflict(&self) -> Option<&Conflict> {
        self.diagnosis.as_ref().map(|diagnosis| &diagnosis.conflict)
    }

    pub(crate) fn new(
        problem: &Problem,
        answer: Answer,
        reference: Reference,
        earlier: Option<&[Entry]>,
        buffer: Seconds,
        diagnosis: Option<Diagnosis>,
    ) -> Self {
        let held =
            answer.departures.iter().zip(problem.explain(&answer.departures)).zip(problem.shifts(&answer.departures));
        let start_ups = start_up::of(problem, &answer.departures, buffer);
        let lines = held.filter_map(|((departure, hold), shift)| {
            let (flight, time) = (problem.flight(&departure.id)?, departure.takeoff);
            Some(Line {
                flight: flight.clone(),
                delay: time - flight.ready(),
                gained: -shift,
                late: flight.closes().map_or(0, |closes| (time - closes).max(0)),
                hold,
                start_up: start_ups.get(departure.id.as_str()).copied(),
            })
        });
        let lines = lines.collect();
        let changes =
            earlier.filter(|_| answer.objective.is_some()).map(|earlier| changes(earlier, &answer.departures));
        Self {
            problem: problem.clone(),
            answer,
            reference,
            lines,
            changes,
            diagnosis,
            room: Vec::new(),
            played: None,
            advises_auto: false,
        }
    }

    /// Its start-up times are those that happened, if flights were held. Advice would mean nothing after the event.
    pub(crate) fn of_day(problem: &Problem, answer: Answer, reference: Reference, played: Played) -> Self {
        let mut plan = Self::new(played.flown(problem), answer, reference, None, 0, None);
        for line in &mut plan.lines {
            let Some(listed) = problem.flight(line.flight.id()) else { continue };
            let at_stand = line.flight.ready() - listed.ready();
            let start_up = played.holding.as_ref().and_then(|holding| holding.start_ups.get(listed.id()));
            line.start_up = start_up.map(|&time| StartUp::At { time, at_stand });
            (line.delay, line.flight) = (line.delay + at_stand, listed.clone());
        }
        Self { problem: problem.clone(), played: Some(played), ..plan }
    }

    /// If it is a simulated day on which flights could be held at their stands.
    pub(crate) fn holding(&self) -> Option<&Holding> {
        self.played.as_ref()?.holding.as_ref()
    }

    pub(crate) fn start_up_in_words(&self, line: &Line) -> String {
        match line.start_up {
            Some(StartUp::At { time, .. }) => self.time(time),
            Some(StartUp::Taxiing) => "taxiing".into(),
            None => String::new(),
        }
    }

    pub(crate) fn rows(&self) -> impl Iterator<Item = (&Departure, &Line)> {
        self.answer.departures.iter().zip(&self.lines)
    }

    pub(crate) fn time(&self, time: Seconds) -> String {
        self.problem.clock().write(time)
    }

    /// Each runway's time up to its last movement, by what held the flight that each wait ended with. Greatest first.
    ///
    /// A cause counts only from when it binds. Before that the runway is idle, which goes under `ready time`.
    pub(crate) fn runway_time(&self) -> IndexMap<String, Seconds> {
        let first_opening = self.problem.flights().iter().map(Flight::opens).min().unwrap_or(0);
        let times: HashMap<&str, Seconds> = self.rows().map(|(it, _)| (it.id.as_str(), it.takeoff)).collect();
        let mut last_on: HashMap<&str, Seconds> = HashMap::new();
        let mut shares: IndexMap<String, Seconds> = IndexMap::new();
        for (departure, Line { hold, flight, .. }) in self.rows() {
            let runway = departure.runway.as_deref().unwrap_or_default();
            let since = *last_on.get(runway).unwrap_or(&first_opening);
            let until = departure.takeoff.max(since);
            let leader =
                hold.behind.as_deref().filter(|_| hold.cause == Cause::Separation).and_then(|id| times.get(id));
            let binds_from = leader.copied().unwrap_or(flight.ready()).clamp(since, until);
            let cause = hold.rule.as_deref().unwrap_or(cause_name(hold.cause));
            for (cause, start, end) in [(IDLE, since, binds_from), (cause, binds_from, until)] {
                let closures = self.problem.closures_of(runway).iter();
                let closed: Seconds = closures.map(|&(from, to)| (to.min(end) - from.max(start)).max(0)).sum();
                *shares.entry(cause_name(Cause::Closure).into()).or_default() += closed;
                *shares.entry(cause.into()).or_default() += end - start - closed;
            }
            last_on.insert(runway, until);
        }
        shares.retain(|_, seconds| *seconds > 0);
        shares.sort_by(|_, a, _, b| b.cmp(a));
        shares
    }

    /// The waiting that can move to the stand, if the flights have taxi times.
    pub(crate) fn stand_waiting(&self) -> Option<Seconds> {
        self.lines.iter().filter_map(Line::stand_wait).reduce(|a, b| a + b)
    }
}

fn cause_name(cause: Cause) -> &'static str {
    match cause {
        Cause::Ready => IDLE,
        Cause::Slot => "slot",
        Cause::Earliest => "earliest time",
        Cause::Now => "now",
        Cause::Closure => "closure",
        Cause::Mover => "making way",
        Cause::Departed => "has left",
        Cause::Target => "waits for its target",
        Cause::Taxi => "taxi time",
        Cause::Taxiways => "held up on the taxiways",
        _ => "nothing",
    }
}

/// Its entrance; nothing for a landing.
pub fn entrance_of(movement: &Departure) -> String {
    if movement.operation.is_departure() { movement.entrance.clone() } else { String::new() }
}

/// What holds a departure, in a few words.
pub fn in_words(hold: &Hold) -> String {
    match (&hold.rule, &hold.behind) {
        (Some(rule), Some(leader)) => {
            let kept = hold.constraint.as_ref().map(|name| format!(", in this order by {name}"));
            format!("{rule} behind {leader}{}", kept.unwrap_or_default())
        }
        (None, Some(mover)) => format!("{mover} must move first"),
        _ => cause_name(hold.cause).to_owned(),
    }
}

fn changes(earlier: &[Entry], departures: &[Departure]) -> Changes {
    let mut before: IndexMap<&str, (usize, Option<Seconds>)> =
        earlier.iter().zip(1..).map(|(entry, place)| (entry.id.as_str(), (place, entry.takeoff))).collect();
    let (mut changes, mut common) = (Changes::default(), Vec::new());
    for (departure, to) in departures.iter().zip(1..) {
        match before.swap_remove(departure.id.as_str()) {
            Some((from, time)) => common.push((
                Moved { id: departure.id.clone(), from, to },
                time.is_some_and(|time| time != departure.takeoff),
            )),
            None => changes.added.push(departure.id.clone()),
        }
    }
    before.sort_by_key(|_, (place, _)| *place);
    changes.removed = before.into_keys().map(str::to_owned).collect();
    let stays = longest_rising(&common.iter().map(|(flight, _)| flight.from).collect::<Vec<_>>());
    for ((flight, is_retimed), stays) in common.into_iter().zip(stays) {
        match stays {
            true => changes.retimed.extend(is_retimed.then_some(flight.id)),
            false => changes.moved.push(flight),
        }
    }
    changes
}

/// Marks a longest rising subsequence.
fn longest_rising(values: &[usize]) -> Vec<bool> {
    let (mut ends, mut before): (Vec<usize>, Vec<Option<usize>>) = Default::default();
    for (index, value) in values.iter().enumerate() {
        let length = ends.partition_point(|&end| values[end] < *value);
        before.push(length.checked_sub(1).map(|shorter| ends[shorter]));
        ends.resize(ends.len().max(length + 1), index);
        ends[length] = index;
    }
    let mut marks = vec![false; values.len()];
    std::iter::successors(ends.last().copied(), |&index| before[index]).for_each(|index| marks[index] = true);
    marks
}
