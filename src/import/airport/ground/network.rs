//! The taxiways as a graph of short pieces, so that every question of geometry is one about nodes.

use std::collections::HashMap;

use holdshort_framework::{Coordinates, WidthCode};
use kurbo::{Line, Point, Vec2};
use petgraph::graph::{DiGraph, EdgeIndex, NodeIndex};
use petgraph::visit::{EdgeFiltered, EdgeRef};

use crate::geo::{Plane, line};
use crate::import::airport::airfield::{Airfield, Runway, Surface, Way};

const STEP: f64 = 4.0;
/// A line that ends so near to another is meant to join it.
const WIDEST_GAP: f64 = 4.0;
const FURTHEST_FROM_RUNWAY: f64 = 10_000.0;

pub type Node = NodeIndex;
/// A few metres of a way, in one direction. Both directions exist, even on a one-way taxiway.
pub type Piece = EdgeIndex;

pub struct Strip {
    pub name: String,
    pub centre: Line,
    pub width: f64,
}

impl Strip {
    fn of(runway: &Runway, plane: &Plane) -> Self {
        let [from, to] = [0, 1].map(|end| plane.point(runway.ends[end].at));
        Self { name: runway.name().into(), centre: Line::new(from, to), width: runway.width }
    }

    pub fn length(&self) -> f64 {
        self.centre.p0.distance(self.centre.p1)
    }

    /// From its centre line.
    pub fn distance(&self, point: Point) -> f64 {
        line::distance_to(point, self.centre)
    }

    pub fn holds(&self, point: Point) -> bool {
        self.distance(point) <= self.width / 2.0
    }

    /// How far from the centre line aircraft hold where nothing is marked.
    pub fn usual_hold(&self) -> f64 {
        let by_length: f64 = match self.length() {
            1800.0.. => 90.0,
            1200.0.. => 75.0,
            800.0.. => 40.0,
            _ => 30.0,
        };
        by_length.max(self.width / 2.0 + 10.0)
    }
}

pub struct Step {
    way: usize,
    is_backwards: bool,
}

pub struct Network {
    pub graph: DiGraph<Point, Step>,
    ways: Vec<Way>,
    pub runway: Strip,
    pub other_runways: Vec<Strip>,
}

impl Network {
    pub fn of(airfield: &Airfield, runway: &Runway, plane: &Plane) -> Self {
        let is_other = |other: &&Runway| other.ends.iter().any(|end| runway.ends.iter().all(|own| own.at != end.at));
        let mut network = Self {
            graph: DiGraph::new(),
            ways: Vec::new(),
            runway: Strip::of(runway, plane),
            other_runways: airfield.runways.iter().filter(is_other).map(|it| Strip::of(it, plane)).collect(),
        };
        network.other_runways.sort_by(|a, b| a.name.cmp(&b.name));
        // The order and the direction in which a file lists things must not change the result.
        let key = |at: Coordinates| [at.latitude(), at.longitude()].map(|degrees| (degrees * 1e7).round() as i64);
        let mut segments: Vec<_> = airfield.segments.iter().map(|it| ([it.from, it.to], &it.way)).collect();
        segments.iter_mut().filter(|(_, way)| !way.is_one_way).for_each(|(ends, _)| ends.sort_by_key(|&end| key(end)));
        segments
            .sort_by_key(|(ends, way)| (ends.map(key), way.surface == Surface::Runway, way.name.is_empty(), &way.name));
        segments.dedup_by_key(|(ends, _)| ends.map(key));
        let mut nodes: HashMap<[i64; 2], Node> = HashMap::new();
        for (ends, way) in segments {
            let points = ends.map(|end| plane.point(end));
            if points.iter().all(|&point| network.runway.distance(point) < FURTHEST_FROM_RUNWAY) {
                let ends = [0, 1]
                    .map(|end| *nodes.entry(key(ends[end])).or_insert_with(|| network.graph.add_node(points[end])));
                network.add_segment(ends, way);
            }
        }
        network.close_gaps();
        network
    }

    fn add_segment(&mut self, [from, to]: [Node; 2], way: &Way) {
        let points = line::in_steps(&[self.graph[from], self.graph[to]], STEP);
        self.ways.push(way.clone());
        let mut tail = from;
        for (index, &point) in points.iter().enumerate().skip(1) {
            let head = if index + 1 == points.len() { to } else { self.graph.add_node(point) };
            // Nobody taxis along the runway itself.
            if way.surface != Surface::Runway || !self.is_on_runway(tail) || !self.is_on_runway(head) {
                self.add_pieces(tail, head, self.ways.len() - 1);
            }
            tail = head;
        }
    }

    fn add_pieces(&mut self, tail: Node, head: Node, way: usize) {
        self.graph.add_edge(tail, head, Step { way, is_backwards: false });
        self.graph.add_edge(head, tail, Step { way, is_backwards: true });
    }

    fn close_gaps(&mut self) {
        for end in self.dead_ends().filter(|&end| !self.is_on_runway(end)).collect::<Vec<_>>() {
            let Some(last) = self.leaving(end).next() else { continue };
            let own = self.around(end, 3.0 * WIDEST_GAP, |_| true);
            let other = self.nearest(self.graph[end], WIDEST_GAP, |node| own.iter().all(|(near, _)| *near != node));
            if let Some(other) = other {
                self.ways.push(Way { is_one_way: false, ..self.way(last).clone() });
                self.add_pieces(end, other, self.ways.len() - 1);
            }
        }
    }

