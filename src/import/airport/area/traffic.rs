//! Which entrances the stands use, and where their traffic comes into the holding area.

use std::collections::BTreeSet;

use holdshort_framework::{Error, Result};

use super::turns::{Field, Turns};
use crate::import::airport::ground::{Entrance, Ground, Network, Node, Piece};
use crate::import::airport::options::Options;

const FURTHEST_STAND: f64 = 400.0;
/// Pilots taxi so many metres for each metre of runway that it gains them.
const WORTH_OF_RUNWAY: f64 = 3.0;
const LEAST_SHARE: f64 = 0.1;
const MOST_QUEUES: usize = 3;
const APRON: f64 = 120.0;
/// In multiples of the area's depth.
const FURTHEST_TURN_OFF: f64 = 2.0;
/// So much of the taxiway before a queue's start is kept, to draw it on.
const LEAD_IN: f64 = 130.0;

pub struct Inflow {
    /// Its last piece is the first in the holding area.
    pub lead_in: Vec<Piece>,
    pub start: Piece,
    /// The entrance that it makes for, by its number on the ground.
    pub entrance: usize,
    /// Of the stands from which the runway can be reached.
    pub share: f64,
    /// The names of those whose traffic comes this way.
    pub stands: BTreeSet<String>,
}

pub struct Traffic {
    /// The numbers of the entrances that may be used.
    pub entrances: Vec<usize>,
    /// The busiest first.
    pub inflows: Vec<Inflow>,
    /// No stand is joined to the runway, so the traffic comes from where the taxiways end.
    pub is_guessed: bool,
}

impl Traffic {
    pub fn of(ground: &Ground, turns: &mut Turns<'_>, options: &Options) -> Result<Self> {
        let (network, all) = (&ground.network, (0..ground.entrances.len()).collect::<Vec<_>>());
        let to_any = towards(ground, turns, &all);
        let (origins, is_guessed) = origins(ground, &to_any);
        if origins.is_empty() {
            return Err(Error::new(format!("the taxi network does not reach runway {}", network.runway.name))
                .with_remedy("the taxiways at it are one-way, or joined to no others: try the other source"));
        }
        let (entrances, field) = enough_entrances(ground, turns, &origins, options);
        let mut loads = vec![0_usize; network.graph.edge_count()];
        let starts: Vec<Piece> = origins.iter().filter_map(|&origin| first_piece(network, &field, origin)).collect();
        starts.iter().flat_map(|&start| field.route(start)).for_each(|piece| loads[piece.index()] += 1);

        let mut to_entrance = |&entrance: &usize| {
            let goals: Vec<_> = ground.entrances[entrance].pieces.iter().map(|&piece| (piece, 0.0)).collect();
            turns.field(&goals, |_, piece| network.length(piece))
        };
        let metres_left = entrances.iter().map(&mut to_entrance).collect();
        let flow = Flow { ground, field, metres_left, loads, stands: starts.len() };
        let mut inflows = flow.inflows(&starts, options.depth);
        share_out_stands(&flow, turns, &mut inflows);
        Ok(Self { inflows, entrances, is_guessed })
    }
}

/// Each stand goes to the inflow that its own route passes, or else to the one that is nearest.
fn share_out_stands(flow: &Flow<'_>, turns: &mut Turns<'_>, inflows: &mut [Inflow]) {
    let (ground, network) = (flow.ground, &flow.ground.network);
    let fields: Vec<Field> = inflows.iter().map(|inflow| turns.field(&[(inflow.start, 0.0)], Turns::effort)).collect();
    for (name, at) in &ground.named_stands {
        let Some(origin) = beside(ground, *at) else { continue };
        let mut route = first_piece(network, &flow.field, origin).into_iter().flat_map(|first| flow.field.route(first));
        let passed = route.find_map(|piece| inflows.iter().position(|inflow| inflow.start == piece));
        let costs = fields
            .iter()
            .zip(0..)
            .filter_map(|(field, it)| Some((field.cost(first_piece(network, field, origin)?), it)));
        if let Some(inflow) = passed.or_else(|| Some(costs.min_by(|a, b| a.0.total_cmp(&b.0))?.1)) {
            inflows[inflow].stands.insert(name.clone());
        }
    }
}

