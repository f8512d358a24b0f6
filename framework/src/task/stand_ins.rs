//! Flights that can stand in for each other once they are in the area.
//!
//! In a long queue, it matters what sorts of flight are waiting to be overtaken, not which flights they are.
//! Nodes that differ only in that have the same future, so dominance compares them.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::roster::Roster;
use super::soundness::{Offers, Property};
use crate::costs::Combine;
use crate::ground::{Access, FlightIndex, Tick};

const NEEDS: &[Property] = &[Property::OnlyTimesMatter, Property::WaysOpenAlike, Property::SumsOnlyLead];

/// All that the future can tell about a flight in the area.
#[derive(PartialEq, Eq, Hash)]
struct Prospect {
    access: Access,
    closes: Tick,
    /// For each objective, what its cost grows by in a second, and its level if the greatest counts.
    growth: SmallVec<[(i64, i64); 4]>,
}

/// For each flight, the first one that can stand in for it.
pub(super) fn of(roster: &Roster, offers: Offers, horizon: Tick) -> Vec<FlightIndex> {
    if roster.has_no_layout || !offers.all(NEEDS) {
        return roster.indexes().collect();
    }
    let first_take_off = roster.flights.iter().map(|flight| flight.opens).min().unwrap_or(0);
    let mut firsts = FxHashMap::default();
    let stand_in = |flight| match prospect(roster, flight, first_take_off, horizon) {
        Some(prospect) => *firsts.entry(prospect).or_insert(flight),
        None => flight,
    };
    roster.indexes().map(stand_in).collect()
}

/// A flight is in the area only after its `ready` and the first take-off. If its window is open by then and its costs
/// have no bend ahead, it differs from another of the same prospect only by a constant in each summed cost.
fn prospect(roster: &Roster, index: FlightIndex, first_take_off: Tick, horizon: Tick) -> Option<Prospect> {
    let flight = &roster.flights[index];
    let parked_from = flight.ready.max(first_take_off);
    // A landing that is passed over need not be ready yet.
    if flight.opens > parked_from || flight.lands() {
        return None;
    }
    let mut growth = SmallVec::new();
    for (cost, combine) in roster.costs_of(index).iter().zip(roster.scoring.combines()) {
        let level = if *combine == Combine::Sum { 0 } else { cost.at(horizon) };
        growth.push((cost.steady_slope(parked_from)?, level));
    }
    Some(Prospect { access: flight.access, closes: flight.closes, growth })
}

#[cfg(test)]
mod tests {
    use crate::task::fixture::{BAY, Example, medium};

    fn stand_in_of_second(example: Example) -> usize {
        example.context().stand_ins[1].get()
    }

    #[test]
    fn flights_that_differ_only_in_their_delay_so_far_stand_in_for_each_other() {
        assert_eq!(stand_in_of_second(Example::new([medium(0), medium(10)]).layout(BAY)), 0);
    }

    #[test]
    fn any_difference_in_their_future_keeps_them_apart() {
        let others = [
            medium(10).with("wake", "H"),
            medium(10).with_latest(500),
            medium(10).with_earliest(11),
            medium(10).with_weight(2),
        ];
        for other in others {
            assert_eq!(stand_in_of_second(Example::new([medium(0), other]).layout(BAY)), 1);
        }
        assert_eq!(stand_in_of_second(Example::new([medium(0), medium(10)]).layout(BAY).objectives("max-delay")), 1);
        assert_eq!(stand_in_of_second(Example::new([medium(0), medium(10)]).layout(BAY).objectives("over-100")), 1);
    }
}
