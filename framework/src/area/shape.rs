//! An area's graph as bit masks.

use std::ops::Range;

use petgraph::algo::toposort;
use petgraph::graph::NodeIndex;

use super::bits::{self, bits};
use crate::model::{Layout, Role};

/// A position, or the head of a queue. Masks are over stands, except `exits`, which is over entrances.
pub(crate) struct Stand {
    pub spot: NodeIndex,
    /// Its bytes in a placement, head first.
    pub spaces: Range<usize>,
    pub next: u64,
    pub previous: u64,
    pub exits: u64,
    /// Itself, and every stand that can be reached from it.
    pub beyond: u64,
    /// Masks over the first 64 edges between stands.
    pub edges_out: u64,
    pub edges_in: u64,
}

/// All that the layout can tell about a flight.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Class {
    pub queue: usize,
    /// The area that it is in.
    pub part: usize,
    /// The stands that admit it and from which it can still reach the runway.
    pub stands: u64,
    /// The entrances that admit it.
    pub exits: u64,
}

/// Where the flights of a placement are, and where they could go. It tells most placements apart at a glance.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Profile {
    /// For as many tokens as fit, a bit for the position that each is in.
    at: u64,
    /// Likewise, a bit for each position that it could still get to.
    beyond: u64,
}

impl Profile {
    #[inline]
    pub fn with(self, other: Self) -> Self {
        Self { at: self.at | other.at, beyond: self.beyond | other.beyond }
    }

    pub fn may_lead_to(&self, goal: &Self) -> bool {
        goal.at & !self.beyond == 0
    }
}

pub(crate) struct Shape {
    /// Queues first; every edge leads to a later stand.
    pub stands: Vec<Stand>,
    pub queues: usize,
    pub entrances: Vec<NodeIndex>,
    /// Groups of positions that differ in name alone.
    pub twins: Vec<Vec<usize>>,
    pub stand_of_space: Vec<u8>,
    /// A flight can move from one position to another.
    pub has_inner_moves: bool,
    /// The positions where ways meet, and the order of entry can matter later.
    pub merges: u64,
    /// By space: the stand that a flight in it shows to be occupied, and the one that it shows to be full, as masks.
    pub(super) marks: Vec<(u64, u64)>,
    /// By space, then by the token in it: what that adds to a placement's profile.
    profiles: Vec<[Profile; 64]>,
    /// By space: what a flight in it adds to a placement's commitment.
    commitments: Vec<u32>,
}

impl Shape {
    /// How many flights its stands hold together.
    #[inline]
    pub fn spaces(&self) -> usize {
        self.stand_of_space.len()
    }

    /// Of the placement with these tokens in its spaces.
    #[inline]
    pub(super) fn profile(&self, spaces: &[u8]) -> Profile {
        let of_spaces = spaces.iter().zip(&self.profiles).map(|(&token, of_space)| of_space[usize::from(token % 64)]);
        of_spaces.fold(Profile::default(), Profile::with)
    }

    /// Grows with every move; among equals, with the flights that stand behind another.
    #[inline]
    pub(super) fn commitment(&self, spaces: &[u8]) -> u32 {
        spaces.iter().zip(&self.commitments).map(|(&token, &own)| if token == 0 { 0 } else { own }).sum()
    }

    /// Of the queues and positions that belong to it. It has all the layout's entrances.
    pub fn new(layout: &Layout, belongs: impl Fn(NodeIndex) -> bool) -> Self {
        let entrances: Vec<NodeIndex> = layout.spots(Role::Entrance).collect();
        let queues = layout.spots(Role::Queue).filter(|&queue| belongs(queue)).count();
        let stands = stands_of(layout, belongs, &entrances);
        let stand_of_space = stands.iter().zip(0..).flat_map(|(stand, index)| stand.spaces.clone().map(move |_| index));
        let is_merge = |stand: &Stand| stand.previous.count_ones() > 1 && (stand.next != 0 || stand.spaces.len() > 1);
        let mut shape = Self {
            twins: twins_among(&stands, queues, layout),
            stand_of_space: stand_of_space.collect(),
            has_inner_moves: stands[queues..].iter().any(|stand| stand.next != 0),
            merges: bits::mask_of(&stands, is_merge),
            marks: Vec::new(),
            profiles: Vec::new(),
            commitments: Vec::new(),
            stands,
            queues,
            entrances,
        };
        shape.marks = (0..shape.spaces()).map(|space| shape.marks_of(space)).collect();
        shape.commitments = (0..shape.spaces()).map(|space| shape.commitment_of(space)).collect();
        if shape.has_inner_moves {
            shape.profiles = (0..shape.spaces()).map(|space| shape.profiles_of(space)).collect();
        }
        shape
    }

