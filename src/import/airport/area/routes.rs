//! Directs the taxiways: a route from each queue to each entrance, and then ways to pass, while no cycle arises.

use super::directed::Routes;
use super::places::Area;
use super::traffic::{Inflow, Traffic};
use super::turns::Turns;
use crate::import::airport::airfield::Surface;
use crate::import::airport::ground::{Ground, Network, Piece};
use crate::import::airport::options::Options;

const MOST_POSITIONS: usize = 15;
const MOST_SPACES: u32 = 36;
/// So much longer than a queue's main route may one to another entrance be; more if that has more of the runway.
const LONGEST_DETOUR: f64 = 450.0;
const DETOUR_PER_METRE_OF_RUNWAY: f64 = 2.0;
/// So much longer than the direct route may a way to pass be.
const LONGEST_BYPASS: f64 = 220.0;
/// A taxiway that is nearer to another is its fillet, and no way past it.
const ROOM_TO_PASS: f64 = 40.0;
/// What a metre of directed taxiway counts for: a little less for a direct route, and more in the search for another.
const SHARING: f64 = 0.8;
const AVOIDING: [f64; 3] = [1.6, 3.0, 8.0];

struct Planner<'a> {
    ground: &'a Ground,
    turns: &'a Turns<'a>,
    traffic: &'a Traffic,
    options: &'a Options,
    routes: Routes,
    /// Only while a main route is sought that has no other way.
    may_use_runways: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Width {
    Any,
    Wide,
}

pub fn choose(ground: &Ground, turns: &Turns<'_>, traffic: &Traffic, options: &Options) -> Routes {
    let mut planner = Planner { ground, turns, traffic, options, routes: Routes::default(), may_use_runways: false };
    let mut wishes: Vec<(&Inflow, usize, f64)> = Vec::new();
    for inflow in &traffic.inflows {
        let Some(main) = planner.main_route(inflow) else { continue };
        let longest = turns.length(&main).max(options.depth) + LONGEST_DETOUR;
        if let Some(routes) = planner.routes.with(&ground.network, &main) {
            planner.routes = routes;
            let gained = |entrance: usize| {
                (ground.entrances[inflow.entrance].offset() - ground.entrances[entrance].offset()).max(0.0)
            };
            wishes.extend(
                traffic.entrances.iter().map(|&it| (inflow, it, longest + DETOUR_PER_METRE_OF_RUNWAY * gained(it))),
            );
        }
    }
    // Whoever needs the whole runway goes any distance for it, so one queue at least has a way there.
    let full_length = traffic.entrances.first().copied();
    wishes.sort_by_key(|&(_, entrance, _)| Some(entrance) != full_length);
    wishes.retain_mut(|(inflow, entrance, longest)| {
        let Some(direct) = planner.route(inflow, *entrance, SHARING, Width::Any) else { return false };
        let is_reached = ground.entrances[*entrance].pieces.iter().any(|&piece| planner.routes.ends_with(piece));
        let is_needed = Some(*entrance) == full_length && !is_reached;
        let is_added = (is_needed || turns.length(&direct) <= *longest) && planner.add(&direct, is_needed);
        *longest = turns.length(&direct) + LONGEST_BYPASS;
        is_added
    });
    let passes = [(SHARING, Width::Wide)].into_iter().chain(AVOIDING.map(|factor| (factor, Width::Any)));
    for (factor, width) in passes {
        for &(inflow, entrance, longest) in &wishes {
            let route = planner.route(inflow, entrance, factor, width).filter(|it| turns.length(it) <= longest);
            if let Some(route) = route.filter(|it| width == Width::Wide || planner.is_way_to_pass(it)) {
                planner.add(&route, false);
            }
        }
    }
    planner.routes
}

impl Planner<'_> {
    fn main_route(&mut self, inflow: &Inflow) -> Option<Vec<Piece>> {
        let route = [false, true].into_iter().find_map(|may_use_runways| {
            self.may_use_runways = may_use_runways && self.routes.pieces().next().is_none();
            self.route(inflow, inflow.entrance, SHARING, Width::Any)
        });
        self.may_use_runways = false;
        route
    }

    fn route(&self, inflow: &Inflow, entrance: usize, factor: f64, width: Width) -> Option<Vec<Piece>> {
        let network = &self.ground.network;
        let cost = |piece: Piece| {
            let is_closed = self.routes.has(Network::reverse(piece))
                || (network.runway_along(piece).is_some() && !self.routes.has(piece) && !self.may_use_runways)
                || network.is_on_runway(network.ends(piece)[1])
                || (width == Width::Wide && network.is_narrow(piece))
                || self.traffic.inflows.iter().any(|it| it.lead_in.contains(&Network::reverse(piece)));
            (!is_closed).then(|| self.turns.effort(piece) * if self.routes.has(piece) { factor } else { 1.0 })
        };
        self.turns.route(inflow.start, &self.ground.entrances[entrance].pieces, cost)
    }

    /// Unless it closes a cycle, or makes the layout too large without need.
    fn add(&mut self, route: &[Piece], is_needed: bool) -> bool {
        let is_small = |routes: &Routes| {
            let area = Area::of(self.ground, self.traffic, routes, self.options);
            area.positions() <= MOST_POSITIONS && area.spaces() <= MOST_SPACES
        };
        let is_known = route.iter().all(|&piece| self.routes.has(piece));
        let grown =
            self.routes.with(&self.ground.network, route).filter(|routes| is_known || is_needed || is_small(routes));
        grown.map(|routes| self.routes = routes).is_some()
    }

    /// Each new part of it is a taxiway of its own, and not an apron's.
    fn is_way_to_pass(&self, route: &[Piece]) -> bool {
        let network = &self.ground.network;
        let is_apart = |&piece: &Piece| {
            let is_far = |point: kurbo::Point| point.distance(network.head(piece)) > ROOM_TO_PASS;
            !self.ground.is_protected(piece) && self.routes.pieces().map(|other| network.head(other)).all(is_far)
        };
        let is_on_apron = |&piece: &Piece| {
            let is_near = |stand: &kurbo::Point| stand.distance(network.head(piece)) < ROOM_TO_PASS + 15.0;
            network.way(piece).surface != Surface::Taxiway || self.ground.stands.iter().any(is_near)
        };
        let mut parts = route.split(|&piece| self.routes.has(piece)).filter(|part| !part.is_empty());
        parts.all(|part| part.iter().any(is_apart) && !part.iter().any(is_on_apron))
    }
}
