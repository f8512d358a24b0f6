//! Puts a place without a `line` on the map, between its neighbours, and works out its `travel`.

use petgraph::Direction::Incoming;
use petgraph::graph::{DiGraph, NodeIndex};

use super::map::{Coordinates, Map};
use super::spot::{self, Role, Spot};

const METRES_PER_DEGREE: f64 = 111_195.0;
const METRES_PER_MILE: f64 = 1852.0;
/// A new position bends out so far, so that it shows beside a taxiway between the same ends.
const BULGE: f64 = 45.0;

pub(super) fn fill_in(graph: &mut DiGraph<Spot, ()>, map: Option<&Map>, knots: f64) {
    let has_travel = graph.node_weights().any(|spot| spot.travel.is_some());
    for spot in petgraph::algo::toposort(&*graph, None).unwrap_or_default() {
        let Some(line) = graph[spot].line.is_empty().then(|| line_of(graph, spot, map)).flatten() else { continue };
        let metres: f64 = line.windows(2).map(|ends| length(offset(ends[0], ends[1]))).sum();
        let seconds = (metres * 3600.0 / (knots * METRES_PER_MILE)).ceil().min(u16::MAX.into()) as u32;
        graph[spot].travel = graph[spot].travel.or(has_travel.then_some(seconds));
        graph[spot].line = line.into();
    }
}

/// From the head of the furthest place before it, so that its travel does for all.
fn line_of(graph: &DiGraph<Spot, ()>, spot: NodeIndex, map: Option<&Map>) -> Option<Vec<Coordinates>> {
    let end = end_of(graph, spot, map)?;
    let heads = graph.neighbors_directed(spot, Incoming).filter_map(|before| graph[before].line.last().copied());
    let start = heads.max_by(|a, b| length(offset(*a, end)).total_cmp(&length(offset(*b, end))))?;
    let [north, east] = offset(start, end);
    let (length, is_position) = (length([north, east]), graph[spot].role == Role::Position);
    let [left_north, left_east] = if length > 1.0 { [east / length, -north / length] } else { [1.0, 0.0] };
    let bend = moved(start, [north / 2.0 + BULGE * left_north, east / 2.0 + BULGE * left_east]).filter(|_| is_position);
    Some([start].into_iter().chain(bend).chain([end]).collect())
}

/// The tail of the next place; for an entrance, its `offset` along the runway.
fn end_of(graph: &DiGraph<Spot, ()>, spot: NodeIndex, map: Option<&Map>) -> Option<Coordinates> {
    if graph[spot].role != Role::Entrance {
        let tail = |next: NodeIndex| graph[next].line.first().copied().or_else(|| end_of(graph, next, map));
        return graph.neighbors(spot).min_by_key(|&next| graph[next].line.is_empty()).and_then(tail);
    }
    let name = graph.node_weights().filter(|it| it.role == Role::Runway).nth(graph[spot].runway).map(Spot::name);
    let strip = map?
        .runways
        .iter()
        .find(|it| name.is_none_or(|name| spot::plain_runway(name) == spot::plain_runway(&it.name)))?;
    let along = offset(strip.from, strip.to);
    moved(strip.from, along.map(|metres| metres * f64::from(graph[spot].offset) / length(along).max(1.0)))
}

/// In metres north and east. An airport is small enough to be flat.
fn offset(from: Coordinates, to: Coordinates) -> [f64; 2] {
    let east = (to.longitude() - from.longitude() + 180.0).rem_euclid(360.0) - 180.0;
    [to.latitude() - from.latitude(), east * from.latitude().to_radians().cos()].map(|it| it * METRES_PER_DEGREE)
}

fn moved(from: Coordinates, [north, east]: [f64; 2]) -> Option<Coordinates> {
    let longitude = from.longitude() + east / METRES_PER_DEGREE / from.latitude().to_radians().cos();
    Coordinates::new(from.latitude() + north / METRES_PER_DEGREE, longitude).ok()
}

fn length([north, east]: [f64; 2]) -> f64 {
    north.hypot(east)
}
