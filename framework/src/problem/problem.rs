//! A problem as callers build and read it.

use std::sync::Arc;

use super::case::Case;
use super::ingredients::{Ingredients, MOST_FLIGHTS};
use super::warnings;
use crate::costs::Objectives;
use crate::model::{Clock, Flight, Layout, Role, Rules, Seconds};
use crate::settings::Result;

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

    pub(crate) fn with_flights(&self, flights: Vec<Flight>) -> ProblemBuilder {
        ProblemBuilder { ingredients: Ingredients::like(&self.case, flights) }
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

    /// The name of the queue that a flight arrives in. An open layout has none.
    pub fn queue_of(&self, id: &str) -> Option<&str> {
        let case = &self.case;
        let queue = case.layout.spots(Role::Queue).nth(case.queue_of[*case.by_id.get(id)?])?;
        Some(case.layout.graph[queue].name())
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

    /// The closures as `(from, to)`, in order. A daily one is listed for each day that a plan can reach.
    pub fn closures(&self) -> &[(Seconds, Seconds)] {
        &self.case.closures
    }

    /// What is allowed but most likely not meant, in words: rules that ask for nothing, or name what no flight has.
    pub fn warnings(&self) -> Vec<String> {
        warnings::of(&self.case)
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

    pub(crate) fn with_constraints_of(mut self, rules: Rules) -> Self {
        self.ingredients.rules.constraints = rules.constraints;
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
