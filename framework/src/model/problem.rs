//! Flights, layout, rules and objectives, checked against each other.

use std::sync::Arc;
use std::time::Duration;

use petgraph::graph::NodeIndex;
use rustc_hash::FxHashMap;

use super::RuleGaps;
use crate::{Clock, Curve, Flight, Layout, Objectives, ProblemBuilder, Role, Rules, Seconds};

/// A case to solve. Cloning it is cheap.
#[derive(Clone)]
pub struct Problem(pub(crate) Arc<Case>);

pub(crate) struct Case {
    pub flights: Vec<Flight>,
    pub layout: Layout,
    pub rules: Rules,
    pub objectives: Objectives,
    pub clock: Arc<dyn Clock>,
    pub now: Option<Seconds>,
    /// The flights in order of `ready`, ties by row.
    pub arrivals: Vec<usize>,
    /// Each flight's queue, counted from 0.
    pub queue_of: Vec<usize>,
    pub by_id: FxHashMap<String, usize>,
    /// In order, and apart from each other.
    pub closures: Vec<(Seconds, Seconds)>,
    /// The same before the daily ones were laid on the days of the plan.
    pub stated_closures: super::closures::Closures,
    pub gaps: Vec<RuleGaps>,
    pub longest_gap: Seconds,
    /// By objective, then by flight.
    pub curves: Vec<Vec<Curve>>,
    /// No flight is ready before the first, and no schedule without needless waits ends after the second.
    pub span: (Seconds, Seconds),
    pub heavy: &'static [&'static str],
    pub soft: bool,
    pub time_to_build: Duration,
}

impl Problem {
    /// Starts a problem with these flights, whose ids must differ.
    pub fn builder(flights: impl IntoIterator<Item = Flight>) -> ProblemBuilder {
        ProblemBuilder::new(flights.into_iter().collect())
    }

    /// A builder with the same parts, to make a variant of this problem.
    pub fn to_builder(&self) -> ProblemBuilder {
        self.with_flights(self.0.flights.clone())
    }

    pub(crate) fn with_flights(&self, flights: Vec<Flight>) -> ProblemBuilder {
        let case = &self.0;
        let mut builder = ProblemBuilder::new(flights).layout(case.layout.clone()).rules(case.rules.clone());
        builder.closures = Some(case.stated_closures.clone());
        builder.objectives(case.objectives.clone()).clock(case.clock.clone()).now(case.now)
    }

    /// The flights, in the order given.
    pub fn flights(&self) -> &[Flight] {
        &self.0.flights
    }

    /// The flights in order of arrival; ties go by the order given.
    pub fn arrivals(&self) -> impl Iterator<Item = &Flight> {
        self.0.arrivals.iter().map(|&flight| &self.0.flights[flight])
    }

    /// The flight with this id.
    pub fn flight(&self, id: &str) -> Option<&Flight> {
        Some(&self.0.flights[*self.0.by_id.get(id)?])
    }

    /// The name of the queue that a flight arrives in. An open layout has none.
    pub fn queue_of(&self, id: &str) -> Option<&str> {
        let queue = self.0.layout.spots(Role::Queue).nth(self.0.queue_of[*self.0.by_id.get(id)?])?;
        Some(self.0.layout.graph[queue].name())
    }

    /// The holding area.
    pub fn layout(&self) -> &Layout {
        &self.0.layout
    }

    /// The objectives.
    pub fn objectives(&self) -> &Objectives {
        &self.0.objectives
    }

    /// How its times are written.
    pub fn clock(&self) -> &dyn Clock {
        &*self.0.clock
    }

    /// What is allowed but most likely not meant, in words: rules that ask for nothing, or that name what no flight has.
    pub fn warnings(&self) -> Vec<String> {
        let (case, mut warnings) = (&self.0, Vec::new());
        if case.flights.is_empty() {
            return warnings;
        }
        if case.rules.rules.is_empty() {
            warnings.push("the rules have no `[[separation]]`, so flights may take off in the same second".to_owned());
        }
        for rule in &case.rules.rules {
            for (column, value) in rule.plugin.named_values() {
                let cells = case.flights.iter().map(|flight| flight.get(&column)).filter(|cell| !cell.is_empty());
                if !cells.clone().any(|cell| cell == value) {
                    let nearest = crate::Error::unknown(&column, &value, cells.collect::<indexmap::IndexSet<_>>());
                    let hint = nearest.remedy().filter(|hint| hint.ends_with('?')).map(|hint| format!("; {hint}"));
                    let (name, hint) = (&rule.name, hint.unwrap_or_default());
                    warnings.push(format!("the rule `{name}` names the {column} `{value}`, which no flight has{hint}"));
                }
            }
        }
        // Most likely a clock time without its quotes, which counts as seconds.
        for (from, to) in case.closures.iter().filter(|(_, to)| *to <= case.span.0) {
            warnings.push(format!(
                "the closure from {from} s to {to} s ends before any flight is ready; a clock time needs quotes"
            ));
        }
        warnings
    }

    /// The closures as `(from, to)`, in order. A daily one is listed for each day that a plan can reach.
    pub fn closures(&self) -> &[(Seconds, Seconds)] {
        &self.0.closures
    }
}

impl Case {
    pub fn admits(&self, spot: NodeIndex, flight: usize) -> bool {
        let spot = &self.layout.graph[spot];
        spot.excludes.is_empty() || spot.admits(self.flights[flight].get("wake"), self.heavy)
    }

    /// When a flight's window closes hard.
    pub fn deadline(&self, flight: usize) -> Option<Seconds> {
        self.flights[flight].closes().filter(|_| !self.soft)
    }

    /// The flights that have left, in order, each with its time and entrance.
    ///
    /// Without an `entrance` column that is the one nearest the runway's start, which asks most of followers.
    pub fn departed(&self) -> Vec<(usize, Seconds, NodeIndex)> {
        let graph = &self.layout.graph;
        let cautious = self.layout.spots(Role::Entrance).min_by_key(|&spot| graph[spot].offset).unwrap_or_default();
        let facts = self.arrivals.iter().filter_map(|&index| {
            let flight = &self.flights[index];
            Some((index, flight.departed()?, self.layout.find(flight.get("entrance")).unwrap_or(cautious)))
        });
        let mut facts: Vec<_> = facts.collect();
        facts.sort_by_key(|&(_, time, _)| time);
        facts
    }
}
