//! A plan as the checker is given it.

use petgraph::graph::NodeIndex;
use serde::Deserialize;

use crate::model::{Layout, Role, Seconds};
use crate::problem::{Case, Departure, Move};

/// One line of a plan to check or to start from. What it leaves open, the checker works out.
#[derive(Clone, Debug, Default, Deserialize)]
#[non_exhaustive]
pub struct Entry {
    /// The flight.
    pub id: String,
    /// When it takes off or lands.
    #[serde(alias = "landing")]
    pub takeoff: Option<Seconds>,
    /// Where it enters the runway.
    pub entrance: Option<String>,
    /// The moves that happen just before.
    pub moves: Option<Vec<Move>>,
    /// The runway that it uses.
    pub runway: Option<String>,
}

impl Entry {
    /// A place in the order and nothing more.
    pub fn new(id: impl Into<String>) -> Self {
        Self { id: id.into(), ..Self::default() }
    }

    /// Whether it leaves the flight this entrance, or this runway to land on.
    pub(crate) fn allows(&self, layout: &Layout, way: NodeIndex) -> bool {
        let spot = &layout.graph[way];
        self.entrance.as_ref().is_none_or(|name| *name == spot.name)
            && self
                .runway
                .as_ref()
                .is_none_or(|name| !layout.has_runways() || layout.find_runway(name).ok() == Some(spot.runway))
    }

    /// As it stands, with nothing for what it leaves open.
    pub(super) fn as_it_stands(&self, case: &Case) -> Departure {
        let Self { id, takeoff, entrance, moves, runway } = self.clone();
        let operation = case.by_id.get(&id).map(|&flight| case.operation(flight)).unwrap_or_default();
        let named = || case.layout.spots(Role::Runway).find(|&way| self.allows(&case.layout, way));
        let landed_on = || Some(named().map_or(runway.clone()?, |way| case.layout.graph[way].name.clone()));
        let entrance = entrance.or_else(|| landed_on().filter(|_| !operation.is_departure())).unwrap_or_default();
        let of_way = || case.layout.find(&entrance).map(|way| case.layout.runway_of(way).to_owned());
        let runway = runway.or_else(of_way).filter(|_| case.layout.has_runways());
        Departure { id, takeoff: takeoff.unwrap_or(0), entrance, moves: moves.unwrap_or_default(), runway, operation }
    }

    /// The departures, if the plan leaves nothing open. One that times some of its moves is taken to have meant to time all.
    pub(crate) fn as_departures(case: &Case, plan: &[Entry]) -> Option<Vec<Departure>> {
        let mut moves = plan.iter().flat_map(|entry| entry.moves.iter().flatten()).peekable();
        let is_timed = case.travel.is_none() || moves.peek().is_none() || moves.any(|step| step.time.is_some());
        Self::as_untimed_departures(case, plan).filter(|_| is_timed)
    }

    /// The same, if it leaves at most the times of its moves open.
    pub(crate) fn as_untimed_departures(case: &Case, plan: &[Entry]) -> Option<Vec<Departure>> {
        let is_complete = |entry: &Entry| match case.by_id.get(&entry.id) {
            Some(&flight) if case.lands(flight) => entry.entrance.is_some() || entry.runway.is_some(),
            _ => entry.entrance.is_some() && entry.moves.is_some(),
        };
        plan.iter()
            .map(|entry| (entry.takeoff.is_some() && is_complete(entry)).then(|| entry.as_it_stands(case)))
            .collect()
    }

    /// The lines by their times if all have one, and else as listed.
    pub(crate) fn in_order(plan: &[Entry]) -> Vec<&Entry> {
        let mut entries: Vec<&Entry> = plan.iter().collect();
        if plan.iter().all(|entry| entry.takeoff.is_some()) {
            entries.sort_by_key(|entry| entry.takeoff);
        }
        entries
    }
}

impl From<Departure> for Entry {
    fn from(Departure { id, takeoff, entrance, moves, runway, .. }: Departure) -> Self {
        Self { id, takeoff: Some(takeoff), entrance: Some(entrance), moves: Some(moves), runway }
    }
}