/// Where a stand joins the network.
fn beside(ground: &Ground, stand: kurbo::Point) -> Option<Node> {
    ground
        .network
        .nearest(stand, FURTHEST_STAND, |node| ground.network.leaving(node).any(|piece| ground.has_room(piece)))
}

fn towards(ground: &Ground, turns: &mut Turns<'_>, entrances: &[usize]) -> Field {
    let goals = entrances.iter().map(|&it| &ground.entrances[it]);
    let goals = goals.flat_map(|it| it.pieces.iter().map(|&piece| (piece, WORTH_OF_RUNWAY * it.offset())));
    turns.field(&goals.collect::<Vec<_>>(), Turns::effort)
}

fn first_piece(network: &Network, field: &Field, origin: Node) -> Option<Piece> {
    let pieces = network.leaving(origin).filter(|&piece| field.cost(piece).is_finite());
    pieces.min_by(|a, b| field.cost(*a).total_cmp(&field.cost(*b)))
}

/// The nodes at which traffic starts, and whether they are a guess.
fn origins(ground: &Ground, to_any: &Field) -> (Vec<Node>, bool) {
    let network = &ground.network;
    let is_clear = |node: Node| network.leaving(node).any(|piece| ground.has_room(piece));
    let is_joined = |node: &Node| first_piece(network, to_any, *node).is_some();
    let at_stands = ground.stands.iter().filter_map(|&stand| beside(ground, stand));
    let mut at_stands: Vec<Node> = at_stands.filter(is_joined).collect();
    at_stands.sort();
    if !at_stands.is_empty() {
        return (at_stands, false);
    }
    let dead_ends: Vec<Node> = network.dead_ends().filter(|&node| is_clear(node)).filter(is_joined).collect();
    if !dead_ends.is_empty() {
        return (dead_ends, true);
    }
    // On a bare parallel taxiway, the apron is most likely abeam the middle of the runway.
    let remoteness =
        |node: &Node| network.clearance(*node) - (network.graph[*node].x - network.runway.length() / 2.0).abs() / 100.0;
    let joined = network.graph.node_indices().filter(|&node| !network.is_on_runway(node)).filter(is_joined);
    (joined.max_by(|a, b| remoteness(a).total_cmp(&remoteness(b))).into_iter().collect(), true)
}

/// Those within reach, and then further ones until half of the origins have a way to one.
fn enough_entrances(
    ground: &Ground,
    turns: &mut Turns<'_>,
    origins: &[Node],
    options: &Options,
) -> (Vec<usize>, Field) {
    let reach = options.reach_on(ground.network.runway.length());
    let is_usual =
        |entrance: &Entrance| entrance.offset() <= reach && !entrance.points_back && !entrance.is_from_runway;
    let (mut chosen, mut others): (Vec<usize>, Vec<usize>) =
        (0..ground.entrances.len()).partition(|&it| is_usual(&ground.entrances[it]));
    let served =
        |field: &Field| origins.iter().filter(|&&it| first_piece(&ground.network, field, it).is_some()).count();
    let mut field = towards(ground, turns, &chosen);
    while 2 * served(&field) < origins.len() && !others.is_empty() {
        let more = [&chosen[..], &[others.remove(0)]].concat();
        let wider = towards(ground, turns, &more);
        if served(&wider) > served(&field) {
            (chosen, field) = (more, wider);
        }
    }
    chosen.sort();
    (chosen, field)
}

/// The routes from all stands, which join like rivers.
struct Flow<'a> {
    ground: &'a Ground,
    field: Field,
    /// To each entrance that may be used.
    metres_left: Vec<Field>,
    /// By piece: how many stands' routes use it.
    loads: Vec<usize>,
    stands: usize,
}

