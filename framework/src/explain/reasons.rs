//! What holds each departure.

use petgraph::graph::NodeIndex;
use serde::Serialize;

use crate::check::{Leader, Leaders, Stopwatch};
use crate::model::Seconds;
use crate::problem::{Case, Departure, Progression};

/// What keeps a flight from leaving sooner.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Cause {
    /// It leaves as soon as it is ready.
    Ready,
    /// Its slot opens.
    Slot,
    /// Its own `earliest`.
    Earliest,
    /// The present time.
    Now,
    /// A closure ends.
    Closure,
    /// A rule, behind a leader.
    Separation,
    /// A flight that must move first is only then ready.
    Mover,
    /// It has left already.
    Departed,
    /// Nothing: it could leave sooner.
    Nothing,
    /// It waits for its target: a second sooner would cost more.
    Target,
    /// Its entrance's taxi time, or the travel of its shortest way there.
    Taxi,
    /// Where moves take time: it has gone a longer way, or waited for others on the taxiways.
    Taxiways,
}

/// What holds one departure.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Hold {
    /// What it is.
    pub cause: Cause,
    /// For a separation, the rule's type.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rule: Option<String>,
    /// The leader, or the flight that must move first.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub behind: Option<String>,
    /// For a separation, the constraint that keeps it from going before the flight in front.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub constraint: Option<String>,
}

pub(crate) fn of(case: &Case, departures: &[Departure]) -> Vec<Hold> {
    let mut leaders = Leaders::default();
    let mut holds = Vec::with_capacity(departures.len());
    let (mut progression, mut in_front) = (Progression::new(case), None);
    let mut stopwatch = Stopwatch::new(case);
    for departure in departures {
        let way = case.layout.find(&departure.entrance).unwrap_or(NodeIndex::new(case.layout.graph.node_count() - 1));
        let mut hold = hold(case, departure, way, &leaders);
        let gets_there = stopwatch.as_mut().and_then(|stopwatch| stopwatch.follow(departure));
        if gets_there == Some(departure.takeoff) && [Cause::Nothing, Cause::Target].contains(&hold.cause) {
            hold.cause = Cause::Taxiways;
        }
        if let Some(&flight) = case.by_id.get(&departure.id) {
            leaders.push(case, Leader { flight, time: departure.takeoff, way });
            if let Some(in_front) = in_front.filter(|_| hold.cause == Cause::Separation) {
                hold.constraint = bars_swap(&mut progression, in_front, flight);
            }
            progression.set_gone(flight, true);
            in_front = case.flights[flight].departed().is_none().then_some(flight);
        }
        holds.push(hold);
    }
    holds
}

/// The constraint that keeps `next` from trading places with `last`, which is the last that is gone.
fn bars_swap(progression: &mut Progression<'_>, last: usize, next: usize) -> Option<String> {
    let first_objection =
        |progression: &Progression<'_>, flight| progression.objections(flight).next().map(|(name, _)| name.to_owned());
    progression.set_gone(last, false);
    let against_next = first_objection(progression, next);
    progression.set_gone(next, true);
    let against_last = first_objection(progression, last);
    progression.set_gone(last, true);
    against_next.or(against_last)
}

fn hold(case: &Case, departure: &Departure, way: NodeIndex, leaders: &Leaders) -> Hold {
    let time = departure.takeoff;
    let plain = |cause| Hold { cause, rule: None, behind: None, constraint: None };
    let Some(&index) = case.by_id.get(&departure.id) else { return plain(Cause::Nothing) };
    let flight = &case.flights[index];
    let gains_by_waiting =
        || case.has_targets && case.curves.iter().any(|curves| curves[index].at(time) < curves[index].at(time - 1));
    let separation = || {
        let mut binding = leaders.latest_first().filter_map(|leader| {
            let ahead = &case.flights[leader.flight];
            let (gap, rule) = case.gap((leader.flight, leader.way), (index, way));
            let hold = || Hold { rule: Some(rule.into()), behind: Some(ahead.id().into()), ..plain(Cause::Separation) };
            (leader.time + gap == time).then(|| (gap, hold()))
        });
        // A flight in the same second on another runway holds it only if nothing else does.
        let (gap, latest) = binding.next()?;
        let with_gap = if gap == 0 { binding.find(|(gap, _)| *gap > 0) } else { None };
        Some(with_gap.map_or(latest, |(_, hold)| hold))
    };
    let sets_off_now = case.travel.as_ref().is_some_and(|travel| Some(travel.sets_off[index]) == case.now);
    let is_held_by_now = sets_off_now && time > flight.ready() + case.unimpeded_taxi(index, way);
    let mover = || {
        let is_just_ready = |id: &str| case.flight(id).is_some_and(|mover| mover.ready() == time);
        let step = departure.moves.iter().find(|step| is_just_ready(&step.id))?;
        Some(Hold { behind: Some(step.id.clone()), ..plain(Cause::Mover) })
    };
    let at = |moment: Option<Seconds>, cause| (moment == Some(time)).then(|| plain(cause));
    at(flight.departed(), Cause::Departed)
        .or_else(|| at(Some(flight.ready()), Cause::Ready))
        .or_else(|| at(flight.earliest(), Cause::Earliest))
        .or_else(|| at(Some(flight.opens()), Cause::Slot))
        .or_else(|| at(Some(case.opens(index, way)), if is_held_by_now { Cause::Now } else { Cause::Taxi }))
        .or_else(|| case.closures_at(way).iter().find_map(|&(_, to)| at(Some(to), Cause::Closure)))
        .or_else(separation)
        .or_else(|| at(case.now, Cause::Now))
        .or_else(mover)
        .or_else(|| gains_by_waiting().then(|| plain(Cause::Target)))
        .unwrap_or(plain(Cause::Nothing))
}
