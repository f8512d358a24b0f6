//! A problem with every plugin asked, and all its pieces checked against each other.

use std::sync::Arc;
use std::time::Duration;

use petgraph::graph::NodeIndex;
use rustc_hash::FxHashMap;

use super::answer::Departure;
use super::gaps::RuleGaps;
use crate::costs::{Curve, Objectives};
use crate::model::{Clock, Closures, Flight, Layout, Role, Rules, Seconds, Stated};

/// The times that a plan can reach.
#[derive(Clone, Copy)]
pub(crate) struct Span {
    /// No flight is ready before this.
    pub start: Seconds,
    /// No schedule without needless waits ends after this.
    pub horizon: Seconds,
}

/// The take-off of a flight that has left already.
#[derive(Clone, Copy)]
pub(crate) struct Fact {
    pub flight: usize,
    pub time: Seconds,
    pub entrance: NodeIndex,
}

/// Flights go by their index in `flights`.
pub(crate) struct Case {
    pub flights: Vec<Flight>,
    pub layout: Layout,
    pub rules: Rules,
    pub objectives: Objectives,
    pub clock: Arc<dyn Clock>,
    pub now: Option<Seconds>,
    /// The flights in order of `ready`, ties by row.
    pub arrivals: Vec<usize>,
    /// Each flight's number in that order.
    pub arrival_of: Vec<usize>,
    /// Each flight's queue, counted from 0.
    pub queue_of: Vec<usize>,
    pub by_id: FxHashMap<String, usize>,
    /// In order, and apart from each other.
    pub closures: Vec<(Seconds, Seconds)>,
    /// The same before the daily ones were laid on the days of the plan.
    pub stated_closures: Closures,
    pub gaps: Vec<RuleGaps>,
    pub longest_gap: Seconds,
    /// What each of the rules' constraints has stated.
    pub constraints: Vec<Stated>,
    /// By term of the objectives, then by flight, without the term's factor.
    pub curves: Vec<Vec<Curve>>,
    pub span: Span,
    pub heavy: &'static [&'static str],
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

    /// The shift of each flight of an order.
    pub fn shifts(&self, order: impl IntoIterator<Item = usize>) -> impl Iterator<Item = i64> {
        order.into_iter().zip(0..).map(|(flight, place)| place - self.arrival_of[flight] as i64)
    }

    pub fn admits(&self, spot: NodeIndex, flight: usize) -> bool {
        let spot = &self.layout.graph[spot];
        spot.excludes.is_empty() || spot.admits(self.flights[flight].get("wake"), self.heavy)
    }

    pub fn can_leave_by(&self, spot: NodeIndex, flight: usize) -> bool {
        self.layout.graph[spot].role == Role::Entrance && self.admits(spot, flight)
    }

    /// When a flight's window closes hard.
    pub fn deadline(&self, flight: usize) -> Option<Seconds> {
        self.flights[flight].closes().filter(|_| !self.soft)
    }

    /// The flights that have left, in order.
    ///
    /// Without an `entrance` column that is the one nearest the runway's start, which asks most of followers.
    pub fn facts(&self) -> Vec<Fact> {
        let graph = &self.layout.graph;
        let cautious = self.layout.spots(Role::Entrance).min_by_key(|&spot| graph[spot].offset).unwrap_or_default();
        let facts = self.arrivals.iter().filter_map(|&index| {
            let flight = &self.flights[index];
            let time = flight.departed()?;
            Some(Fact { flight: index, time, entrance: self.layout.find(flight.get("entrance")).unwrap_or(cautious) })
        });
        let mut facts: Vec<_> = facts.collect();
        facts.sort_by_key(|fact| fact.time);
        facts
    }

    /// The same as departures.
    pub fn departed(&self) -> Vec<Departure> {
        let as_departure = |Fact { flight, time, entrance }| Departure {
            id: self.flights[flight].id().to_owned(),
            takeoff: time,
            entrance: self.layout.graph[entrance].name.clone(),
            moves: Vec::new(),
        };
        self.facts().into_iter().map(as_departure).collect()
    }
}
