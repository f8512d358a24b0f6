//! From directed taxiways to queues, positions and entrances, with nothing left that cannot change an order.

use std::collections::BTreeMap;

use petgraph::Direction::{Incoming, Outgoing};
use petgraph::stable_graph::{NodeIndex, StableDiGraph};
use petgraph::visit::{Dfs, EdgeRef, NodeFiltered};

use super::directed::Routes;
use super::traffic::Traffic;
use crate::import::airport::ground::{Ground, Piece};
use crate::import::airport::options::Options;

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
    pub capacity: u32,
    pub is_narrow: bool,
}

/// What lies between two places: junctions, and stretches too short to wait on.
#[derive(Clone, Copy, Default)]
pub struct Link {
    metres: f64,
    pub is_narrow: bool,
}

pub struct Area {
    /// The queues come first, the busiest of them first.
    pub graph: StableDiGraph<Place, Link>,
}

impl Place {
    fn new(job: Job, pieces: Vec<Piece>, ground: &Ground) -> Self {
        let room = pieces.iter().filter(|&&it| ground.has_room(it)).map(|&it| ground.network.length(it)).sum();
        let is_narrow = job == Job::Position && pieces.iter().any(|&piece| ground.network.is_narrow(piece));
        Self { job, name: String::new(), pieces, room, capacity: 0, is_narrow }
    }

    pub fn is_queue(&self) -> bool {
        matches!(self.job, Job::Queue(_))
    }

    pub fn is_entrance(&self) -> bool {
        matches!(self.job, Job::Entrance(_))
    }

    fn metres(&self, ground: &Ground) -> f64 {
        self.pieces.iter().map(|&piece| ground.network.length(piece)).sum()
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
            } else if let Some(idle) = area.find(|it| area.only_merges_queues(it)) {
                area.bridge(idle, ground);
            } else {
                break;
            }
        }
        for place in area.graph.node_weights_mut().filter(|place| place.job == Job::Position) {
            place.capacity = capacity(place);
        }
        area.mark_narrow_approaches();
        area
    }

    /// A position for each stretch between junctions and holding points.
    fn of_stretches(ground: &Ground, traffic: &Traffic, routes: &Routes) -> Self {
        let (network, mut graph) = (&ground.network, StableDiGraph::new());
        let inflows: Vec<_> = traffic.inflows.iter().filter(|inflow| routes.has(inflow.start)).collect();
        let queues = inflows
            .iter()
            .map(|it| Place::new(Job::Queue(it.share), it.lead_in[..it.lead_in.len() - 1].to_vec(), ground));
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
        let is_link_narrow = self.graph.edges(first).any(|edge| edge.weight().is_narrow);
        let onward: Vec<_> = self.graph.edges(second).map(|edge| (edge.target(), *edge.weight())).collect();
        onward.into_iter().for_each(|(next, link)| _ = self.graph.add_edge(first, next, link));
        let Some(second) = self.graph.remove_node(second) else { return };
        let first = &mut self.graph[first];
        first.is_narrow |= first.job == Job::Position && (second.is_narrow || is_link_narrow);
        first.room += second.room;
        first.pieces.extend(second.pieces);
    }

    /// Flights that have no choice before a position leave it in any order in which they could leave their queues.
    fn only_merges_queues(&self, place: NodeIndex) -> bool {
        let mut before = self.graph.neighbors_directed(place, Incoming);
        self.graph[place].job == Job::Position
            && before.all(|it| self.graph[it].is_queue() && self.only(it, Outgoing).is_some())
    }

    /// Takes a position out, and links what was before it to what was after it.
    fn bridge(&mut self, place: NodeIndex, ground: &Ground) {
        let own = Link { metres: self.graph[place].metres(ground), is_narrow: self.graph[place].is_narrow };
        let before: Vec<_> = self.graph.edges_directed(place, Incoming).map(|it| (it.source(), *it.weight())).collect();
        let after: Vec<_> = self.graph.edges(place).map(|it| (it.target(), *it.weight())).collect();
        self.graph.remove_node(place);
        for (&(from, first), &(to, last)) in before.iter().flat_map(|from| after.iter().map(move |to| (from, to))) {
            let mut link = Link {
                metres: first.metres + own.metres + last.metres,
                is_narrow: first.is_narrow || own.is_narrow || last.is_narrow,
            };
            if let Some(other) = self.graph.find_edge(from, to).map(|edge| self.graph[edge]) {
                link = Link { metres: link.metres.min(other.metres), is_narrow: link.is_narrow && other.is_narrow };
            }
            self.graph.update_edge(from, to, link);
        }
    }

    /// A place is as narrow as its widest way in.
    fn mark_narrow_approaches(&mut self) {
        for place in self.graph.node_indices().collect::<Vec<_>>() {
            let is_narrow = self.graph.edges_directed(place, Incoming).all(|edge| edge.weight().is_narrow);
            self.graph[place].is_narrow |= is_narrow && !self.graph[place].is_queue();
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

    /// Whether heavy aircraft can be kept off the narrow places: every queue has a wide way to the runway.
    pub fn has_wide_ways(&self) -> bool {
        let wide = NodeFiltered::from_fn(&self.graph, |place| !self.graph[place].is_narrow);
        self.places(Place::is_queue).into_iter().all(|queue| {
            let mut search = Dfs::new(&wide, queue);
            std::iter::from_fn(|| search.next(&wide)).any(|place| self.graph[place].is_entrance())
        })
    }

    /// From the head of the busiest queue that leads to it, to the runway's centre line.
    pub fn metres_to(&self, entrance: NodeIndex, ground: &Ground) -> f64 {
        let Place { job: Job::Entrance(number), pieces, .. } = &self.graph[entrance] else { return 0.0 };
        let on_runway =
            pieces.last().map_or(0.0, |&it| ground.network.head(it).distance(ground.entrances[*number].line_up));
        let through = |place: &Place| if place.is_entrance() { on_runway } else { place.metres(ground) };
        let from = |queue: NodeIndex| {
            let metres = petgraph::algo::dijkstra(&self.graph, queue, None, |it| {
                it.weight().metres + through(&self.graph[it.target()])
            });
            metres.get(&entrance).copied()
        };
        self.places(Place::is_queue).into_iter().find_map(from).unwrap_or(0.0)
    }
}
