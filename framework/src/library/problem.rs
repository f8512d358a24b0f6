//! A problem as callers build and read it.

use std::sync::Arc;

use crate::check::{Entry, Verdict, evaluation, world};
use crate::costs::{Objectives, Unit};
use crate::explain::{Hold, reasons};
use crate::export::{self, IntegerProgram};
use crate::limits::Limits;
use crate::model::{Clock, Flight, Layout, Operation, Role, Rules, Seconds};
use crate::problem::{Case, Departure, Ingredients, MOST_FLIGHTS, assumptions, warnings};
use crate::settings::Result;
use crate::solve::{self, Workshop, timing};

/// A case to solve. Cloning it is cheap.
#[derive(Clone)]
pub struct Problem {
    pub(crate) case: Arc<Case>,
}

impl Problem {
    /// The most flights in one problem.
    pub const MOST_FLIGHTS: usize = MOST_FLIGHTS;

    /// Starts a problem with these flights, whose ids must differ.
    pub fn builder(flights: impl IntoIterator<Item = Flight>) -> ProblemBuilder {
        ProblemBuilder { ingredients: Ingredients::new(flights.into_iter().collect()) }
    }

    /// A builder with the same pieces, to make a variant of this problem.
    pub fn to_builder(&self) -> ProblemBuilder {
        self.with_flights(self.case.flights.clone())
    }

    /// The same problem under other objectives. The rules are not asked again.
    pub fn under(&self, objectives: Objectives) -> Result<Self> {
        let (same, gaps) = (self.to_builder().ingredients, Some(self.case.gaps.clone()));
        ProblemBuilder { ingredients: Ingredients { objectives, gaps, ..same } }.build()
    }

    pub(crate) fn with_flights(&self, flights: Vec<Flight>) -> ProblemBuilder {
        ProblemBuilder { ingredients: Ingredients::like(&self.case, flights) }
    }

    /// Checks a plan. What it leaves open of moves, entrances and times is filled in as is best under the objectives.
    ///
    /// The search for that stops after some seconds of work; the verdict's `timing` says if it did.
    pub fn check(&self, plan: &[Entry]) -> Verdict {
        self.check_within(plan, &Limits::none().with_work(5_000_000))
    }

    /// The same, within these limits.
    pub fn check_within(&self, plan: &[Entry], limits: &Limits) -> Verdict {
        timing::check(&self.case, plan, limits)
    }

    /// Each objective's value for these take-offs, valid or not. Unknown flights count for nothing.
    pub fn evaluate(&self, departures: &[Departure]) -> Vec<i64> {
        evaluation::values(&self.case, departures)
    }

    /// For each objective, the values of its [terms](crate::Objectives::terms) without their factors.
    pub fn evaluate_terms(&self, departures: &[Departure]) -> Vec<Vec<i64>> {
        evaluation::terms(&self.case, departures).into_iter().take(self.case.objectives.list.len()).collect()
    }

    /// The value of each of the objectives that are [capped](crate::Objectives::caps).
    pub fn evaluate_caps(&self, departures: &[Departure]) -> Vec<i64> {
        evaluation::of_caps(&self.case, departures)
    }

    /// For each term or cap that has groups: its name and unit, and each group with its value.
    pub fn evaluate_groups(&self, departures: &[Departure]) -> impl Iterator<Item = (&str, Unit, Vec<(&str, i64)>)> {
        let terms = evaluation::of_groups(&self.case, departures).into_iter();
        terms.map(|(term, values)| (term.name.as_str(), term.objective.unit(), values))
    }

    /// The flights in order of arrival, each as early as it can leave; where costs fall, at the times that cost least in
    /// all. This always exists, since it may miss slots and break constraints.
    pub fn first_come_first_served(&self) -> Result<Vec<Departure>> {
        solve::first_come_first_served(&Workshop::new(self.case.clone())?).map(<[_]>::to_vec)
    }

    /// The flights as they stand at `time` under a valid plan.
    pub fn flights_at(&self, departures: &[Departure], time: Seconds) -> Vec<Flight> {
        world::flights_at(&self.case, departures, time)
    }

    /// For each departure of a valid plan, what keeps it from being a second sooner.
    pub fn explain(&self, departures: &[Departure]) -> Vec<Hold> {
        reasons::of(&self.case, departures)
    }

    /// The flights, in the order given.
    pub fn flights(&self) -> &[Flight] {
        &self.case.flights
    }

    /// The flights in order of arrival; ties go by the order given.
    pub fn arrivals(&self) -> impl Iterator<Item = &Flight> {
        self.case.arrivals.iter().map(|&flight| &self.case.flights[flight])
    }

    /// The flight with this id.
    pub fn flight(&self, id: &str) -> Option<&Flight> {
        self.case.flight(id)
    }

    /// The name of the queue that a flight arrives in. An open layout has none, and nor has a landing.
    pub fn queue_of(&self, id: &str) -> Option<&str> {
        let case = &self.case;
        let flight = case.by_id.get(id).copied().filter(|&flight| !case.lands(flight))?;
        let queue = case.layout.spots(Role::Queue).nth(case.routing.queues[flight])?;
        Some(case.layout.graph[queue].name())
    }

    /// The seconds that a flight needs from where it is to this entrance, were it alone.
    pub fn taxi_of(&self, id: &str, entrance: &str) -> Option<Seconds> {
        Some(self.case.unimpeded_taxi(*self.case.by_id.get(id)?, self.case.layout.find(entrance)?))
    }

