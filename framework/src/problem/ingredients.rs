//! Puts a problem together, and refuses pieces that do not fit each other or the limits.

use std::sync::Arc;
use std::time::Instant;

use petgraph::graph::NodeIndex;
use rustc_hash::{FxHashMap, FxHashSet};

use super::case::{Case, Span};
use super::gaps::RuleGaps;
use crate::costs::{CostContext, Curve, Objectives, Term};
use crate::model::{
    Clock, Closures, Flight, Layout, OrderLimits, PlainSeconds, Role, Rules, Seconds, Stated, in_range,
};
use crate::settings::{Error, Result};

pub(super) const MOST_FLIGHTS: usize = 100_000;
/// The search counts seconds in 32 bits, with room to spare.
const LONGEST_SPAN: Seconds = 1_000_000_000;
const GREATEST_VALUE: i128 = 1 << 60;

#[derive(Clone)]
pub(super) struct Ingredients {
    pub flights: Vec<Flight>,
    pub layout: Layout,
    pub rules: Rules,
    pub objectives: Objectives,
    pub clock: Arc<dyn Clock>,
    pub now: Option<Seconds>,
    /// Set for a variant of a problem, whose closures must stay on their days whichever flights it has.
    pub closures: Option<Closures>,
}

impl Ingredients {
    pub fn new(flights: Vec<Flight>) -> Self {
        let (layout, rules, objectives) = Default::default();
        Self { flights, layout, rules, objectives, clock: Arc::new(PlainSeconds), now: None, closures: None }
    }

    /// Those of `case`, with other flights.
    pub fn like(case: &Case, flights: Vec<Flight>) -> Self {
        Self {
            flights,
            layout: case.layout.clone(),
            rules: case.rules.clone(),
            objectives: case.objectives.clone(),
            clock: case.clock.clone(),
            now: case.now,
            closures: Some(case.stated_closures.clone()),
        }
    }

    pub fn into_case(self) -> Result<Case> {
        let started = Instant::now();
        if self.objectives.list.is_empty() {
            return Err(Error::new("the problem has no objective").with_remedy("call `objectives` on the builder"));
        }
        let by_id = self.index_flights()?;
        self.check_columns()?;
        self.layout.check_categories(&self.rules)?;
        let offsets = self.layout.spots(Role::Entrance).map(|spot| self.layout.graph[spot].offset);
        let mut offsets: Vec<u32> = offsets.collect();
        offsets.sort_unstable();
        offsets.dedup();
        let gaps = self.rules.rules.iter().map(|rule| RuleGaps::ask(rule, &self.flights, &offsets));
        let gaps: Vec<RuleGaps> = gaps.collect::<Result<_>>()?;
        let queue_of = self.assign_queues()?;
        let longest_gap = gaps.iter().map(RuleGaps::longest).max().unwrap_or(0).into();

        let mut arrivals: Vec<usize> = (0..self.flights.len()).collect();
        arrivals.sort_by_key(|&flight| self.flights[flight].ready());
        let mut arrival_of = vec![0; arrivals.len()];
        arrivals.iter().enumerate().for_each(|(number, &flight)| arrival_of[flight] = number);
        let constraints = self.ask_constraints(&arrivals)?;
        let ready = |flight: Option<&usize>| flight.map_or(0, |&flight| self.flights[flight].ready());
        let midday = ready(arrivals.first()).midpoint(ready(arrivals.last()));
        let stated_closures = self.closures.clone().map_or_else(|| self.rules.closures(&*self.clock, midday), Ok)?;
        let span = self.span(&stated_closures, longest_gap)?;
        let closures = stated_closures.within(span.start, span.horizon);
        let curves = self.curves(span.horizon, &arrival_of)?;
        let Self { flights, layout, rules, objectives, clock, now, .. } = self;
        Ok(Case {
            heavy: rules.heavy(),
            soft: objectives.soften_windows(),
            flights,
            layout,
            rules,
            objectives,
            clock,
            now,
            arrivals,
            arrival_of,
            constraints,
            queue_of,
            by_id,
            closures,
            stated_closures,
            gaps,
            longest_gap,
            curves,
            span,
            time_to_build: started.elapsed(),
        })
    }

    fn index_flights(&self) -> Result<FxHashMap<String, usize>> {
        if self.flights.len() > MOST_FLIGHTS {
            return Err(Error::new(format!("there are {} flights", self.flights.len())).with_remedy(format!(
                "the most in one plan is {MOST_FLIGHTS}: pick a day or a runway with `--where`"
            )));
        }
        let mut by_id = FxHashMap::with_capacity_and_hasher(self.flights.len(), Default::default());
        for (index, flight) in self.flights.iter().enumerate() {
            let times = [Some(flight.ready()), flight.ctot(), flight.earliest(), flight.latest(), flight.departed()];
            times.into_iter().flatten().try_for_each(|time| in_range(time).map(drop)).map_err(|e| flight.blame(e))?;
            if by_id.insert(flight.id().to_owned(), index).is_some() {
                return Err(flight.blame(Error::new("another flight has this id").with_remedy("give each its own")));
            }
        }
        Ok(by_id)
    }

    fn check_columns(&self) -> Result<()> {
        const TYPED: [&str; 5] = ["ready", "ctot", "earliest", "latest", "weight"];
        let of_objectives = self.objectives.columns().into_iter().filter(|column| !TYPED.contains(&column.as_str()));
        let of_layout = self.layout.reads_wake().then(|| "wake".to_owned());
        let mut needed = self.rules.columns().into_iter().chain(of_objectives).chain(of_layout);
        match needed.find(|column| self.flights.iter().all(|flight| flight.lookup(column).is_none())) {
            Some(column) if !self.flights.is_empty() => Err(Error::new(format!("no flight has a `{column}`"))
                .with_remedy("a rule, an objective or the layout reads that column: add it to the flights")),
            _ => Ok(()),
        }
    }

