//! The one answer to "is this shortcut sound here?"
//!
//! A shortcut, a bound or a decomposition names the [`Property`]s that it needs. A task has `Feature`s, and offers a
//! property unless one of them breaks it.

use super::roster::Roster;
use crate::costs::Combine;
use crate::ground::Ground;

/// A fact about a task, on which a shortcut may rest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Property {
    /// Within a given order, no flight gains by taking off later than it could.
    EarlierIsNoWorse,
    /// Taking flights away never makes it harder, and stretches that do not touch can be put one after the other.
    FlightsCanBeRemoved,
    /// Apart from the layout, the take-off times alone decide whether a schedule is valid, and what it costs.
    OnlyTimesMatter,
    /// No layout limits the order.
    AnyOrder,
    /// There is one objective, and it goes by the time of the last take-off, whoever makes that.
    OnlyLastCounts,
    /// Where a flight goes just before an earlier arrival, swapping the two breaks no constraint, and their places cost
    /// no more.
    ArrivalOrderIsNoWorse,
    /// No limit and no cost goes by a flight's place in the order.
    PlacesAreFree,
    /// Each objective is one sum or one greatest cost: there is no blend of both, no group and no cap.
    TermsAreObjectives,
    /// No entrance has a taxi time, and no runway a closure of its own.
    WaysOpenAlike,
    /// Of two schedules of the same flights, the one that frees the runways sooner can do all that the other can.
    SoonerFreeIsNoWorse,
    /// Each term is the sum or the greatest of costs that each go by one flight's own time and place.
    CostsGoByFlight,
    /// The layout only forbids orders and delays take-offs, so no schedule beats the best without it.
    LayoutOnlyHinders,
    /// All flights use one runway.
    OneRunway,
    /// No gap joins two runways, and on each a flight that is clear of the one before is clear of all.
    OnlyNeighboursBind,
    /// The runways are never all closed.
    NeverClosed,
    /// Every term is a sum.
    CostsAddUp,
    /// What a sum has come to so far matters only as a lead, and not for its own size as under a cap or in a group.
    SumsOnlyLead,
}

/// What a task may have beyond flights with windows, and gaps between neighbours on one runway.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Feature {
    HoldingArea,
    /// Any objective besides a single one under which the greatest of equal cost curves counts.
    CostsPerFlight,
    /// Flights that must follow earlier arrivals.
    Precedence,
    /// The same limits and convex costs on every flight's shift.
    EvenShifts,
    /// Any other constraint, or cost by shift.
    AnyOrdering,
    /// Any term beside the objectives.
    Peaks,
    CapsOrGroups,
    /// Costs that fall with time.
    Targets,
    /// Taxi times, or closures of single runways.
    UnevenWays,
    Closures,
    SeveralRunways,
    /// Gaps that reach past a neighbour, or across runways.
    FarGaps,
    /// A term under which the greatest cost counts.
    GreatestCosts,
}

impl Property {
    const ALL: [Self; 17] = [
        Self::SumsOnlyLead,
        Self::CostsGoByFlight,
        Self::LayoutOnlyHinders,
        Self::OneRunway,
        Self::OnlyNeighboursBind,
        Self::NeverClosed,
        Self::CostsAddUp,
        Self::WaysOpenAlike,
        Self::SoonerFreeIsNoWorse,
        Self::ArrivalOrderIsNoWorse,
        Self::PlacesAreFree,
        Self::TermsAreObjectives,
        Self::EarlierIsNoWorse,
        Self::FlightsCanBeRemoved,
        Self::OnlyTimesMatter,
        Self::AnyOrder,
        Self::OnlyLastCounts,
    ];

    /// What a bound or a decomposition is taken to need unless it says otherwise.
    pub const USUAL: &[Self] = &[
        Self::EarlierIsNoWorse,
        Self::FlightsCanBeRemoved,
        Self::OnlyTimesMatter,
        Self::TermsAreObjectives,
        Self::WaysOpenAlike,
        Self::CostsGoByFlight,
    ];
}
impl Feature {
    /// The properties that it is known to break. It is known to keep the others, so a new property must be thought
    /// through for each feature, and a new feature starts as `&Property::ALL`.
    fn breaks(self) -> &'static [Property] {
        use Property::*;
        match self {
            Self::HoldingArea => &[AnyOrder],
            Self::CostsPerFlight => &[OnlyLastCounts],
            Self::Precedence => &[OnlyTimesMatter],
            Self::EvenShifts => &[OnlyTimesMatter, PlacesAreFree],
            Self::AnyOrdering => &[OnlyTimesMatter, PlacesAreFree, FlightsCanBeRemoved, ArrivalOrderIsNoWorse],
            Self::Peaks => &[OnlyLastCounts, TermsAreObjectives],
            Self::CapsOrGroups => &[OnlyLastCounts, TermsAreObjectives, SumsOnlyLead],
            Self::Targets => &[OnlyLastCounts, EarlierIsNoWorse],
            Self::UnevenWays => &[WaysOpenAlike],
            Self::Closures => &[NeverClosed],
            Self::SeveralRunways => &[OneRunway],
            Self::FarGaps => &[OnlyNeighboursBind],
            Self::GreatestCosts => &[CostsAddUp],
        }
    }
}

fn features_of(roster: &Roster, ground: &Ground) -> impl Iterator<Item = Feature> {
    let (ordering, combines) = (&roster.ordering, roster.scoring.combines());
    let only_last_counts = combines == [Combine::Greatest] && roster.costs_are_alike(0) && ordering.costs.is_empty();
    // Where the greatest of time and shift together counts, a swap can put a high shift on the later time.
    let is_even = ordering.favours_arrival_order(roster.terms())
        && (0..roster.terms()).all(|term| combines[term] == Combine::Sum || roster.is_unmixed(term, ground.horizon));
    let features = [
        (Feature::HoldingArea, !roster.has_no_layout || roster.most_overtaken.is_some()),
        (Feature::CostsPerFlight, !only_last_counts),
        (Feature::Precedence, !ordering.leaders.is_empty()),
        (Feature::EvenShifts, ordering.goes_by_places()),
        (Feature::AnyOrdering, !is_even),
        (Feature::Peaks, roster.scoring.has_roles()),
        (Feature::CapsOrGroups, roster.scoring.has_groups() || roster.scoring.caps().next().is_some()),
        (Feature::Targets, ground.case.has_targets && (0..roster.terms()).any(|term| roster.falls(term))),
        (Feature::UnevenWays, !ground.ways_open_alike),
        (Feature::Closures, !ground.case.closures.is_empty()),
        (Feature::SeveralRunways, ground.runways() > 1),
        (Feature::FarGaps, !ground.kinds.only_neighbours_bind),
        (Feature::GreatestCosts, combines.iter().any(|&combine| combine != Combine::Sum)),
    ];
    features.into_iter().filter_map(|(feature, is_present)| is_present.then_some(feature))
}

/// The properties of one task.
#[derive(Clone, Copy)]
pub(crate) struct Offers {
    bits: u32,
}

impl Offers {
    pub fn of(roster: &Roster, ground: &Ground) -> Self {
        let bit = |property: &Property| 1 << *property as u32;
        let broken = features_of(roster, ground).flat_map(Feature::breaks).fold(0, |bits, it| bits | bit(it));
        Self { bits: Property::ALL.iter().map(bit).sum::<u32>() & !broken }
    }

    #[inline]
    pub fn all(self, needs: &[Property]) -> bool {
        needs.iter().all(|&property| self.bits >> property as u32 & 1 == 1)
    }
}
