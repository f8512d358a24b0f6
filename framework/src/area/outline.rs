//! A layout as the search sees it: one shape, or one for each of several areas that no taxiway joins.

use std::sync::Arc;

use petgraph::graph::NodeIndex;

use super::bits::bits;
use super::shape::{Class, Shape};
use crate::model::{Layout, MOST_PLACES, Role};
use crate::tuning::Tuning;

/// All that tells one automaton of a layout from another.
#[derive(Clone)]
pub(crate) struct Blueprint {
    pub outline: Arc<Outline>,
    pub classes: Vec<Class>,
    /// The entrances of each group.
    pub exit_groups: Vec<u64>,
}

pub(crate) struct Outline {
    pub(super) parts: Vec<Arc<Shape>>,
    /// By the index of a queue or position.
    part_of_spot: Vec<usize>,
    pub queues: usize,
    pub entrances: Vec<NodeIndex>,
    /// How many flights its positions hold.
    pub capacity: usize,
    /// Somewhere ways meet, and the order of entry can matter later.
    pub has_merges: bool,
}

impl Outline {
    pub fn new(layout: &Layout) -> Self {
        let mut areas = layout.areas();
        let whole = areas.concat();
        // In front of one runway the areas are few and small, and a single automaton is quicker to walk.
        if layout.spots(Role::Runway).count() < 2 && layout.places_in(&whole) <= MOST_PLACES || areas.is_empty() {
            areas = vec![whole];
        }
        let mut part_of_spot = vec![0; layout.graph.node_count()];
        for (part, spots) in areas.iter().enumerate() {
            spots.iter().for_each(|spot| part_of_spot[spot.index()] = part);
        }
        let shape_of = |part| Arc::new(Shape::new(layout, |spot| part_of_spot[spot.index()] == part));
        let parts: Vec<Arc<Shape>> = (0..areas.len()).map(shape_of).collect();
        Self {
            queues: layout.spots(Role::Queue).count(),
            entrances: layout.spots(Role::Entrance).collect(),
            capacity: parts.iter().map(|part| part.capacity()).sum(),
            has_merges: parts.iter().any(|part| part.merges != 0),
            part_of_spot,
            parts,
        }
    }

    pub(super) fn part_of(&self, spot: NodeIndex) -> usize {
        self.part_of_spot[spot.index()]
    }

    /// Of a flight that the search takes from `queue`, and that is at `start` on the ground.
    pub fn class(&self, queue: usize, start: NodeIndex, admits: impl Fn(NodeIndex) -> bool) -> Class {
        let part = self.part_of(start);
        Class { part, ..self.parts[part].class(queue, admits) }
    }

    /// The first of these entrances.
    pub fn entrance(&self, exits: u64) -> NodeIndex {
        self.entrances[bits(exits).next().unwrap_or(0)]
    }

    /// Whether a few flights can stand in so many ways that it pays to start with narrow states.
    #[inline]
    pub fn is_large(&self, tuning: &Tuning) -> bool {
        let most =
            |part: &Shape| if part.has_inner_moves { tuning.large_layout_with_moves } else { tuning.large_layout };
        self.parts.iter().any(|part| part.capacity() > most(part))
    }

    /// The most flights that one can overtake, if there is a single queue and the area starts empty.
    ///
    /// Each space on its way must be free of them at some time. A free space only ever moves back towards the queue, so
    /// none serves twice.
    pub fn most_overtaken(&self) -> Option<usize> {
        let ([area], 1) = (&self.parts[..], self.queues) else { return None };
        // By stand: the fewest spaces on a way from there to the runway.
        let mut needed = vec![usize::MAX; area.stands.len()];
        for (index, stand) in area.stands.iter().enumerate().rev() {
            let beyond = if stand.exits != 0 { Some(0) } else { bits(stand.next).map(|next| needed[next]).min() };
            let own = if index < area.queues { 0 } else { stand.spaces.len() };
            needed[index] = beyond.map_or(usize::MAX, |beyond| beyond.saturating_add(own));
        }
        self.capacity.checked_sub(needed[0])
    }

    /// Whether no entrance can be reached straight from the first queue.
    pub fn needs_a_space_to_pass(&self) -> bool {
        self.parts[0].stands[0].exits == 0
    }
}
