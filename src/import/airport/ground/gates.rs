//! Where taxiways meet the runway. A gate is the last node before it; an entrance has one gate, or one for each fillet.

use kurbo::Point;

use super::holds::Zones;
use super::network::{Network, Node, Piece};
use crate::import::airport::airfield::Surface;

/// A taxiway that is drawn only up to the pavement ends so near to the runway's edge.
const WIDEST_GAP: f64 = 15.0;
/// A rapid exit leaves at 30° to 45°, so from the wrong side it is entered at 135° or more.
const SHARPEST_ENTRY: f64 = 125.0;
/// So near to the start, a taxiway that bends back is the way to the full length.
const NEAR_START: f64 = 150.0;
const WIDEST_ENTRANCE: f64 = 160.0;

pub struct Entrance {
    /// The pieces that lead to its gates.
    pub pieces: Vec<Piece>,
    /// Where it meets the centre line.
    pub line_up: Point,
    pub points_back: bool,
    /// It is entered from another runway, or from an overrun.
    pub is_from_runway: bool,
    pub is_marked: bool,
}

impl Entrance {
    pub fn offset(&self) -> f64 {
        self.line_up.x.max(0.0)
    }
}

pub fn find(network: &Network) -> Vec<Node> {
    let is_gate = |&node: &Node| {
        let mut next = network.graph.neighbors(node);
        let stops_short = next.clone().count() == 1
            && network.clearance(node) < network.runway.width / 2.0 + WIDEST_GAP
            && next.clone().all(|before| network.clearance(before) > network.clearance(node));
        stops_short || next.any(|next| network.is_on_runway(next))
    };
    network.graph.node_indices().filter(|&node| !network.is_on_runway(node)).filter(is_gate).collect()
}

/// By offset. A gate that only leads off the runway is left out.
pub fn group(network: &Network, gates: Vec<Node>, zones: &Zones) -> Vec<Entrance> {
    let mut singles: Vec<(Node, Entrance)> =
        gates.into_iter().map(|gate| (gate, at_gate(network, gate, zones))).collect();
    singles.retain(|(_, entrance)| !entrance.pieces.is_empty());
    let turns_back = |(gate, it): &(Node, Entrance)| it.points_back || it.line_up.x < network.graph[*gate].x - 10.0;
    singles.sort_by(|a, b| turns_back(a).cmp(&turns_back(b)).then(a.1.offset().total_cmp(&b.1.offset())));
    let mut entrances: Vec<(Vec<Node>, Entrance)> = Vec::new();
    for (gate, single) in singles {
        let is_same = |(near, other): &&mut (Vec<Node>, Entrance)| {
            near.contains(&gate) && (other.offset() - single.offset()).abs() < WIDEST_ENTRANCE
        };
        if let Some((_, entrance)) = entrances.iter_mut().find(is_same) {
            entrance.pieces.extend(single.pieces.iter().filter(|_| !single.points_back));
            continue;
        }
        let is_inside = |node: Node| zones.is_protected[node.index()] && !network.is_on_runway(node);
        let near = network.around(gate, 1.5 * WIDEST_ENTRANCE, |piece| network.ends(piece).into_iter().any(is_inside));
        entrances.push((near.into_iter().map(|(node, _)| node).collect(), single));
    }
    let mut entrances: Vec<Entrance> = entrances.into_iter().map(|(_, entrance)| entrance).collect();
    entrances.sort_by(|a, b| a.offset().total_cmp(&b.offset()));
    entrances
}

fn at_gate(network: &Network, gate: Node, zones: &Zones) -> Entrance {
    let is_off_runway = |piece: &Piece| !network.ends(*piece).into_iter().any(|node| network.is_on_runway(node));
    let outwards = network.around(gate, 100.0, |piece| is_off_runway(&piece)).into_iter().map(|(node, _)| node);
    let outermost = outwards.max_by(|a, b| network.clearance(*a).total_cmp(&network.clearance(*b))).unwrap_or(gate);
    let heading = (network.graph[gate] - network.graph[outermost]).angle().abs().to_degrees();
    let line_up = line_up(network, gate);
    Entrance {
        pieces: network.arriving(gate).filter(is_off_runway).filter(|&piece| network.is_allowed(piece)).collect(),
        line_up,
        points_back: heading > SHARPEST_ENTRY && line_up.x > NEAR_START,
        is_from_runway: is_on_pavement(network, gate) && is_on_pavement(network, outermost),
        is_marked: !zones.unmarked.contains(&gate),
    }
}

/// That of another runway, or of an overrun.
fn is_on_pavement(network: &Network, node: Node) -> bool {
    let is_beside_runway = (0.0..network.runway.length()).contains(&network.graph[node].x);
    let is_overrun =
        !is_beside_runway && network.leaving(node).all(|piece| network.way(piece).surface == Surface::Runway);
    is_overrun || network.other_runways.iter().any(|other| other.distance(network.graph[node]) < other.width)
}

/// Follows the taxiway on the runway until it is at the centre line, by a branch that does not turn back if there is one.
fn line_up(network: &Network, gate: Node) -> Point {
    let inside = network.around(gate, 250.0, |piece| network.is_on_runway(network.ends(piece)[1]));
    let closest = inside.iter().map(|(node, _)| network.clearance(*node)).fold(f64::MAX, f64::min);
    let central = inside
        .iter()
        .filter(|(node, _)| network.clearance(*node) <= closest + 2.0)
        .map(|(node, _)| network.graph[*node]);
    let forwards = central.clone().next().and_then(|first| {
        let is_forwards =
            |point: &Point| point.x >= network.graph[gate].x - 10.0 && point.distance(first) < WIDEST_ENTRANCE;
        central.clone().find(is_forwards).or(Some(first))
    });
    Point::new(forwards.unwrap_or(network.graph[gate]).x.max(0.0), 0.0)
}
