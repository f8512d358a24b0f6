//! The taxiways that have been given a direction.

use std::collections::BTreeSet;

use petgraph::graph::DiGraph;

use super::turns::SHARPEST_TURN;
use crate::import::airport::ground::{Network, Node, Piece};

/// They have no cycle.
#[derive(Clone, Default)]
pub struct Routes {
    pieces: BTreeSet<Piece>,
    turns: BTreeSet<[Piece; 2]>,
    /// The last piece of each route.
    ends: BTreeSet<Piece>,
}

impl Routes {
    /// `None` if the route would close a cycle.
    pub fn with(&self, network: &Network, route: &[Piece]) -> Option<Self> {
        let mut grown = self.clone();
        grown.pieces.extend(route);
        grown.turns.extend(route.windows(2).map(|pair| [pair[0], pair[1]]));
        grown.ends.extend(route.last());
        let graph =
            DiGraph::<(), ()>::from_edges(grown.pieces().map(|piece| <(Node, Node)>::from(network.ends(piece))));
        petgraph::algo::toposort(&graph, None).is_ok().then_some(grown)
    }

    pub fn has(&self, piece: Piece) -> bool {
        self.pieces.contains(&piece)
    }

    pub fn ends_with(&self, piece: Piece) -> bool {
        self.ends.contains(&piece)
    }

    pub fn pieces(&self) -> impl Iterator<Item = Piece> {
        self.pieces.iter().copied()
    }

    /// Where an aircraft can go on from a piece: along a route, or onto another that it meets.
    pub fn after(&self, network: &Network, piece: Piece) -> Vec<Piece> {
        let can_turn = |next: Piece| self.turns.contains(&[piece, next]) || network.turn(piece, next) <= SHARPEST_TURN;
        network.leaving(network.ends(piece)[1]).filter(|&next| self.has(next) && can_turn(next)).collect()
    }
}
