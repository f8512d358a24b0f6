//! Puts a problem together, and refuses pieces that do not fit each other or the limits.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use web_time::Instant;

use super::case::{Case, Past, Span};
use super::costing::{Costing, about};
use super::gaps::{Questions, RuleGaps};
use super::routing::{Choice, Routing};
use super::travel::{self, Travel};
use crate::costs::{Curve, Objectives};
use crate::model::{
    Clock, Closures, FURTHEST, Flight, Layout, OrderLimits, PlainSeconds, Role, Rules, Seconds, Sheet, Stated,
    StatedClosures, in_range,
};
use crate::settings::{Error, ErrorKind, Located, Result};

pub(crate) const MOST_FLIGHTS: usize = 100_000;
/// The search counts seconds in 32 bits, with room to spare.
const LONGEST_SPAN: Seconds = 1_000_000_000;

#[derive(Clone)]
pub(crate) struct Ingredients {
    pub flights: Vec<Flight>,
    pub layout: Layout,
    pub rules: Rules,
    pub objectives: Objectives,
    pub clock: Arc<dyn Clock>,
    pub now: Option<Seconds>,
    pub past: Past,
    /// Set for a variant of a problem, whose closures must stay on their days whichever flights it has.
    pub closures: Option<StatedClosures>,
    /// A flight may be held until this time although nothing else asks for that.
    pub held_until: Option<Seconds>,
    /// The rules' answers, where only the objectives have changed. Formulas can take seconds to give them.
    pub gaps: Option<Vec<RuleGaps>>,
}

