//! A queue, position or entrance of a layout.

use petgraph::graph::{DiGraph, NodeIndex};

use crate::settings::Location;

pub(super) fn find(graph: &DiGraph<Spot, ()>, name: &str) -> Option<NodeIndex> {
    graph.node_indices().find(|&spot| graph[spot].name == name)
}

/// What a spot in the holding area is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// Holds any number of flights, in order of arrival.
    Queue,
    /// Holds up to its capacity; first in, first out.
    Position,
    /// A way onto the runway. Holds nobody.
    Entrance,
}

/// A queue, position or entrance.
#[derive(Clone, Debug)]
pub struct Spot {
    pub(crate) name: String,
    pub(crate) role: Role,
    pub(crate) capacity: u32,
    pub(crate) offset: u32,
    pub(crate) excludes: Vec<(String, Location)>,
}

impl Spot {
    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What it is.
    pub fn role(&self) -> Role {
        self.role
    }

    /// How many flights a position holds; 0 for the others.
    pub fn capacity(&self) -> u32 {
        self.capacity
    }

    /// An entrance's metres from the start of the runway; 0 for the others.
    pub fn offset(&self) -> u32 {
        self.offset
    }

    /// The wake categories that may not enter, `heavy` among them.
    pub fn excludes(&self) -> impl Iterator<Item = &str> {
        self.excludes.iter().map(|(category, _)| category.as_str())
    }

    /// Whether a flight of category `wake` may enter, where `heavy` lists the heavy categories.
    pub fn admits(&self, wake: &str, heavy: &[&str]) -> bool {
        !self.excludes().any(|category| category == wake || (category == "heavy" && heavy.contains(&wake)))
    }
}
