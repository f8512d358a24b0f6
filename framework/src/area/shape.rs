//! A layout's graph as bit masks.

use std::ops::Range;

use petgraph::algo::toposort;
use petgraph::graph::NodeIndex;

use super::bits;
use super::placement::Profile;
use crate::{Layout, Role};

/// A position, or the head of a queue. Masks are over stands, except `exits`, which is over entrances.
pub(crate) struct Stand {
    pub spot: NodeIndex,
    /// Its bytes in a placement, head first.
    pub slots: Range<usize>,
    pub next: u64,
    pub previous: u64,
    pub exits: u64,
    /// Itself, and every stand that can be reached from it.
    pub beyond: u64,
}

pub(crate) struct Shape {
    /// Queues first; every edge leads to a later stand.
    pub stands: Vec<Stand>,
    pub queues: usize,
    pub entrances: Vec<NodeIndex>,
    /// Groups of positions that differ in name alone.
    pub twins: Vec<Vec<usize>>,
    pub stand_of_slot: Vec<u8>,
    /// A flight can move from one position to another.
    pub has_inner_moves: bool,
    /// The positions where ways meet, and the order of entry can matter later.
    pub contests: u64,
    /// By slot, then by the token in it.
    pub(super) profiles: Vec<Vec<Profile>>,
}

/// All that the layout can tell about a flight.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Class {
    pub queue: usize,
    /// The stands that admit it and from which it can still reach the runway.
    pub stands: u64,
    /// The entrances that admit it.
    pub exits: u64,
}

impl Shape {
    pub fn new(layout: &Layout) -> Self {
        let graph = layout.graph();
        let mut order: Vec<NodeIndex> = layout.spots(Role::Queue).collect();
        let queues = order.len();
        let sorted = toposort(graph, None).expect("a layout has no cycles");
        order.extend(sorted.into_iter().filter(|&spot| graph[spot].role == Role::Position));
        let entrances: Vec<NodeIndex> = layout.spots(Role::Entrance).collect();

        let mut used = 0;
        let stands = order.iter().map(|&spot| {
            let start = used;
            used += graph[spot].capacity.max(1) as usize;
            Stand {
                spot,
                slots: start..used,
                next: mask(&order, |other| graph.contains_edge(spot, other)),
                previous: mask(&order, |other| graph.contains_edge(other, spot)),
                exits: mask(&entrances, |other| graph.contains_edge(spot, other)),
                beyond: 0,
            }
        });
        let mut stands: Vec<Stand> = stands.collect();
        for stand in (0..stands.len()).rev() {
            stands[stand].beyond = bits(stands[stand].next).fold(1 << stand, |mask, next| mask | stands[next].beyond);
        }
        let stand_of_slot =
            stands.iter().zip(0..).flat_map(|(stand, index)| stand.slots.clone().map(move |_| index)).collect();
        let has_inner_moves = stands[queues..].iter().any(|stand| stand.next != 0);

        let alike = |a: &Stand, b: &Stand| {
            (a.next, a.previous, a.exits, a.slots.len()) == (b.next, b.previous, b.exits, b.slots.len())
                && graph[a.spot].excludes().eq(graph[b.spot].excludes())
        };
        let mut twins: Vec<Vec<usize>> = Vec::new();
        for stand in queues..stands.len() {
            match twins.iter_mut().find(|group| alike(&stands[group[0]], &stands[stand])) {
                Some(group) => group.push(stand),
                None => twins.push(vec![stand]),
            }
        }
        twins.retain(|group| group.len() > 1);
        let is_contest = |stand: &Stand| stand.previous.count_ones() > 1 && (stand.next != 0 || stand.slots.len() > 1);
        let contests =
            stands.iter().enumerate().fold(0, |mask, (index, stand)| mask | u64::from(is_contest(stand)) << index);
        let profiles = Vec::new();
        let shape = Self { contests, stands, queues, entrances, twins, stand_of_slot, has_inner_moves, profiles };
        let of_slot = |slot| {
            let of_tokens = (1..=used as u32).map(|token| Profile::of_one(&shape, slot, token));
            [Profile::default()].into_iter().chain(of_tokens).collect()
        };
        Self { profiles: (0..used).map(of_slot).collect(), ..shape }
    }

    pub fn class(&self, queue: usize, admits: impl Fn(NodeIndex) -> bool) -> Class {
        let exits = mask(&self.entrances, &admits);
        let admitted = (0..self.stands.len()).filter(|&stand| admits(self.stands[stand].spot));
        Class { queue, stands: self.leading_to(exits, admitted.fold(0, |mask, stand| mask | 1 << stand)), exits }
    }

    /// The stands among `within` from which one of `exits` can be reached without leaving them.
    pub fn leading_to(&self, exits: u64, within: u64) -> u64 {
        let stands = self.stands.iter().enumerate().rev().filter(|(index, _)| within >> index & 1 == 1);
        stands.fold(0, |found, (index, stand)| {
            found | u64::from(stand.exits & exits != 0 || stand.next & found != 0) << index
        })
    }

    /// The stands with an edge to one of `exits`.
    pub fn beside(&self, exits: u64) -> u64 {
        self.stands
            .iter()
            .enumerate()
            .fold(0, |mask, (index, stand)| mask | u64::from(stand.exits & exits != 0) << index)
    }

    /// The first of these entrances.
    pub fn entrance(&self, exits: u64) -> NodeIndex {
        self.entrances[bits(exits).next().unwrap_or(0)]
    }

    /// Whether a few flights can be placed in so many ways that it pays to start with narrow states.
    #[inline]
    pub fn is_large(&self) -> bool {
        self.places() > 10
    }

    /// How many flights its positions hold.
    pub fn places(&self) -> usize {
        self.stand_of_slot.len() - self.queues
    }
}

fn mask(spots: &[NodeIndex], test: impl Fn(NodeIndex) -> bool) -> u64 {
    spots.iter().enumerate().fold(0, |mask, (index, &spot)| mask | u64::from(test(spot)) << index)
}