impl Ingredients {
    pub fn new(flights: Vec<Flight>) -> Self {
        let (layout, rules, objectives, past) = Default::default();
        Self {
            flights,
            layout,
            rules,
            objectives,
            past,
            clock: Arc::new(PlainSeconds),
            now: None,
            closures: None,
            held_until: None,
            gaps: None,
        }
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
            past: Past::default(),
            closures: Some(case.stated_closures.clone()),
            held_until: None,
            gaps: None,
        }
    }

    pub fn into_case(self) -> Result<Case> {
        let started = Instant::now();
        if self.objectives.list.is_empty() {
            return Err(Error::new("the problem has no objective").with_remedy("call `objectives` on the builder"));
        }
        let by_id = self.index_flights()?;
        let sheet = self.sheet();
        let routing = Routing::new(&self.flights, &self.layout, &self.rules, &sheet)?;
        self.check_columns(&routing)?;
        self.layout.check_categories(&self.rules)?;
        let questions = Questions { flights: &self.flights, sheet: &sheet, routing: &routing, layout: &self.layout };
        let ask = || self.rules.rules.iter().map(|rule| questions.ask(rule)).collect();
        let gaps: Vec<RuleGaps> = self.gaps.clone().map_or_else(ask, Ok)?;
        routing.check(&self.flights, &self.layout, &self.rules)?;
        let longest_gap = gaps.iter().map(RuleGaps::longest).max().unwrap_or(0).into();

        let mut arrivals: Vec<usize> = (0..self.flights.len()).collect();
        arrivals.sort_by_key(|&flight| self.flights[flight].ready());
        let (mut arrival_of, mut turn_of, mut counts) = (vec![0; arrivals.len()], vec![0; arrivals.len()], [0; 2]);
        for (number, &flight) in arrivals.iter().enumerate() {
            let count = &mut counts[routing.operations[flight] as usize];
            (arrival_of[flight], turn_of[flight]) = (number, *count);
            *count += 1;
        }
        let constraints = self.ask_constraints(&arrivals)?;
        let ready = |flight: Option<&usize>| flight.map_or(0, |&flight| self.flights[flight].ready());
        let midday = ready(arrivals.first()).midpoint(ready(arrivals.last()));
        let stated_closures = self.closures.clone().map_or_else(|| self.rules.closures(&*self.clock, midday), Ok)?;
        let (common, closure_rules) = self.closures_by_runway(&stated_closures)?;
        let first_move = self.now.map(in_range).transpose()?.max(self.past.last_move);
        let travel = || Travel::new(&self.flights, &self.layout, &routing, &*self.clock, first_move);
        let travel = self.layout.has_travel().then(travel).transpose()?;
        let last_start = travel.iter().flat_map(|travel| &travel.sets_off).copied().max();
        let mut span = self.span(&closure_rules, longest_gap, last_start)?;
        let costing = Costing {
            flights: &self.flights,
            objectives: &self.objectives,
            rules: &self.rules,
            sheet: &sheet,
            first_opening: self.flights.iter().map(Flight::opens).chain(self.past.first_opening).min().unwrap_or(0),
            turns: &turn_of,
            least_taxi: &routing.least_taxi(&self.flights, &self.layout, travel.as_ref()),
        };
        let ((mut curves, remarks), groups) = (costing.curves(span.horizon)?, costing.groups()?);
        // Flights may wait for their targets, so the plan can run longer, and functions must be exact for that long.
        let mut last_target = None;
        while let Some(target) = curves.iter().flatten().filter_map(Curve::falls_until).max()
            && Some(target) > last_target
        {
            last_target = Some(target);
            span = self.span(&closure_rules, longest_gap, last_target.max(last_start))?;
            (curves, _) = costing.curves(span.horizon)?;
        }
        let Self { flights, layout, rules, objectives, clock, now, past, .. } = self;
        Ok(Case {
            closures: common.within(span.start, span.horizon),
            runway_closures: closure_rules.iter().map(|own| own.within(span.start, span.horizon)).collect(),
            has_targets: last_target.is_some(),
            soft: objectives.soften_windows(),
            flights,
            layout,
            rules,
            objectives,
            clock,
            now,
            past,
            arrivals,
            arrival_of,
            constraints,
            turn_of,
            routing,
            travel,
            by_id,
            closure_rules,
            stated_closures,
            gaps,
            longest_gap,
            curves,
            groups,
            remarks,
            sheet,
            span,
            time_to_build: started.elapsed(),
        })
    }

    fn sheet(&self) -> Sheet {
        let name = |queue| self.layout.spots(Role::Queue).nth(queue).map_or("", |it| self.layout.graph[it].name());
        let mut sheet = Sheet::new(&self.flights, self.clock.clone(), name(0));
        sheet.heavy = self.rules.heavy();
        if let Some(choice) = Choice::among(&self.layout) {
            let open = self.flights.iter().filter(|flight| flight.get("queue").is_empty());
            let chosen = open.map(|flight| (flight, choice.of(flight))).filter(|(_, queue)| *queue > 0);
            sheet.chosen_queues.extend(chosen.map(|(flight, queue)| (flight.id().into(), name(queue).into())));
        }
        sheet
    }

    fn index_flights(&self) -> Result<FxHashMap<String, usize>> {
        if self.flights.len() > MOST_FLIGHTS {
            return Err(Error::new(format!("there are {} flights", self.flights.len()))
                .with_remedy(format!("the most in one plan is {MOST_FLIGHTS}: pick a day or a runway"))
                .of_kind(ErrorKind::TooManyFlights));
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

    fn check_columns(&self, routing: &Routing) -> Result<()> {
        const TYPED: [&str; 5] = ["ready", "ctot", "earliest", "latest", "weight"];
        let of_objectives = self.objectives.columns().into_iter().filter(|column| !TYPED.contains(&column.as_str()));
        let of_layout = self.layout.reads_wake().then(|| "wake".to_owned());
        let is_planned =
            |column: &String| self.layout.has_runways() && ["movement", "runway"].contains(&column.as_str());
        let of_rules = self.rules.columns_for(&routing.present).into_iter().filter(|column| !is_planned(column));
        let mut needed = of_rules.chain(of_objectives).chain(of_layout);
        match needed.find(|column| self.flights.iter().all(|flight| flight.lookup(column).is_none())) {
            Some(column) if !self.flights.is_empty() => Err(Error::new(format!("no flight has a `{column}`"))
                .with_remedy("a rule, an objective or the layout reads that column: add it to the flights")),
            _ => Ok(()),
        }
    }

    /// Those of all runways together, and those of each.
    fn closures_by_runway(&self, stated: &StatedClosures) -> Result<(Closures, Vec<Closures>)> {
        let runways = self.layout.spots(Role::Runway).count().max(1);
        let (mut common, mut each) = (Closures::default(), vec![Closures::default(); runways]);
        for (name, closure) in stated {
            let find =
                |name: &Located<String>| self.layout.find_runway(name).map_err(|error| error.at(name.location()));
            let closed = name.as_ref().map(find).transpose()?.map_or(0..runways, |only| only..only + 1);
            if closed.len() == runways {
                common.add(closure);
            }
            each[closed].iter_mut().for_each(|own| own.add(closure));
        }
        if each.iter().any(|own| own.first_open(0).is_none()) {
            return Err(Error::new("a runway is closed at all times of day").with_remedy("add dates to its closures"));
        }
        Ok((common, each))
    }

    fn span(&self, closures: &[Closures], longest_gap: Seconds, last_wait: Option<Seconds>) -> Result<Span> {
        let starts = self.flights.iter().flat_map(|flight| [Some(flight.ready()), flight.departed()]).flatten();
        let first = starts.min().unwrap_or(0);
        let opening = |flight: &Flight| flight.opens().max(flight.departed().unwrap_or(Seconds::MIN));
        let latest = self.flights.iter().max_by_key(|flight| opening(flight));
        let now = self.now.map(in_range).transpose()?.filter(|_| latest.is_some());
        let taxi = self.layout.graph.node_weights().map(|spot| Seconds::from(spot.longest_taxi())).max().unwrap_or(0);
        let rolling = if self.layout.has_travel() { travel::longest_way(&self.layout) } else { 0 };
        let mut last = (latest.map_or(first, opening) + taxi)
            .max(now.max(last_wait).max(self.held_until).unwrap_or(first).min(FURTHEST));
        // The worst that can happen: nobody leaves until all are there, and then each needs the longest way and gap.
        for _ in 0..=self.flights.len() {
            last += rolling;
            last = closures.iter().filter_map(|own| own.first_open(last)).fold(last, Seconds::max) + longest_gap;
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
            constraint.plugin.limit(&mut limits).map_err(|error| about("constraint", &constraint.name, error))?;
            all.push(limits.stated);
        }
        Ok(all)
    }
}
