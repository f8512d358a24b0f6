//! From directed taxiways to queues, positions and entrances, with nothing left on which nobody can wait.

use std::collections::{BTreeMap, BTreeSet};

use holdshort_framework::WidthCode;

use petgraph::Direction::{Incoming, Outgoing};
use petgraph::stable_graph::{NodeIndex, StableDiGraph};
use petgraph::visit::EdgeRef;

use super::directed::Routes;
use super::traffic::Traffic;
use crate::import::airport::ground::{Ground, Piece};
use crate::import::airport::options::Options;

/// A position lets one aircraft through in so many seconds at least, or it would be a bottleneck that no airport has.
const LONGEST_HEADWAY: f64 = 30.0;
/// A longer line than this makes no order possible that matters.
const LONGEST_LINE: u32 = 12;

#[derive(Clone, Copy, PartialEq)]
pub enum Job {
    /// With its share of the stands.
    Queue(f64),
    Position,
    /// With its number on the ground.
    Entrance(usize),
}

pub struct Place {
    pub job: Job,
    pub name: String,
    /// From its tail to its head.
    pub pieces: Vec<Piece>,
    /// The metres of it on which aircraft may wait.
    room: f64,
    /// The metres between its pieces that it has taken in.
    inner_links: f64,
    pub capacity: u32,
    pub travel: u32,
    pub width: WidthCode,
    /// Of a queue.
    pub stands: BTreeSet<String>,
    /// Of an entrance with too little runway for heavy aircraft: the queues that have no other for them.
    pub heavy_only_from: Option<Vec<NodeIndex>>,
}

/// What lies between two places: junctions, and stretches too short to wait on.
#[derive(Clone, Copy)]
pub struct Link {
    metres: f64,
    pub width: WidthCode,
}

impl Default for Link {
    fn default() -> Self {
        Self { metres: 0.0, width: WidthCode::F }
    }
}

pub struct Area {
    /// The queues come first, the busiest of them first.
    pub graph: StableDiGraph<Place, Link>,
}

impl Place {
    fn new(job: Job, pieces: Vec<Piece>, ground: &Ground) -> Self {
        let room = pieces.iter().filter(|&&it| ground.has_room(it)).map(|&it| ground.network.length(it)).sum();
        let widths = pieces.iter().filter(|_| job == Job::Position).map(|&piece| ground.network.width(piece));
        let (width, (name, stands)) = (widths.min().unwrap_or(WidthCode::F), Default::default());
        Self { job, name, pieces, room, inner_links: 0.0, capacity: 0, travel: 0, width, stands, heavy_only_from: None }
    }

    pub fn is_queue(&self) -> bool {
        matches!(self.job, Job::Queue(_))
    }

    pub fn is_entrance(&self) -> bool {
        matches!(self.job, Job::Entrance(_))
    }

    fn metres(&self, ground: &Ground) -> f64 {
        self.inner_links + self.pieces.iter().map(|&piece| ground.network.length(piece)).sum::<f64>()
    }
}

impl Area {
    pub fn of(ground: &Ground, traffic: &Traffic, routes: &Routes, options: &Options) -> Self {
        let mut area = Self::of_stretches(ground, traffic, routes);
        // A holding point is found only to the nearest piece.
        let capacity = |place: &Place| ((place.room + 4.0) / options.spacing) as u32;
        loop {
            if let Some((first, second)) = area.find_chain() {
                area.join(first, second);
            } else if let Some(idle) =
                area.find(|it| area.graph[it].job == Job::Position && capacity(&area.graph[it]) == 0)
            {
                area.bridge(idle, ground);
            } else {
                break;
            }
        }
        for index in area.places(|place| !place.is_queue()) {
            let seconds = options.seconds_for(area.metres_through(index, ground)).ceil();
            let place = &mut area.graph[index];
            place.travel = seconds as u32;
            if place.job == Job::Position {
                place.capacity = capacity(place).min(LONGEST_LINE).max((seconds / LONGEST_HEADWAY).ceil() as u32);
            }
        }
        area.mark_narrow_approaches();
        area
    }

