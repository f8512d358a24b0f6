//! The one answer to "is this shortcut sound here?"
//!
//! A shortcut, a bound or a decomposition names the [`Property`]s that it needs. A task has `Feature`s, and offers a
//! property only if every one of them is listed as keeping it. So a new feature switches everything off until someone
//! has thought about it, and added it to a list.

use super::roster::Roster;
use crate::costs::Combine;
use crate::ground::Tick;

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
    /// Each objective is one sum or one greatest cost, and no blend of both.
    TermsAreObjectives,
}

/// What a task may have beyond flights, windows, gaps and closures.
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
    /// A blend with a greatest-counts term.
    Peaks,
}

impl Property {
    const ALL: [Self; 8] = [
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
    pub const USUAL: &[Self] =
        &[Self::EarlierIsNoWorse, Self::FlightsCanBeRemoved, Self::OnlyTimesMatter, Self::TermsAreObjectives];

    /// The features that are known to keep it.
    fn survives(self) -> &'static [Feature] {
        use Feature::*;
        match self {
            Self::EarlierIsNoWorse => &[HoldingArea, CostsPerFlight, Precedence, EvenShifts, AnyOrdering, Peaks],
            Self::FlightsCanBeRemoved | Self::ArrivalOrderIsNoWorse => {
                &[HoldingArea, CostsPerFlight, Precedence, EvenShifts, Peaks]
            }
            Self::OnlyTimesMatter => &[HoldingArea, CostsPerFlight, Peaks],
            Self::AnyOrder => &[CostsPerFlight, Precedence, EvenShifts, AnyOrdering, Peaks],
            Self::OnlyLastCounts => &[HoldingArea, Precedence, EvenShifts, AnyOrdering],
            Self::PlacesAreFree => &[HoldingArea, CostsPerFlight, Precedence, Peaks],
            Self::TermsAreObjectives => &[HoldingArea, CostsPerFlight, Precedence, EvenShifts, AnyOrdering],
        }
    }
}

fn features_of(roster: &Roster, horizon: Tick) -> impl Iterator<Item = Feature> + Clone {
    let (ordering, combines) = (&roster.ordering, roster.scoring.combines());
    let only_last_counts = combines == [Combine::Greatest] && roster.costs_are_alike(0) && ordering.costs.is_empty();
    // Where the greatest of time and shift together counts, a swap can put a high shift on the later time.
    let is_even = ordering.favours_arrival_order(roster.terms())
        && (0..roster.terms()).all(|term| combines[term] == Combine::Sum || roster.is_unmixed(term, horizon));
    let features = [
        (Feature::HoldingArea, !roster.is_open),
        (Feature::CostsPerFlight, !only_last_counts),
        (Feature::Precedence, !ordering.leaders.is_empty()),
        (Feature::EvenShifts, ordering.goes_by_places()),
        (Feature::AnyOrdering, !is_even),
        (Feature::Peaks, !roster.scoring.peaks().is_empty()),
    ];
    features.into_iter().filter_map(|(feature, is_present)| is_present.then_some(feature))
}

/// The properties of one task.
#[derive(Clone, Copy)]
pub(crate) struct Offers {
    bits: u32,
}

impl Offers {
    pub fn of(roster: &Roster, horizon: Tick) -> Self {
        let features = features_of(roster, horizon);
        let holds = |property: &Property| features.clone().all(|feature| property.survives().contains(&feature));
        Self { bits: Property::ALL.into_iter().filter(holds).fold(0, |bits, property| bits | 1 << property as u32) }
    }

    #[inline]
    pub fn all(self, needs: &[Property]) -> bool {
        needs.iter().all(|&property| self.bits >> property as u32 & 1 == 1)
    }
}