    /// Each queue and position by name, with the flights in it before anybody moves, head first.
    pub fn outset(&self) -> impl Iterator<Item = (&str, Vec<&Flight>)> {
        let spots = self.case.layout.graph.node_weights().zip(self.case.held_at_outset());
        let holders = spots.filter(|(spot, _)| matches!(spot.role, Role::Queue | Role::Position));
        holders.map(|(spot, held)| (spot.name(), held.into_iter().map(|flight| &self.case.flights[flight]).collect()))
    }

    /// The time before which no flight that is still there takes off, if one was set.
    pub fn now(&self) -> Option<Seconds> {
        self.case.now
    }

    /// The shift of each of a plan's flights: its place, less its place in the order of arrival. An unknown one has 0.
    pub fn shifts(&self, departures: &[Departure]) -> Vec<i64> {
        let flights = || departures.iter().map(|departure| self.case.by_id.get(&departure.id).copied());
        let mut shifts = self.case.shifts(flights().flatten());
        flights().map(|flight| flight.and_then(|_| shifts.next()).unwrap_or(0)).collect()
    }

    /// Whether a flight takes off or lands.
    pub fn operation_of(&self, id: &str) -> Option<Operation> {
        Some(self.case.operation(*self.case.by_id.get(id)?))
    }

    /// The gap that each separation asks between two flights, in the order of the rules. Each flight takes the first
    /// entrance or runway that admits it.
    pub fn gaps_between(&self, leader: &str, follower: &str) -> Option<Vec<Seconds>> {
        let Case { by_id, routing, layout, flights, gaps, .. } = &*self.case;
        let usage = |id: &str| {
            let flight = *by_id.get(id)?;
            Some((
                flight,
                routing.ways(layout, flight).find(|&it| routing.admits(layout, it, flight, &flights[flight]))?,
            ))
        };
        let ((leader, its_way), (follower, way)) = (usage(leader)?, usage(follower)?);
        Some(gaps.iter().map(|it| it.row(it.kind(leader, its_way))[it.kind(follower, way) as usize].into()).collect())
    }

    /// The holding area.
    pub fn layout(&self) -> &Layout {
        &self.case.layout
    }

    /// The objectives.
    pub fn objectives(&self) -> &Objectives {
        &self.case.objectives
    }

    /// How its times are written.
    pub fn clock(&self) -> &dyn Clock {
        &*self.case.clock
    }

    /// The closures of all runways together as `(from, to)`, in order. A daily one is listed for each day that a plan can reach.
    pub fn closures(&self) -> &[(Seconds, Seconds)] {
        &self.case.closures
    }

    /// The same for one runway, or for all if the layout has none of that name.
    pub fn closures_of(&self, runway: &str) -> &[(Seconds, Seconds)] {
        self.case.layout.find_runway(runway).map_or(&self.case.closures, |number| &self.case.runway_closures[number])
    }

    /// What is allowed but most likely not meant, in words: rules that ask for nothing, or name what no flight has.
    pub fn warnings(&self) -> Vec<String> {
        warnings::of(&self.case)
    }

    /// Those of the warnings that its objectives have given.
    pub fn remarks(&self) -> &[String] {
        &self.case.remarks
    }

    /// The same problem for another solver, under its first objective. What cannot be expressed is refused.
    pub fn integer_program(&self) -> Result<IntegerProgram> {
        export::of(&self.case)
    }

    /// What every bound and proof for it takes for granted, in words. Only a cost that is sampled adds anything.
    pub fn assumptions(&self) -> Vec<String> {
        assumptions::of(&self.case)
    }

    /// Its separations, constraints and closures.
    pub fn rules(&self) -> &Rules {
        &self.case.rules
    }

    /// Whether some cost falls with time, so that a flight may wait although it could go.
    pub fn has_targets(&self) -> bool {
        self.case.has_targets
    }

    /// Whether a constraint limits the order.
    pub fn has_constraints(&self) -> bool {
        !self.case.constraints.is_empty()
    }
}

/// The pieces of a [`Problem`]. Unless set, the layout is open and there are no rules. Objectives must be set.
#[derive(Clone)]
#[must_use]
pub struct ProblemBuilder {
    ingredients: Ingredients,
}

impl ProblemBuilder {
    /// The flights.
    pub fn flights(&self) -> &[Flight] {
        &self.ingredients.flights
    }

    /// Leaves out the flights for which `keep` is false.
    pub fn retain_flights(mut self, keep: impl FnMut(&Flight) -> bool) -> Self {
        self.ingredients.flights.retain(keep);
        self
    }

    /// Changes each flight.
    pub fn map_flights(mut self, change: impl FnMut(Flight) -> Flight) -> Self {
        self.ingredients.flights = self.ingredients.flights.into_iter().map(change).collect();
        self
    }

    /// Sets the holding area.
    pub fn layout(mut self, layout: Layout) -> Self {
        self.ingredients.layout = layout;
        self
    }

    /// Sets the separations and closures.
    pub fn rules(mut self, rules: Rules) -> Self {
        (self.ingredients.rules, self.ingredients.closures) = (rules, None);
        self
    }

    /// Sets what to minimise.
    pub fn objectives(mut self, objectives: Objectives) -> Self {
        self.ingredients.objectives = objectives;
        self
    }

    /// Sets how times are written. By default they are plain seconds.
    pub fn clock(mut self, clock: Arc<dyn Clock>) -> Self {
        self.ingredients.clock = clock;
        self
    }

    /// No flight that is still there takes off before `now`.
    pub fn now(mut self, now: impl Into<Option<Seconds>>) -> Self {
        self.ingredients.now = now.into();
        self
    }

    /// Checks the pieces against each other, and asks every rule and objective once.
    pub fn build(self) -> Result<Problem> {
        Ok(Problem { case: Arc::new(self.ingredients.into_case()?) })
    }
}