    /// A position for each stretch between junctions and holding points.
    fn of_stretches(ground: &Ground, traffic: &Traffic, routes: &Routes) -> Self {
        let (network, mut graph) = (&ground.network, StableDiGraph::new());
        let inflows: Vec<_> = traffic.inflows.iter().filter(|inflow| routes.has(inflow.start)).collect();
        let queues = inflows.iter().map(|it| Place {
            stands: it.stands.clone(),
            ..Place::new(Job::Queue(it.share), it.lead_in[..it.lead_in.len() - 1].to_vec(), ground)
        });
        let queues: Vec<NodeIndex> = queues.map(|queue| graph.add_node(queue)).collect();
        let goes_on = |piece: Piece| {
            let node = network.ends(piece)[1];
            let [only] = routes.after(network, piece)[..] else { return None };
            let is_junction = network.arriving(node).filter(|&it| routes.has(it)).count() > 1
                || inflows.iter().any(|inflow| inflow.start == only);
            (!is_junction && !routes.ends_with(piece) && ground.is_protected(piece) == ground.is_protected(only))
                .then_some(only)
        };
        let inner: Vec<Piece> = routes.pieces().filter_map(goes_on).collect();
        let mut stretches: BTreeMap<Piece, NodeIndex> = BTreeMap::new();
        for first in routes.pieces().filter(|piece| !inner.contains(piece)) {
            let pieces = std::iter::successors(Some(first), |&piece| goes_on(piece)).collect();
            stretches.insert(first, graph.add_node(Place::new(Job::Position, pieces, ground)));
        }
        for (&queue, inflow) in queues.iter().zip(&inflows) {
            graph.add_edge(queue, stretches[&inflow.start], Link::default());
        }
        let mut entrances: BTreeMap<usize, NodeIndex> = BTreeMap::new();
        for &stretch in stretches.values() {
            let Some(&last) = graph[stretch].pieces.last() else { continue };
            for next in routes.after(network, last).into_iter().filter_map(|next| stretches.get(&next)) {
                graph.add_edge(stretch, *next, Link::default());
            }
            if let Some(number) =
                ground.entrances.iter().position(|it| routes.ends_with(last) && it.pieces.contains(&last))
            {
                let entrance = Place::new(Job::Entrance(number), graph[stretch].pieces.clone(), ground);
                let entrance = *entrances.entry(number).or_insert_with(|| graph.add_node(entrance));
                graph.add_edge(stretch, entrance, Link::default());
            }
        }
        Self { graph }
    }

    fn find(&self, test: impl Fn(NodeIndex) -> bool) -> Option<NodeIndex> {
        self.graph.node_indices().find(|&place| test(place))
    }

    fn only(&self, place: NodeIndex, side: petgraph::Direction) -> Option<NodeIndex> {
        let mut neighbours = self.graph.neighbors_directed(place, side);
        neighbours.next().filter(|_| neighbours.next().is_none())
    }

    /// A queue or a position, and the position that is its only way on and has no other way in.
    fn find_chain(&self) -> Option<(NodeIndex, NodeIndex)> {
        self.graph.node_indices().find_map(|first| {
            let second = self.only(first, Outgoing)?;
            let fits = self.graph[second].job == Job::Position && self.graph[second].room > 0.0;
            (fits && self.only(second, Incoming).is_some()).then_some((first, second))
        })
    }

    fn join(&mut self, first: NodeIndex, second: NodeIndex) {
        let Link { metres, width } = self.graph.edges(first).next().map_or_else(Link::default, |edge| *edge.weight());
        let onward: Vec<_> = self.graph.edges(second).map(|edge| (edge.target(), *edge.weight())).collect();
        onward.into_iter().for_each(|(next, link)| _ = self.graph.add_edge(first, next, link));
        let Some(second) = self.graph.remove_node(second) else { return };
        let first = &mut self.graph[first];
        if first.job == Job::Position {
            first.width = first.width.min(width).min(second.width);
        }
        first.inner_links += metres + second.inner_links;
        first.room += second.room;
        first.pieces.extend(second.pieces);
    }

    /// Takes a position out, and links what was before it to what was after it.
    fn bridge(&mut self, place: NodeIndex, ground: &Ground) {
        let own = Link { metres: self.graph[place].metres(ground), width: self.graph[place].width };
        let before: Vec<_> = self.graph.edges_directed(place, Incoming).map(|it| (it.source(), *it.weight())).collect();
        let after: Vec<_> = self.graph.edges(place).map(|it| (it.target(), *it.weight())).collect();
        self.graph.remove_node(place);
        for (&(from, first), &(to, last)) in before.iter().flat_map(|from| after.iter().map(move |to| (from, to))) {
            let mut link = Link {
                metres: first.metres + own.metres + last.metres,
                width: first.width.min(own.width).min(last.width),
            };
            if let Some(other) = self.graph.find_edge(from, to).map(|edge| self.graph[edge]) {
                link = Link { metres: link.metres.min(other.metres), width: link.width.max(other.width) };
            }
            self.graph.update_edge(from, to, link);
        }
    }

    /// A place is as narrow as its widest way in.
    fn mark_narrow_approaches(&mut self) {
        for place in self.graph.node_indices().collect::<Vec<_>>() {
            let widest = self.graph.edges_directed(place, Incoming).map(|edge| edge.weight().width).max();
            self.graph[place].width = self.graph[place].width.min(widest.unwrap_or(WidthCode::F));
        }
    }

    pub fn places(&self, test: impl Fn(&Place) -> bool) -> Vec<NodeIndex> {
        self.graph.node_indices().filter(|&place| test(&self.graph[place])).collect()
    }

    pub fn positions(&self) -> usize {
        self.places(|place| place.job == Job::Position).len()
    }

    pub fn spaces(&self) -> u32 {
        self.graph.node_weights().map(|place| place.capacity).sum()
    }

    /// From the head of the furthest place before it to its own head, or to the runway's centre line.
    fn metres_through(&self, index: NodeIndex, ground: &Ground) -> f64 {
        let place = &self.graph[index];
        let own = match (place.job, place.pieces.last()) {
            (Job::Entrance(number), Some(&last)) => {
                ground.network.head(last).distance(ground.entrances[number].line_up)
            }
            _ => place.metres(ground),
        };
        own + self.graph.edges_directed(index, Incoming).map(|edge| edge.weight().metres).fold(0.0, f64::max)
    }
}
