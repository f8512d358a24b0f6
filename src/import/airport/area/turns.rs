//! Ways through the network for something that cannot turn on the spot: a graph of pieces, joined by turns.

use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{EdgeRef, Reversed};

use crate::import::airport::airfield::Surface;
use crate::import::airport::ground::{Ground, Network, Piece};

/// A sharper turn counts as a detour of so many metres, as does leaving the runway's zone again.
pub const SHARPEST_TURN: f64 = 115.0;
const SHARP_TURN: f64 = 400.0;
const CROSSING: f64 = 1500.0;

pub struct Turns<'a> {
    network: &'a Network,
    /// A node for each piece, by the same number. An edge has the metres that its turn counts for.
    graph: DiGraph<(), f64>,
}

/// For each piece, the cheapest way on to a goal.
pub struct Field {
    costs: Vec<f64>,
    next: Vec<Option<Piece>>,
}

impl<'a> Turns<'a> {
    pub fn of(ground: &'a Ground) -> Self {
        let network = &ground.network;
        let mut graph = network.graph.edge_indices().fold(DiGraph::new(), |mut graph, _| {
            graph.add_node(());
            graph
        });
        for from in network.graph.edge_indices().filter(|&piece| network.is_allowed(piece)) {
            let onward = network.leaving(network.ends(from)[1]);
            for to in onward.filter(|&to| to != Network::reverse(from) && network.is_allowed(to)) {
                let sharp = if network.turn(from, to) > SHARPEST_TURN { SHARP_TURN } else { 0.0 };
                let crossing = if ground.is_protected(from) && !ground.is_protected(to) { CROSSING } else { 0.0 };
                graph.add_edge(node(from), node(to), sharp + crossing);
            }
        }
        Self { network, graph }
    }

    /// The metres that a piece counts for. Traffic keeps to wide taxiways, and off runways and aprons.
    pub fn effort(&self, piece: Piece) -> f64 {
        let network = self.network;
        let factor = match network.way(piece).surface {
            _ if network.is_on_runway(network.ends(piece)[1]) => 20.0,
            _ if network.runway_along(piece).is_some() => 20.0,
            Surface::Runway => 6.0,
            Surface::Lane => 2.0,
            Surface::Taxiway if network.is_narrow(piece) => 1.3,
            Surface::Taxiway => 1.0,
        };
        factor * network.length(piece)
    }

    /// Each goal has a cost of its own.
    pub fn field(&mut self, goals: &[(Piece, f64)], cost: impl Fn(&Self, Piece) -> f64) -> Field {
        let (pieces, sink) = (self.graph.node_count(), self.graph.add_node(()));
        goals.iter().for_each(|&(goal, cost)| _ = self.graph.add_edge(node(goal), sink, cost));
        let step = |to: NodeIndex, turn: f64| turn + if to == sink { 0.0 } else { cost(self, piece(to)) };
        let found =
            petgraph::algo::dijkstra(Reversed(&self.graph), sink, None, |edge| step(edge.source(), *edge.weight()));
        let mut costs = vec![f64::INFINITY; pieces + 1];
        found.into_iter().for_each(|(node, cost)| costs[node.index()] = cost);
        let next = (0..pieces).map(|from| {
            let onward = self.graph.edges(NodeIndex::new(from));
            let totals =
                onward.map(|edge| (step(edge.target(), *edge.weight()) + costs[edge.target().index()], edge.target()));
            let (total, to) = totals.min_by(|a, b| a.0.total_cmp(&b.0))?;
            (total.is_finite() && to != sink).then(|| piece(to))
        });
        let next = next.collect();
        self.graph.remove_node(sink);
        Field { costs, next }
    }

    /// The cheapest route that starts with `start` and ends in a goal. A piece without a cost is closed.
    pub fn route(&self, start: Piece, goals: &[Piece], cost: impl Fn(Piece) -> Option<f64>) -> Option<Vec<Piece>> {
        let open = petgraph::visit::NodeFiltered::from_fn(&self.graph, |it| cost(piece(it)).is_some());
        let step =
            |edge: petgraph::graph::EdgeReference<'_, f64>| edge.weight() + cost(piece(edge.target())).unwrap_or(0.0);
        let (_, nodes) = petgraph::algo::astar(&open, node(start), |it| goals.contains(&piece(it)), step, |_| 0.0)?;
        Some(nodes.into_iter().map(piece).collect())
    }

    /// A route's metres, with those that its turns count for.
    pub fn length(&self, route: &[Piece]) -> f64 {
        let turn = |pair: &[Piece]| self.graph.find_edge(node(pair[0]), node(pair[1])).map_or(0.0, |it| self.graph[it]);
        route.iter().map(|&piece| self.network.length(piece)).sum::<f64>() + route.windows(2).map(turn).sum::<f64>()
    }
}

impl Field {
    pub fn cost(&self, piece: Piece) -> f64 {
        self.costs[piece.index()]
    }

    pub fn route(&self, start: Piece) -> impl Iterator<Item = Piece> {
        std::iter::successors(Some(start), |piece| self.next[piece.index()])
    }
}

fn node(piece: Piece) -> NodeIndex {
    NodeIndex::new(piece.index())
}

fn piece(node: NodeIndex) -> Piece {
    Piece::new(node.index())
}