    fn marks_of(&self, space: usize) -> (u64, u64) {
        let index = usize::from(self.stand_of_space[space]);
        (1 << index, u64::from(space + 1 == self.stands[index].spaces.end) << index)
    }

    fn commitment_of(&self, space: usize) -> u32 {
        let index = usize::from(self.stand_of_space[space]);
        let progress = if self.has_inner_moves { index as u32 } else { 0 };
        progress << 8 | u32::from(space != self.stands[index].spaces.start)
    }

    fn profiles_of(&self, space: usize) -> [Profile; 64] {
        let index = usize::from(self.stand_of_space[space]);
        let (beyond, positions) = (self.stands[index].beyond, self.stands.len() - self.queues);
        std::array::from_fn(|token| {
            let Some(rank) = token.checked_sub(1) else { return Profile::default() };
            let field = |stands: u64| (stands >> self.queues).unbounded_shl((rank * positions) as u32);
            Profile { at: field(1 << index), beyond: field(beyond) }
        })
    }

    pub fn class(&self, queue: usize, admits: impl Fn(NodeIndex) -> bool) -> Class {
        let exits = bits::mask_of(&self.entrances, |&entrance| admits(entrance));
        Class {
            queue,
            part: 0,
            stands: self.leading_to(exits, bits::mask_of(&self.stands, |stand| admits(stand.spot))),
            exits,
        }
    }

    /// The stands among `within` from which one of `exits` can be reached without leaving them.
    pub fn leading_to(&self, exits: u64, within: u64) -> u64 {
        let mut found = 0;
        for (index, stand) in self.stands.iter().enumerate().rev() {
            let leads_there = stand.exits & exits != 0 || stand.next & found != 0;
            found |= u64::from(leads_there && bits::has(within, index)) << index;
        }
        found
    }

    /// The stands with an edge to one of `exits`.
    pub fn beside(&self, exits: u64) -> u64 {
        bits::mask_of(&self.stands, |stand| stand.exits & exits != 0)
    }

    /// The first of these entrances.
    pub fn entrance(&self, exits: u64) -> NodeIndex {
        self.entrances[bits(exits).next().unwrap_or(0)]
    }

    /// How many flights its positions hold.
    pub fn capacity(&self) -> usize {
        self.stand_of_space.len() - self.queues
    }
}

fn stands_of(layout: &Layout, belongs: impl Fn(NodeIndex) -> bool, entrances: &[NodeIndex]) -> Vec<Stand> {
    let graph = layout.graph();
    let sorted = toposort(graph, None).expect("a layout has no cycles");
    let positions = sorted.into_iter().filter(|&spot| graph[spot].role == Role::Position);
    let spots: Vec<NodeIndex> = layout.spots(Role::Queue).chain(positions).filter(|&spot| belongs(spot)).collect();
    let mut stands: Vec<Stand> = Vec::with_capacity(spots.len());
    for &spot in &spots {
        let start = stands.last().map_or(0, |before| before.spaces.end);
        stands.push(Stand {
            spot,
            spaces: start..start + graph[spot].capacity.max(1) as usize,
            next: bits::mask_of(&spots, |&other| graph.contains_edge(spot, other)),
            previous: bits::mask_of(&spots, |&other| graph.contains_edge(other, spot)),
            exits: bits::mask_of(entrances, |&entrance| graph.contains_edge(spot, entrance)),
            beyond: 0,
            edges_out: 0,
            edges_in: 0,
        });
    }
    for index in (0..stands.len()).rev() {
        stands[index].beyond = bits(stands[index].next).fold(1 << index, |mask, next| mask | stands[next].beyond);
    }
    let mut edge = 1u64;
    for from in 0..stands.len() {
        for to in bits(stands[from].next) {
            stands[from].edges_out |= edge;
            stands[to].edges_in |= edge;
            edge <<= 1;
        }
    }
    stands
}

fn twins_among(stands: &[Stand], queues: usize, layout: &Layout) -> Vec<Vec<usize>> {
    let are_alike = |a: &Stand, b: &Stand| {
        let has_same_edges = a.next == b.next && a.previous == b.previous && a.exits == b.exits;
        has_same_edges
            && a.spaces.len() == b.spaces.len()
            && layout.graph[a.spot].has_the_limits_of(&layout.graph[b.spot])
    };
    let mut twins: Vec<Vec<usize>> = Vec::new();
    for stand in queues..stands.len() {
        match twins.iter_mut().find(|group| are_alike(&stands[group[0]], &stands[stand])) {
            Some(group) => group.push(stand),
            None => twins.push(vec![stand]),
        }
    }
    twins.retain(|group| group.len() > 1);
    twins
}
