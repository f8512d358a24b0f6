//! The holding points, and the zones between them and the runway.

use kurbo::Point;

use super::network::{Network, Node, Piece};

/// A mark may lie so far off the taxiway's centre line.
const FURTHEST_OFF_NETWORK: f64 = 20.0;
const FURTHEST_HOLD: f64 = 350.0;

pub struct Zones {
    /// By node.
    pub is_protected: Vec<bool>,
    /// The gates whose holding point is inferred.
    pub unmarked: Vec<Node>,
}

impl Zones {
    /// `gates` are the last nodes before the runway.
    pub fn of(network: &Network, gates: &[Node], marks: &[Point]) -> Self {
        let is_clear = |node: &Node| network.clearance(*node) > network.runway.width / 2.0 + 8.0;
        let near = marks.iter().filter(|&&mark| network.runway.distance(mark) < FURTHEST_HOLD);
        let marks: Vec<Node> =
            near.filter_map(|&it| network.nearest(it, FURTHEST_OFF_NETWORK, |_| true)).filter(is_clear).collect();
        let is_protected = network.graph.node_indices().map(|node| network.is_on_runway(node)).collect();
        let mut zones = Self { is_protected, unmarked: Vec::new() };
        for &gate in gates {
            let flood = Flood { network, gate, marks: &marks };
            let marked = flood.marked_clearance();
            zones.unmarked.extend(marked.is_none().then_some(gate));
            let clearance = marked.unwrap_or_else(|| flood.inferred_clearance());
            zones.is_protected[gate.index()] = true;
            for (node, _) in flood.within(clearance).into_iter().filter(|(node, _)| !marks.contains(node)) {
                zones.is_protected[node.index()] = true;
            }
        }
        zones
    }
}

/// The taxiways outwards from one gate.
struct Flood<'a> {
    network: &'a Network,
    gate: Node,
    marks: &'a [Node],
}

impl Flood<'_> {
    /// Up to the first marks, and no further than `clearance` from the centre line.
    fn within(&self, clearance: f64) -> Vec<(Node, f64)> {
        let fits = |piece: Piece| {
            let [tail, head] = self.network.ends(piece);
            !self.marks.contains(&tail) && !self.network.is_on_runway(head) && self.network.clearance(head) <= clearance
        };
        self.network.around(self.gate, FURTHEST_HOLD, fits)
    }

    /// A mark that is reached from behind, over a taxiway further out, is another entrance's.
    fn marked_clearance(&self) -> Option<f64> {
        let reached = self.within(FURTHEST_HOLD).into_iter().filter(|(node, _)| self.marks.contains(node));
        let own = reached.filter_map(|(mark, distance)| {
            let clearance = self.network.clearance(mark) + 1.0;
            let is_ahead = self.within(clearance).iter().any(|(node, _)| *node == mark);
            (is_ahead && distance < 3.0 * clearance).then_some(clearance)
        });
        own.reduce(f64::max)
    }

    /// The usual one, unless a parallel taxiway lies within that.
    fn inferred_clearance(&self) -> f64 {
        let usual = self.network.runway.usual_hold();
        match self.within(usual).last() {
            Some(&(furthest, distance)) if distance > 3.0 * usual => 0.7 * self.network.clearance(furthest),
            _ => usual,
        }
    }
}
