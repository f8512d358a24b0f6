//! The few times for which a wait can pay.
//!
//! Flights that follow each other at exactly their gaps can slide together. Where costs are straight, sliding one way
//! or the other costs nothing more until one of them meets a corner of its cost or an end of its window. So a flight
//! need only wait for such a corner: its own, or that of a later flight less the gaps in between.

use std::collections::BTreeMap;

use crate::ground::{FlightIndex, Tick};
use crate::task::{Context, FIRST_OBJECTIVE, Property, value};

/// Each cost is summed, and a flight is held up by nothing but the one before it on its runway.
const ANCHORS_NEED: &[Property] = &[
    Property::AnyOrder,
    Property::OnlyTimesMatter,
    Property::WaysOpenAlike,
    Property::NeverClosed,
    Property::OnlyNeighboursBind,
    Property::CostsAddUp,
    Property::SumsOnlyLead,
];

/// A time for a flight, and the least that it and the flights that it leans on then cost under the first objective.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Anchor {
    pub time: Tick,
    pub cost: i64,
}

pub(crate) struct Anchors {
    by_flight: Vec<Vec<Anchor>>,
}

impl Anchors {
    /// Those of the schedules that can beat `to_beat`. `None` if any second may matter, or too many do.
    pub fn find(task: &Context, to_beat: &[i64]) -> Option<Self> {
        if !(value::is_valid(to_beat) && task.len() <= task.tuning.anchor_flights && task.offers.all(ANCHORS_NEED)) {
            return None;
        }
        let mut open = BTreeMap::<(Tick, FlightIndex), i64>::new();
        let consider = |open: &mut BTreeMap<_, i64>, flight: FlightIndex, time: Tick, behind: i64| {
            let own = task.flight(flight);
            if (own.opens..=own.closes.min(task.ground.horizon)).contains(&time) {
                let cost = behind + task.roster.cost(flight, 0).at(time);
                if cost <= to_beat[FIRST_OBJECTIVE] {
                    open.entry((time, flight)).and_modify(|known| *known = cost.min(*known)).or_insert(cost);
                }
            }
        };
        for flight in task.roster.indexes() {
            let mut corners = vec![task.flight(flight).opens, task.flight(flight).closes];
            for cost in task.roster.costs_of(flight) {
                corners.extend(cost.corners()?);
            }
            corners.into_iter().for_each(|time| consider(&mut open, flight, time, 0));
        }
        // Every gap on a runway is positive, so a time's cost is final when it is the latest that is open.
        let mut by_flight = vec![Vec::new(); task.len()];
        while let Some(((time, follower), cost)) = open.pop_last() {
            by_flight[follower.get()].push(Anchor { time, cost });
            if by_flight[follower.get()].len() > task.tuning.anchors {
                task.run.note("too many anchors");
                return None;
            }
            for leader in task.roster.indexes().filter(|&leader| leader != follower) {
                gaps(task, leader, follower).for_each(|gap| consider(&mut open, leader, time - gap, cost));
            }
        }
        task.run.note("anchors");
        Some(Self { by_flight })
    }

    /// The latest first.
    pub fn of(&self, flight: FlightIndex) -> &[Anchor] {
        &self.by_flight[flight.get()]
    }
}

/// Between two flights, by each pair of their ways onto one runway.
fn gaps(task: &Context, leader: FlightIndex, follower: FlightIndex) -> impl Iterator<Item = Tick> {
    let kinds = task.kinds();
    let pairs = task
        .exits(leader)
        .iter()
        .flat_map(move |first| task.exits(follower).iter().map(move |then| (first.kind, then.kind)));
    pairs
        .filter(|&(first, then)| kinds.way(first).runway == kinds.way(then).runway)
        .map(|(first, then)| kinds.gap(first, then))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Flight;
    use crate::task::fixture::{BAY, Example, medium};

    fn aiming(target: i64) -> Flight {
        medium(0).with("target", target.to_string())
    }

    fn times_of_the_first(example: Example, most: i64) -> Option<Vec<(Tick, i64)>> {
        let anchors = Anchors::find(&example.objectives("off-target").context(), &[0, most])?;
        Some(anchors.of(FlightIndex::new(0)).iter().map(|anchor| (anchor.time, anchor.cost)).collect())
    }

    #[test]
    fn a_flight_waits_for_its_target_or_to_be_just_clear_of_another_at_its_own() {
        // Both aim at about 500, and need 60 s between them.
        let two = || Example::new([aiming(500), aiming(510)]);
        assert_eq!(times_of_the_first(two(), 50), Some(vec![(500, 0), (450, 50)]));
        assert_eq!(times_of_the_first(two(), 49), Some(vec![(500, 0)]));
    }

    #[test]
    fn there_are_none_where_the_layout_can_hold_a_flight_up() {
        assert_eq!(times_of_the_first(Example::new([aiming(500), aiming(510)]).layout(BAY), 50), None);
    }
}
