//! A queue, position, entrance or runway of a layout.

use std::sync::Arc;

use petgraph::graph::{DiGraph, NodeIndex};

use super::super::formula::Formula;
use super::map::Coordinates;
use super::width::WidthCode;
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
    /// A runway that the layout names. It has no edges: each entrance says which it leads to.
    Runway,
}

/// A queue, position, entrance or runway.
#[derive(Clone, Debug)]
pub struct Spot {
    pub(crate) name: String,
    pub(crate) role: Role,
    pub(crate) capacity: u32,
    pub(crate) offset: u32,
    /// The least of `taxi_by_queue`, where that is not empty.
    pub(crate) taxi: u32,
    pub(crate) taxi_by_queue: Vec<u32>,
    pub(crate) travel: Option<u32>,
    pub(crate) width_code: Option<WidthCode>,
    /// Those whose flights come to this queue.
    pub(crate) stands: Arc<[String]>,
    /// The number of the runway that it is, or leads onto.
    pub(crate) runway: usize,
    pub(crate) takes_arrivals: bool,
    /// An entrance has those of its runway too.
    pub(crate) excludes: Vec<(String, Location)>,
    /// The formulas under `admits`, likewise.
    pub(crate) conditions: Vec<Formula>,
    pub(super) line: Arc<[Coordinates]>,
}

impl Spot {
    pub(super) fn new(name: &str, role: Role) -> Self {
        let (name, (excludes, conditions, line, stands)) = (name.to_owned(), Default::default());
        Self {
            name,
            role,
            capacity: 0,
            offset: 0,
            taxi: 0,
            taxi_by_queue: Vec::new(),
            travel: None,
            width_code: None,
            stands,
            runway: 0,
            takes_arrivals: false,
            excludes,
            conditions,
            line,
        }
    }

    /// Where it lies on a map, from its tail to its head; empty if the layout does not say.
    pub fn line(&self) -> &[Coordinates] {
        &self.line
    }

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

    /// The seconds from a flight's `ready` until it can take off from this entrance; 0 for the others.
    /// Where they differ by queue, this is the least.
    pub fn taxi(&self) -> u32 {
        self.taxi
    }

    /// The greatest.
    pub fn longest_taxi(&self) -> u32 {
        self.taxi_by_queue.iter().copied().fold(self.taxi, u32::max)
    }

    pub(crate) fn taxi_from(&self, queue: usize) -> u32 {
        self.taxi_by_queue.get(queue).copied().unwrap_or(self.taxi)
    }

    /// The seconds that it takes to roll through it.
    pub fn travel(&self) -> u32 {
        self.travel.unwrap_or(0)
    }

    /// It takes only aircraft up to this width.
    pub fn width_code(&self) -> Option<WidthCode> {
        self.width_code
    }

    /// The same way onto a runway in a layout without queues and positions.
    pub(crate) fn in_the_open(&self) -> Self {
        Self { taxi_by_queue: Vec::new(), travel: None, ..self.clone() }
    }

    /// Whether it is a runway on which flights may land.
    pub fn takes_arrivals(&self) -> bool {
        self.takes_arrivals
    }

    /// The wake categories that may not enter, `heavy` among them.
    pub fn excludes(&self) -> impl Iterator<Item = &str> {
        self.excludes.iter().map(|(category, _)| category.as_str())
    }

    /// The formulas that must be true of a flight that enters: its `admits`, and for an entrance that of its runway.
    pub fn conditions(&self) -> impl Iterator<Item = &str> {
        self.conditions.iter().map(Formula::text)
    }

    /// Whether both are sure to admit the same flights.
    pub(crate) fn has_the_limits_of(&self, other: &Self) -> bool {
        self.width_code == other.width_code
            && self.excludes().eq(other.excludes())
            && self.conditions().eq(other.conditions())
    }

    /// Whether `excludes` lets a flight of category `wake` enter, where `heavy` lists the heavy categories.
    pub fn admits(&self, wake: &str, heavy: &[&str]) -> bool {
        !self.excludes().any(|category| category == wake || (category == "heavy" && heavy.contains(&wake)))
    }
}

/// A runway's name without what people vary: `RWY 09L`, `rw9l` and `9L` are all `9L`.
pub(crate) fn plain_runway(name: &str) -> String {
    let upper: String = name.to_uppercase().split_whitespace().collect();
    let bare = ["RUNWAY", "RWY", "RW"].iter().find_map(|word| upper.strip_prefix(word)).unwrap_or(&upper);
    bare.trim_start_matches(['-', '_', '.', '0']).to_owned()
}