impl Flow<'_> {
    fn share(&self, piece: Piece) -> f64 {
        self.loads[piece.index()] as f64 / self.stands as f64
    }

    /// One for each main stream that comes into the area by itself.
    fn inflows(&self, starts: &[Piece], depth: f64) -> Vec<Inflow> {
        let routes: Vec<Vec<Piece>> = starts.iter().map(|&start| self.field.route(start).collect()).collect();
        let least = routes.iter().flatten().map(|&piece| self.share(piece)).fold(0.0, f64::max).min(LEAST_SHARE);
        let mut inflows: Vec<Inflow> = routes.iter().filter_map(|route| self.inflow(route, depth, least)).collect();
        inflows.sort_by_key(|inflow| inflow.start);
        inflows.dedup_by_key(|inflow| inflow.start);
        // A stand beside a main stream joins that one, and is counted with it.
        let starts: Vec<Piece> = inflows.iter().map(|inflow| inflow.start).collect();
        let is_downstream =
            |own: Piece| starts.iter().any(|&other| self.field.route(other).skip(1).any(|it| it == own));
        inflows.retain(|inflow| !is_downstream(inflow.start));
        inflows.sort_by(|a, b| b.share.total_cmp(&a.share));
        inflows.truncate(MOST_QUEUES);
        inflows
    }

    fn metres_to_nearest(&self, piece: Piece) -> f64 {
        self.metres_left.iter().map(|field| field.cost(piece)).fold(f64::INFINITY, f64::min)
    }

    /// The lanes from neighbouring stands are no queues of their own.
    fn end_of_apron(&self, route: &[Piece]) -> usize {
        let mut metres = 0.0;
        let is_past = |&piece: &Piece| {
            metres += self.ground.network.length(piece);
            metres > APRON || self.metres_to_nearest(piece) < 2.0 * APRON
        };
        route.iter().position(is_past).unwrap_or(0)
    }

    /// Where a route comes nearest to each entrance. The area starts no later, or flights could not turn off to it.
    fn turn_offs(&self, route: &[Piece], depth: f64) -> impl Iterator<Item = usize> {
        self.metres_left.iter().filter_map(move |field| {
            let (index, &nearest) =
                route.iter().enumerate().min_by(|a, b| field.cost(*a.1).total_cmp(&field.cost(*b.1)))?;
            (field.cost(nearest) <= FURTHEST_TURN_OFF * depth).then_some(index)
        })
    }

    fn inflow(&self, route: &[Piece], depth: f64, least_share: f64) -> Option<Inflow> {
        let network = &self.ground.network;
        let is_on_a_runway = |piece| self.ground.is_protected(piece) || network.runway_along(piece).is_some();
        let last_crossing = route.windows(2).rposition(|it| is_on_a_runway(it[0]) && !is_on_a_runway(it[1]));
        let from = last_crossing.map_or(0, |index| index + 1);
        let from = from.max(self.end_of_apron(route));
        let from = from + route[from..].iter().position(|&piece| self.share(piece) >= least_share)?;
        let near = route[from..].iter().position(|&piece| self.metres_to_nearest(piece) <= depth)?;
        let first = from + self.turn_offs(&route[from..], depth).fold(near, usize::min);
        let mut metres = 0.0;
        let lead_in = route[last_crossing.map_or(0, |index| index + 1)..=first].iter().rev().take_while(|&&piece| {
            metres += network.length(piece);
            metres <= LEAD_IN
        });
        let lead_in = route[first + 1 - lead_in.count()..=first].to_vec();
        let entrance =
            self.ground.entrances.iter().position(|it| route.last().is_some_and(|last| it.pieces.contains(last)))?;
        Some(Inflow {
            lead_in,
            start: route[first],
            entrance,
            share: self.share(route[first]),
            stands: BTreeSet::new(),
        })
    }
}
