//! A problem with every plugin asked, and all its pieces checked against each other.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

use petgraph::graph::NodeIndex;
use rustc_hash::FxHashMap;

use super::answer::Departure;
use super::gaps::RuleGaps;
use super::groups::Groups;
use super::routing::Routing;
use super::travel::Travel;
use crate::costs::{Curve, Objectives};
use crate::model::{Clock, Closures, Flight, Layout, Operation, Rules, Seconds, Sheet, Stated, StatedClosures, Usage};

/// The times that a plan can reach.
#[derive(Clone, Copy)]
pub(crate) struct Span {
    /// No flight is ready before this.
    pub start: Seconds,
    /// No schedule without needless waits ends after this.
    pub horizon: Seconds,
}

/// The movement of a flight that has left or landed already.
#[derive(Clone, Copy)]
pub(crate) struct Fact {
    pub flight: usize,
    pub time: Seconds,
    pub way: NodeIndex,
}

/// What still counts of flights that have left and are no longer listed.
#[derive(Clone, Default)]
pub(crate) struct Past {
    pub first_opening: Option<Seconds>,
    /// By term of the objectives, without its factor; empty if there are no such flights.
    pub values: Vec<i64>,
    /// Where moves take time: the last that has been made or cleared, onto an entrance too.
    pub last_move: Option<Seconds>,
}

/// Flights go by their index in `flights`. A flight's *way* is its entrance, or the runway that it lands on.
pub(crate) struct Case {
    pub flights: Vec<Flight>,
    pub layout: Layout,
    pub rules: Rules,
    pub objectives: Objectives,
    pub clock: Arc<dyn Clock>,
    pub sheet: Sheet,
    pub now: Option<Seconds>,
    pub past: Past,
    /// The flights in order of `ready`, ties by row.
    pub arrivals: Vec<usize>,
    /// Each flight's number in that order.
    pub arrival_of: Vec<usize>,
    /// The same among the flights of its operation.
    pub turn_of: Vec<usize>,
    pub routing: Routing,
    /// If moves take time.
    pub travel: Option<Travel>,
    pub by_id: FxHashMap<String, usize>,
    /// When all runways are closed: in order, and apart from each other.
    pub closures: Vec<(Seconds, Seconds)>,
    /// The same for each runway.
    pub runway_closures: Vec<Vec<(Seconds, Seconds)>>,
    /// Those before the daily ones were laid on the days of the plan.
    pub closure_rules: Vec<Closures>,
    pub stated_closures: StatedClosures,
    pub gaps: Vec<RuleGaps>,
    pub longest_gap: Seconds,
    /// What each of the rules' constraints has stated.
    pub constraints: Vec<Stated>,
    /// By term of the objectives and of their caps, then by flight, without the term's factor.
    pub curves: Vec<Vec<Curve>>,
    /// By term.
    pub groups: Vec<Option<Groups>>,
    /// What the objectives have warned of.
    pub remarks: Vec<String>,
    /// Some cost falls with time.
    pub has_targets: bool,
    pub span: Span,
    pub soft: bool,
    pub time_to_build: Duration,
}

impl Case {
    pub fn flight(&self, id: &str) -> Option<&Flight> {
        Some(&self.flights[*self.by_id.get(id)?])
    }

