//! The one answer to "is this shortcut sound here?"
//!
//! A shortcut, a bound or a decomposition names the [`Property`]s that it needs. A task has `Feature`s, and offers a
//! property only if every one of them is listed as keeping it. So a new feature switches everything off until someone
//! has thought about it, and added it to a list.

use super::roster::Roster;
use crate::model::Combine;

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
}

/// What a task may have beyond flights, windows, gaps and closures.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Feature {
    HoldingArea,
    /// Any objective besides a single one under which the greatest of equal cost curves counts.
    CostsPerFlight,
}

impl Property {
    const ALL: [Self; 5] = [
        Self::EarlierIsNoWorse,
        Self::FlightsCanBeRemoved,
        Self::OnlyTimesMatter,
        Self::AnyOrder,
        Self::OnlyLastCounts,
    ];

    /// What a bound or a decomposition is taken to need unless it says otherwise.
    pub const USUAL: &[Self] = &[Self::EarlierIsNoWorse, Self::FlightsCanBeRemoved, Self::OnlyTimesMatter];

    /// The features that are known to keep it.
    fn survives(self) -> &'static [Feature] {
        use Feature::*;
        match self {
            Self::EarlierIsNoWorse | Self::FlightsCanBeRemoved | Self::OnlyTimesMatter => {
                &[HoldingArea, CostsPerFlight]
            }
            Self::AnyOrder => &[CostsPerFlight],
            Self::OnlyLastCounts => &[HoldingArea],
        }
    }
}

fn features_of(roster: &Roster) -> impl Iterator<Item = Feature> + Clone {
    let only_last_counts = roster.scoring.combines() == [Combine::Greatest] && roster.costs_are_alike(0);
    let features = [(Feature::HoldingArea, !roster.is_open), (Feature::CostsPerFlight, !only_last_counts)];
    features.into_iter().filter_map(|(feature, is_present)| is_present.then_some(feature))
}

/// The properties of one task.
#[derive(Clone, Copy)]
pub(crate) struct Offers {
    bits: u32,
}

impl Offers {
    pub fn of(roster: &Roster) -> Self {
        let features = features_of(roster);
        let holds = |property: &Property| features.clone().all(|feature| property.survives().contains(&feature));
        Self { bits: Property::ALL.into_iter().filter(holds).fold(0, |bits, property| bits | 1 << property as u32) }
    }

    #[inline]
    pub fn all(self, needs: &[Property]) -> bool {
        needs.iter().all(|&property| self.bits >> property as u32 & 1 == 1)
    }
}
