//! A plan as the things that happen, each with the moment from which it cannot be taken back.

use crate::model::Seconds;
use crate::problem::{Case, Departure, Move};

pub(crate) enum Event {
    /// Only where moves take time.
    Move(Move),
    /// With the moves that are no events of their own.
    Movement(Departure),
}

/// In the order in which they are due.
///
/// Where moves take time, a take-off is due when its flight leaves the area. All that the plan lists before it is due
/// by then too, or the flight could find the runway taken.
pub(crate) fn of(case: &Case, departures: &[Departure]) -> Vec<(Seconds, Event)> {
    if case.travel.is_none() {
        return departures.iter().map(|it| (it.takeoff, Event::Movement(it.clone()))).collect();
    }
    let (mut events, mut due) = (Vec::new(), Seconds::MAX);
    for departure in departures.iter().rev() {
        due = due.min(leaves_the_area(case, departure));
        events.push((due, Event::Movement(Departure { moves: Vec::new(), ..departure.clone() })));
        let moves = departure.moves.iter().rev();
        events.extend(moves.map(|step| (step.time.map_or(due, |time| time.min(due)), Event::Move(step.clone()))));
    }
    events.reverse();
    events.sort_by_key(|(due, _)| *due);
    events
}

impl Event {
    /// Who moves on the ground, and when.
    pub fn step(&self, case: &Case) -> (&str, Option<Seconds>) {
        match self {
            Self::Move(step) => (&step.id, step.time),
            Self::Movement(it) => (&it.id, it.operation.is_departure().then(|| leaves_the_area(case, it))),
        }
    }
}

fn leaves_the_area(case: &Case, departure: &Departure) -> Seconds {
    let travel = case.layout.find(&departure.entrance).map_or(0, |way| case.layout.graph[way].travel());
    departure.takeoff.saturating_sub(travel.into())
}