    /// Each flight's queue; refuses a flight that cannot get from there to the runway.
    fn assign_queues(&self) -> Result<Vec<usize>> {
        let layout = &self.layout;
        let names = |role| layout.spots(role).map(|spot| layout.graph[spot].name());
        let find = |role, what, name| {
            names(role).position(|known| known == name).ok_or_else(|| Error::unknown(what, name, names(role)))
        };
        let mut routed = FxHashSet::default();
        let mut assign = |index: usize| {
            let flight = &self.flights[index];
            let queue = match flight.get("queue") {
                name if name.is_empty() || layout.open => 0,
                name => find(Role::Queue, "queue", name)?,
            };
            match (flight.departed(), flight.get("entrance")) {
                (None, _) if routed.insert((queue, flight.get("wake"))) => self.check_way_out(queue, flight)?,
                (None, _) | (_, "") => {}
                (Some(_), name) => drop(find(Role::Entrance, "entrance", name)?),
            }
            Ok(queue)
        };
        (0..self.flights.len()).map(|index| assign(index).map_err(|error| self.flights[index].blame(error))).collect()
    }

    fn check_way_out(&self, queue: usize, flight: &Flight) -> Result<()> {
        let (layout, wake) = (&self.layout, flight.get("wake"));
        if wake.is_empty() && layout.reads_wake() {
            return Err(Error::new("it has no wake category, and the layout excludes some")
                .with_remedy("fill the cell, or give `--default wake=M`"));
        }
        let leaves = |from| layout.has_way_out(from, wake, self.rules.heavy());
        let has_way =
            if layout.open { layout.spots(Role::Entrance).any(leaves) } else { leaves(NodeIndex::new(queue)) };
        if has_way {
            return Ok(());
        }
        Err(Error::new(format!("no entrance that it can reach admits its wake category `{wake}`"))
            .with_remedy("correct its category or queue, or the layout's `excludes`"))
    }

    fn span(&self, closures: &Closures, longest_gap: Seconds) -> Result<Span> {
        let starts = self.flights.iter().flat_map(|flight| [Some(flight.ready()), flight.departed()]).flatten();
        let first = starts.min().unwrap_or(0);
        let opening = |flight: &Flight| flight.opens().max(flight.departed().unwrap_or(Seconds::MIN));
        let latest = self.flights.iter().max_by_key(|flight| opening(flight));
        let now = self.now.map(in_range).transpose()?.filter(|_| latest.is_some());
        let mut last = latest.map_or(first, opening).max(now.unwrap_or(first));
        // The worst that can happen: nobody leaves until all are there, and then each needs the longest gap.
        for _ in 0..=self.flights.len() {
            last = closures.first_open(last).unwrap_or(last) + longest_gap;
        }
        match latest {
            Some(flight) if last - first > LONGEST_SPAN => Err(flight.blame(
                Error::new(format!("with gaps and closures, the plan could span {} s", last - first)).with_remedy(
                    format!("the most is {LONGEST_SPAN} s: check that all times are in seconds, from the same zero"),
                ),
            )),
            _ => Ok(Span { start: first, horizon: last }),
        }
    }

    fn ask_constraints(&self, arrivals: &[usize]) -> Result<Vec<Stated>> {
        let flights: Vec<&Flight> = arrivals.iter().map(|&flight| &self.flights[flight]).collect();
        let mut all = Vec::new();
        for constraint in &self.rules.constraints {
            let mut limits = OrderLimits { flights: &flights, stated: Stated::default() };
            constraint.plugin.limit(&mut limits).map_err(|error| about("constraint", &constraint.name, &error))?;
            all.push(limits.stated);
        }
        Ok(all)
    }

    fn curves(&self, horizon: Seconds, arrival_of: &[usize]) -> Result<Vec<Vec<Curve>>> {
        let first_opening = self.flights.iter().map(Flight::opens).min().unwrap_or(0);
        let (mut all, flights) = (Vec::new(), self.flights.len());
        for ranked in &self.objectives.list {
            let mut dearest = 0;
            for Term { name, factor, objective } in &ranked.terms {
                let mut curves = Vec::with_capacity(flights);
                for (flight, &turn) in self.flights.iter().zip(arrival_of) {
                    let context = CostContext { first_opening, horizon, flights, turn, clock: &*self.clock };
                    let blame = |error: Error| flight.blame(about("objective", name, &error));
                    let curve = objective.cost(flight, &context).map_err(blame)?;
                    curve.check().map_err(blame)?;
                    let by_place = curve.shift_cost().greatest(context.shifts());
                    dearest += i128::from(*factor) * (i128::from(curve.at(horizon + 1)) + i128::from(by_place));
                    if dearest > GREATEST_VALUE {
                        return Err(blame(Error::new("the costs could overflow").with_remedy("use smaller weights")));
                    }
                    curves.push(curve);
                }
                all.push(curves);
            }
        }
        Ok(all)
    }
}

/// The same error, with the plugin that raised it.
fn about(family: &str, name: &str, error: &Error) -> Error {
    let named = Error::new(format!("{family} `{name}`: {}", error.cause()));
    named.with_remedy(error.remedy().map_or_else(|| format!("correct the flight or the {family}"), str::to_owned))
}
