//! The groups of flights whose costs an objective sets against each other.

use indexmap::IndexMap;

use crate::costs::Grouping;
use crate::model::Flight;
use crate::settings::{Error, Result};

/// The search carries a sum for each group of several flights, and a cost for each flight under each.
const MOST_GROUPS: usize = 256;
const MOST_COSTS: usize = 2_000_000;

pub(crate) struct Groups(pub Vec<Group>);

pub(crate) struct Group {
    /// Its flights' cell.
    pub name: String,
    /// In order.
    pub flights: Vec<usize>,
    /// What its sum is divided by.
    pub size: i64,
}

impl Groups {
    pub fn of(grouping: &Grouping, flights: &[Flight]) -> Result<Self> {
        let mut by_cell = IndexMap::<&str, Vec<usize>>::new();
        for (index, flight) in flights.iter().enumerate() {
            by_cell.entry(flight.get(&grouping.column)).or_default().push(index);
        }
        by_cell.shift_remove("");
        let (count, most) = (by_cell.values().filter(|own| own.len() > 1).count(), MOST_COSTS / flights.len().max(1));
        if count > most.min(MOST_GROUPS) {
            return Err(Error::new(format!("`{}` makes {count} groups of several flights", grouping.column))
                .with_remedy(format!("the most is {}: join some, or plan fewer flights", most.min(MOST_GROUPS))));
        }
        let group = |(name, flights): (&str, Vec<usize>)| Group {
            name: name.into(),
            size: if grouping.is_by_mean { flights.len() as i64 } else { 1 },
            flights,
        };
        Ok(Self(by_cell.into_iter().map(group).collect()))
    }
}