    /// The flights that have not left, in order of arrival.
    pub fn waiting(&self) -> impl Iterator<Item = usize> + '_ {
        self.arrivals.iter().copied().filter(|&flight| self.flights[flight].departed().is_none())
    }

    /// By spot: the departures in it before anybody moves, head first.
    pub fn held_at_outset(&self) -> Vec<VecDeque<usize>> {
        let mut departures: Vec<usize> = self.waiting().filter(|&flight| !self.lands(flight)).collect();
        departures.sort_by_key(|&flight| self.routing.stances[flight].map(|stance| stance.ahead));
        let mut held = vec![VecDeque::new(); self.layout.graph.node_count()];
        departures.into_iter().for_each(|flight| held[self.routing.start(flight).index()].push_back(flight));
        held
    }

    pub fn has_standing_flights(&self) -> bool {
        self.routing.stances.iter().any(Option::is_some)
    }

    #[inline]
    pub fn operation(&self, flight: usize) -> Operation {
        self.routing.operations[flight]
    }

    #[inline]
    pub fn lands(&self, flight: usize) -> bool {
        !self.operation(flight).is_departure()
    }

    /// The shift of each flight of an order.
    pub fn shifts(&self, order: impl IntoIterator<Item = usize>) -> impl Iterator<Item = i64> {
        let mut gone = [0; 2];
        order.into_iter().map(move |flight| {
            let place = &mut gone[self.operation(flight) as usize];
            std::mem::replace(place, *place + 1) - self.turn_of[flight] as i64
        })
    }

    pub fn admits(&self, spot: NodeIndex, flight: usize) -> bool {
        self.routing.admits(&self.layout, spot, flight, &self.flights[flight])
    }

    /// All the ways of a flight's operation, whatever they admit.
    pub fn ways(&self, flight: usize) -> impl Iterator<Item = NodeIndex> + Clone + '_ {
        self.routing.ways(&self.layout, flight)
    }

    /// When a flight's window opens, and it can have got to this way.
    pub fn opens(&self, flight: usize, way: NodeIndex) -> Seconds {
        self.flights[flight].opens().max(self.flights[flight].ready() + self.taxi(flight, way))
    }

    /// The seconds from a flight's `ready` until it can have got to this way, were it alone.
    pub fn taxi(&self, flight: usize, way: NodeIndex) -> Seconds {
        let (own, stated) = (&self.flights[flight], self.layout.graph[way].taxi_from(self.routing.queues[flight]));
        let travel = self.travel.as_ref().filter(|_| own.departed().is_none());
        let arrives =
            travel.and_then(|it| Some(it.sets_off[flight] + it.between(flight, self.routing.start(flight), way)?));
        arrives.map_or(0, |time| time - own.ready()).max(stated.into())
    }

    /// The same, without the time before it may first move.
    pub fn unimpeded_taxi(&self, flight: usize, way: NodeIndex) -> Seconds {
        let rolls = self.travel.as_ref().and_then(|travel| travel.alone(flight, way));
        rolls.unwrap_or(0).max(self.layout.graph[way].taxi_from(self.routing.queues[flight]).into())
    }

    /// Whether a way admits a flight. Where moves take time, one that no taxiway leads to has no taxi time, and is no choice.
    pub fn is_choice(&self, flight: usize, way: NodeIndex) -> bool {
        let travel = self.travel.as_ref().filter(|_| !self.lands(flight));
        self.admits(way, flight)
            && travel.is_none_or(|it| it.between(flight, self.routing.start(flight), way).is_some())
    }

    /// When a flight's window closes hard.
    pub fn deadline(&self, flight: usize) -> Option<Seconds> {
        self.flights[flight].closes().filter(|_| !self.soft)
    }

    pub fn closures_at(&self, way: NodeIndex) -> &[(Seconds, Seconds)] {
        &self.runway_closures[self.layout.graph[way].runway]
    }

    /// The gap that two flights need on their ways, and the rule that asks for it. This asks the rules themselves.
    pub fn gap(&self, leader: (usize, NodeIndex), follower: (usize, NodeIndex)) -> (Seconds, &str) {
        let usage = |(flight, way): (usize, NodeIndex)| Usage {
            sheet: &self.sheet,
            entrance: self.layout.entrance_of(way),
            flight: &self.flights[flight],
            operation: self.operation(flight),
            runway: self.layout.runway_of(way),
            offset: self.layout.graph[way].offset,
        };
        self.rules.gap(usage(leader), usage(follower))
    }

    /// The flights that have left, in order.
    pub fn facts(&self) -> Vec<Fact> {
        let facts = self.arrivals.iter().filter_map(|&flight| {
            let own = &self.flights[flight];
            Some(Fact { flight, time: own.departed()?, way: self.routing.way_taken(&self.layout, flight, own)? })
        });
        let mut facts: Vec<_> = facts.collect();
        facts.sort_by_key(|fact| (fact.time, self.flights[fact.flight].place_gone));
        facts
    }

    /// The same as departures.
    pub fn departed(&self) -> Vec<Departure> {
        self.facts().into_iter().map(|Fact { flight, time, way }| self.departure(flight, time, way)).collect()
    }

    /// Without moves.
    pub fn departure(&self, flight: usize, time: Seconds, way: NodeIndex) -> Departure {
        Departure {
            id: self.flights[flight].id().to_owned(),
            takeoff: time,
            entrance: self.layout.graph[way].name.clone(),
            moves: Vec::new(),
            runway: self.layout.has_runways().then(|| self.layout.runway_of(way).to_owned()),
            operation: self.operation(flight),
        }
    }
}