    pub fn has_taxiways(&self) -> bool {
        self.ways.iter().any(|way| way.surface != Surface::Runway)
    }

    /// Every taxiway whose width is known is of code C or less.
    pub fn is_all_narrow(&self) -> bool {
        let mut known =
            self.ways.iter().filter(|way| way.surface != Surface::Runway).filter_map(|way| way.width).peekable();
        known.peek().is_some() && known.all(|width| width <= WidthCode::C)
    }

    pub fn dead_ends(&self) -> impl Iterator<Item = Node> {
        self.graph.node_indices().filter(|&node| self.leaving(node).count() == 1)
    }

    pub fn is_on_runway(&self, node: Node) -> bool {
        self.runway.holds(self.graph[node])
    }

    /// From the runway's centre line.
    pub fn clearance(&self, node: Node) -> f64 {
        self.runway.distance(self.graph[node])
    }

    pub fn leaving(&self, node: Node) -> impl Iterator<Item = Piece> {
        self.graph.edges(node).map(|edge| edge.id())
    }

    pub fn arriving(&self, node: Node) -> impl Iterator<Item = Piece> {
        self.leaving(node).map(Self::reverse)
    }

    /// The two directions are added one after the other.
    pub fn reverse(piece: Piece) -> Piece {
        Piece::new(piece.index() ^ 1)
    }

    pub fn ends(&self, piece: Piece) -> [Node; 2] {
        let edge = &self.graph.raw_edges()[piece.index()];
        [edge.source(), edge.target()]
    }

    pub fn tail(&self, piece: Piece) -> Point {
        self.graph[self.ends(piece)[0]]
    }

    pub fn head(&self, piece: Piece) -> Point {
        self.graph[self.ends(piece)[1]]
    }

    pub fn direction(&self, piece: Piece) -> Vec2 {
        self.head(piece) - self.tail(piece)
    }

    pub fn length(&self, piece: Piece) -> f64 {
        self.direction(piece).length()
    }

    /// The points along pieces that follow each other.
    pub fn line(&self, pieces: &[Piece]) -> Vec<Point> {
        pieces
            .first()
            .map(|&first| self.tail(first))
            .into_iter()
            .chain(pieces.iter().map(|&it| self.head(it)))
            .collect()
    }

    pub fn way(&self, piece: Piece) -> &Way {
        &self.ways[self.graph[piece].way]
    }

    /// A width that is not known bars nobody.
    pub fn width(&self, piece: Piece) -> WidthCode {
        self.way(piece).width.unwrap_or(WidthCode::F)
    }

    /// Too narrow for any heavy aircraft.
    pub fn is_narrow(&self, piece: Piece) -> bool {
        self.width(piece) <= WidthCode::C
    }

    /// The other runway that a piece runs along, and does not just cross.
    pub fn runway_along(&self, piece: Piece) -> Option<&Strip> {
        const WIDEST_ANGLE: f64 = 15.0;
        let sine =
            |strip: &Strip| self.direction(piece).normalize().cross((strip.centre.p1 - strip.centre.p0).normalize());
        self.other_runways
            .iter()
            .find(|it| it.holds(self.head(piece)) && sine(it).abs() < WIDEST_ANGLE.to_radians().sin())
    }

    /// It does not go against a one-way taxiway.
    pub fn is_allowed(&self, piece: Piece) -> bool {
        !(self.way(piece).is_one_way && self.graph[piece].is_backwards)
    }

    /// In degrees, from 0 for straight on to 180.
    pub fn turn(&self, from: Piece, to: Piece) -> f64 {
        let (before, after) = (self.direction(from), self.direction(to));
        before.cross(after).atan2(before.dot(after)).abs().to_degrees()
    }

    pub fn nearest(&self, point: Point, radius: f64, fits: impl Fn(Node) -> bool) -> Option<Node> {
        let distance = |node: &Node| self.graph[*node].distance_squared(point);
        let near = self.graph.node_indices().filter(|node| distance(node) <= radius * radius);
        near.filter(|&node| self.leaving(node).next().is_some() && fits(node))
            .min_by(|a, b| distance(a).total_cmp(&distance(b)))
    }

    /// The nodes within so many metres of taxiing over pieces that fit, the nearest first, each with its distance.
    pub fn around(&self, start: Node, metres: f64, fits: impl Fn(Piece) -> bool) -> Vec<(Node, f64)> {
        let is_near = |piece: Piece| self.head(piece).distance(self.graph[start]) <= metres;
        let graph = EdgeFiltered::from_fn(&self.graph, |edge| is_near(edge.id()) && fits(edge.id()));
        let distances = petgraph::algo::dijkstra(&graph, start, None, |edge| self.length(edge.id()));
        let mut nodes: Vec<(Node, f64)> = distances.into_iter().filter(|(_, distance)| *distance <= metres).collect();
        nodes.sort_by(|a, b| a.1.total_cmp(&b.1).then(a.0.cmp(&b.0)));
        nodes
    }
}
