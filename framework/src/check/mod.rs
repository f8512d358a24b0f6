//! The checker. It shares no code with the search: it asks the rules themselves, and moves aircraft one by one.

mod derive;
pub(crate) mod leaders;
mod replay;

use serde::Deserialize;

use crate::{Departure, Move, Problem, Seconds};

/// One line of a plan to check or to start from. What it leaves open, the checker works out.
#[derive(Clone, Debug, Default, Deserialize)]
#[non_exhaustive]
pub struct Entry {
    /// The flight.
    pub id: String,
    /// When it takes off.
    pub takeoff: Option<Seconds>,
    /// Where it enters the runway.
    pub entrance: Option<String>,
    /// The moves that happen just before.
    pub moves: Option<Vec<Move>>,
}

impl Entry {
    /// A place in the order and nothing more.
    pub fn new(id: impl Into<String>) -> Self {
        Self { id: id.into(), ..Self::default() }
    }

    /// The departures, if the plan leaves nothing open.
    pub(crate) fn as_departures(plan: &[Entry]) -> Option<Vec<Departure>> {
        let complete = plan.iter().cloned().map(|entry| {
            Some(Departure { id: entry.id, takeoff: entry.takeoff?, entrance: entry.entrance?, moves: entry.moves? })
        });
        complete.collect()
    }
}

impl From<Departure> for Entry {
    fn from(Departure { id, takeoff, entrance, moves }: Departure) -> Self {
        Self { id, takeoff: Some(takeoff), entrance: Some(entrance), moves: Some(moves) }
    }
}

/// What the checker found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verdict {
    /// Every broken rule, in words. The plan is valid if there is none.
    pub faults: Vec<String>,
    /// The plan with what it left open filled in.
    pub departures: Vec<Departure>,
}

impl Problem {
    /// Checks a plan. Without moves, entrances or times, it works out whether the layout can produce the order.
    pub fn check(&self, plan: &[Entry]) -> Verdict {
        match Entry::as_departures(plan) {
            Some(departures) => Verdict { faults: self.faults(&departures), departures },
            None => derive::complete(self, plan),
        }
    }

    /// Each objective's value for these take-offs, valid or not. Unknown flights count for nothing.
    pub fn evaluate(&self, departures: &[Departure]) -> Vec<i64> {
        let case = &self.0;
        let value = |(curves, (_, objective)): (&Vec<crate::Curve>, &(_, std::sync::Arc<dyn crate::Objective>))| {
            let costs = departures.iter().filter_map(|it| Some(curves[*case.by_id.get(&it.id)?].at(it.takeoff)));
            match objective.combine() {
                crate::Combine::Sum => costs.fold(0, i64::saturating_add),
                crate::Combine::Greatest => costs.fold(0, i64::max),
            }
        };
        case.curves.iter().zip(&case.objectives.list).map(value).collect()
    }

    /// The departures of the flights that have left.
    pub(crate) fn departed(&self) -> Vec<Departure> {
        let facts = self.0.departed().into_iter().map(|(flight, takeoff, entrance)| Departure {
            id: self.0.flights[flight].id().to_owned(),
            takeoff,
            entrance: self.0.layout.graph[entrance].name.clone(),
            moves: Vec::new(),
        });
        facts.collect()
    }
}
