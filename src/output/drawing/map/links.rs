//! The way along a map's taxiways from one line to the next.

use std::collections::HashMap;

use kurbo::Point;
use petgraph::graph::{NodeIndex, UnGraph};

use crate::geo::line;

/// In metres: a line's end is on a taxiway, and a way along the taxiways is no detour.
const NEAR: f64 = 10.0;
const LONGEST_DETOUR: f64 = 400.0;

pub struct Taxiways {
    graph: UnGraph<Point, f64>,
    step: f64,
    scale: f64,
}

impl Taxiways {
    /// Lines join where they share a point.
    pub fn of(lines: &[Vec<Point>], step: f64, scale: f64) -> Self {
        let (mut graph, mut nodes) = (UnGraph::default(), HashMap::new());
        for own in lines {
            let points = line::in_steps(own, step);
            let mut node = |point: Point| {
                *nodes.entry([point.x, point.y].map(f64::to_bits)).or_insert_with(|| graph.add_node(point))
            };
            let chain: Vec<NodeIndex> = points.into_iter().map(&mut node).collect();
            for pair in chain.windows(2) {
                graph.add_edge(pair[0], pair[1], graph[pair[0]].distance(graph[pair[1]]));
            }
        }
        Self { graph, step, scale }
    }

    /// Straight, if the taxiways have no such way.
    pub fn between(&self, from: Point, to: Point) -> Vec<Point> {
        let along = self.nearest(from).zip(self.nearest(to)).and_then(|(start, end)| {
            petgraph::algo::astar(&self.graph, start, |node| node == end, |edge| *edge.weight(), |_| 0.0)
        });
        let along = along.filter(|(length, _)| {
            from.distance(to) > self.step && *length < from.distance(to) + LONGEST_DETOUR * self.scale
        });
        let inner = along.into_iter().flat_map(|(_, nodes)| nodes).map(|node| self.graph[node]);
        line::in_steps(&[from].into_iter().chain(inner).chain([to]).collect::<Vec<_>>(), self.step)
    }

    fn nearest(&self, point: Point) -> Option<NodeIndex> {
        let distance = |node: &NodeIndex| self.graph[*node].distance(point);
        let nearest = self.graph.node_indices().min_by(|a, b| distance(a).total_cmp(&distance(b)));
        nearest.filter(|node| distance(node) < NEAR * self.scale + self.step)
    }
}
