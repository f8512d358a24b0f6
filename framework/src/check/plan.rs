//! A plan as the checker is given it.

use serde::Deserialize;

use crate::model::Seconds;
use crate::problem::{Departure, Move};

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
    fn from(Departure { id, takeoff, entrance, moves }: Departure) -> Self {
        Self { id, takeoff: Some(takeoff), entrance: Some(entrance), moves: Some(moves) }
    }
}
