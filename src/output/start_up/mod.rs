//! When flights should leave their stands, so that they wait there and can still fly the plan.
//!
//! Flights that reach the area in the order of their take-offs need not pass each other. Where that cannot be, they
//! reach it in the order of the list, each in time for its first move. Constraints count from the order of arrival, so
//! under them that stays as it is, landings included. It also stays where moves take time.

mod latest_moves;

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use holdshort_framework::{Departure, Problem, Role, Seconds};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum StartUp {
    /// Its TSAT, and the waiting that moves to the stand.
    At { time: Seconds, at_stand: Seconds },
    /// It would have had to start before the present time.
    Taxiing,
}

/// When a flight reaches its queue. The row breaks ties, so this is also the order in the queue.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Turn {
    time: Seconds,
    row: usize,
}

/// A departure that has not left.
#[derive(Clone)]
struct Member<'a> {
    id: &'a str,
    listed: Turn,
    told: Turn,
    /// From its stand to the area, while it can still be told when to start.
    exot: Option<Seconds>,
    is_taxiing: bool,
    is_standing: bool,
    /// The last time at which it can reach the area for its take-off.
    last: Seconds,
    first_move: Seconds,
}

/// By id, for the flights that have a taxi time.
pub fn of<'a>(problem: &Problem, departures: &'a [Departure], buffer: Seconds) -> HashMap<&'a str, StartUp> {
    if problem.flights().iter().all(|flight| flight.get("exot").is_empty()) {
        return HashMap::new();
    }
    let (mut members, is_open) = (members(problem, departures), problem.layout().is_open());
    let mut next = None;
    let keeps_list_order = problem.has_constraints() || problem.layout().has_travel();
    let groups = if keeps_list_order { std::iter::once(0..members.len()).collect() } else { groups(&members, is_open) };
    for group in groups.into_iter().rev() {
        tell(&mut members[group.clone()], next, buffer, problem.now(), keeps_list_order);
        let queued = members[group].iter().filter(|member| !member.is_standing && !is_open);
        next = queued.map(|member| member.told).min().or(next);
    }
    let start_up = |member: &Member<'_>| match member.exot {
        Some(exot) => {
            Some(StartUp::At { time: member.told.time - exot, at_stand: member.told.time - member.listed.time })
        }
        None => member.is_taxiing.then_some(StartUp::Taxiing),
    };
    members.iter().filter_map(|member| Some((member.id, start_up(member)?))).collect()
}

/// In the order of their take-offs.
fn members<'a>(problem: &Problem, departures: &'a [Departure]) -> Vec<Member<'a>> {
    let layout = problem.layout();
    let rows: HashMap<&str, usize> = problem.flights().iter().map(|flight| flight.id()).zip(0..).collect();
    let sets_off = if layout.has_travel() { latest_moves::first_of_each(problem, departures) } else { HashMap::new() };
    let in_positions = problem.outset().skip(layout.spots(Role::Queue).count());
    let standing: HashSet<&str> = in_positions.flat_map(|(_, held)| held).map(|flight| flight.id()).collect();
    let (mut first_moves, mut members) = (HashMap::new(), Vec::new());
    for departure in departures.iter().filter(|it| it.operation.is_departure() || problem.has_constraints()) {
        departure.moves.iter().for_each(|step| _ = first_moves.entry(step.id.as_str()).or_insert(departure.takeoff));
        let id = departure.id.as_str();
        let Some(flight) = problem.flight(id).filter(|flight| flight.departed().is_none()) else { continue };
        let (listed, is_standing) = (Turn { time: flight.ready(), row: rows[id] }, standing.contains(id));
        let in_time = departure.takeoff - problem.taxi_of(id, &departure.entrance).unwrap_or(0);
        members.push(Member {
            id,
            listed,
            told: listed,
            exot: flight.get("exot").parse().ok().filter(|_| !is_standing && departure.operation.is_departure()),
            is_taxiing: false,
            is_standing,
            last: sets_off.get(id).map_or(in_time, |&time| time.min(in_time)),
            first_move: first_moves.get(id).copied().unwrap_or(departure.takeoff),
        });
    }
    members
}

/// The shortest runs of take-offs that leave behind no earlier arrival, and nobody who stood in the area.
fn groups(members: &[Member<'_>], is_open: bool) -> Vec<Range<usize>> {
    let mut arrivals: Vec<Turn> = members.iter().map(|member| member.listed).collect();
    arrivals.sort();
    let last_standing = members.iter().rposition(|member| member.is_standing).unwrap_or(0);
    let (mut groups, mut start, mut latest) = (Vec::new(), 0, None);
    for (place, member) in members.iter().enumerate() {
        latest = latest.max(Some(member.listed));
        if is_open || (latest == Some(arrivals[place]) && place >= last_standing) {
            groups.push(std::mem::replace(&mut start, place + 1)..place + 1);
        }
    }
    groups
}

/// Gives each member its turn, before `next`.
fn tell(group: &mut [Member<'_>], next: Option<Turn>, buffer: Seconds, now: Option<Seconds>, keeps_list_order: bool) {
    loop {
        let may_reorder = !keeps_list_order && group.iter().all(|member| !member.is_standing);
        if !(may_reorder && line_up(group.iter_mut().collect(), next, buffer, |member| member.last)) {
            let mut queued: Vec<&mut Member> = group.iter_mut().filter(|member| !member.is_standing).collect();
            queued.sort_by_key(|member| member.listed);
            line_up(queued, next, buffer, |member| member.last.min(member.first_move));
        }
        let is_too_late =
            |member: &&mut Member| member.exot.zip(now).is_some_and(|(exot, now)| member.told.time - exot < now);
        let mut late = group.iter_mut().filter(is_too_late).peekable();
        if late.peek().is_none() {
            return;
        }
        late.for_each(|member| (member.exot, member.is_taxiing) = (None, true));
    }
}

/// Lets them reach the area in this order, each by its deadline. Returns whether they can.
fn line_up(
    mut line: Vec<&mut Member<'_>>,
    mut next: Option<Turn>,
    buffer: Seconds,
    deadline: fn(&Member) -> Seconds,
) -> bool {
    for member in line.iter_mut().rev() {
        let own = if member.exot.is_some() { deadline(member) } else { member.listed.time };
        member.told.time = next.map_or(own, |next| own.min(next.time - Seconds::from(member.told.row > next.row)));
        next = Some(member.told);
    }
    let mut before: Option<Turn> = None;
    line.into_iter().all(|member| {
        let behind = before.map(|before| before.time + Seconds::from(before.row > member.told.row));
        let (first, last) = (member.listed.time.max(behind.unwrap_or(Seconds::MIN)), member.told.time);
        member.told.time = (member.last - buffer).min(last).max(first);
        before = Some(member.told);
        first <= last
    })
}
