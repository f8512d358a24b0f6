//! How late the moves of a timed plan could be made, with the same take-offs.

use std::collections::HashMap;

use holdshort_framework::{Departure, Problem, Seconds, Spot};

/// What comes later at one spot.
#[derive(Default)]
struct Later {
    /// The last first.
    entries: Vec<Seconds>,
    leaving: Option<Seconds>,
    /// Those who are in it now.
    held: usize,
}

/// By id, the last time at which each flight can leave the spot that it starts from.
pub fn first_of_each<'a>(problem: &Problem, departures: &'a [Departure]) -> HashMap<&'a str, Seconds> {
    let spots: HashMap<&str, &Spot> = problem.layout().graph().node_weights().map(|it| (it.name(), it)).collect();
    let mut places: HashMap<&str, &str> =
        problem.outset().flat_map(|(spot, held)| held.into_iter().map(move |flight| (flight.id(), spot))).collect();
    let mut steps = Vec::new();
    for departure in departures {
        let moves = departure.moves.iter().map(|step| (step.id.as_str(), step.to.as_str(), None));
        for (id, to, takeoff) in
            moves.chain([(departure.id.as_str(), departure.entrance.as_str(), Some(departure.takeoff))])
        {
            steps.extend(places.get_mut(id).map(|place| (id, std::mem::replace(place, to), to, takeoff)));
        }
    }

    // Every rule ties a move to moves that the plan lists after it, so one pass from the end settles them all.
    let (mut moves_on, mut later) = (HashMap::new(), HashMap::<&str, Later>::new());
    for (id, from, to, takeoff) in steps.into_iter().rev() {
        let own = takeoff.unwrap_or_else(|| moves_on[id]) - Seconds::from(spots[to].travel());
        let next_in = later.get(to).and_then(|it| it.entries.last().copied()).filter(|_| takeoff.is_none());
        let left = later.entry(from).or_default();
        let room = (spots[from].capacity() as usize).saturating_sub(left.held + 1);
        let needs_its_space = left.entries.iter().rev().nth(room).copied();
        let time = [next_in, left.leaving, needs_its_space].into_iter().flatten().fold(own, Seconds::min);
        (left.leaving, left.held) = (Some(time), left.held + 1);
        let entered = later.entry(to).or_default();
        entered.entries.push(time);
        entered.held = entered.held.saturating_sub(1);
        moves_on.insert(id, time);
    }
    moves_on
}
