//! Makes a plan from a problem of what is known. It never sees the true times.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use web_time::Instant;

use super::day::Replanning;
use crate::check::Entry;
use crate::library::{Compiled, Solver};
use crate::limits::Limits;
use crate::model::{Constraint, OrderLimits, Seconds};
use crate::problem::{Case, Departure, Ingredients, Status};
use crate::settings::Result;
use crate::solve::{self, Workshop};

pub(super) struct Replanner<'a> {
    solver: &'a Solver,
    limits: &'a Limits,
    /// The order of the last plan, which the next starts from.
    order: Vec<Entry>,
    /// The tables of the last problem, whose area the next takes over.
    tables: Option<Compiled>,
    /// By flight: the take-off that it was last given.
    times: FxHashMap<String, Seconds>,
    pub replanning: Replanning,
    pub work: u64,
}

pub(super) struct Plan {
    pub case: Arc<Case>,
    /// Without those that have left.
    pub departures: Vec<Departure>,
    pub is_proven: bool,
}

impl<'a> Replanner<'a> {
    pub fn new(solver: &'a Solver, limits: &'a Limits, first_order: &[Entry]) -> Self {
        let order = Entry::in_order(first_order).into_iter().map(|entry| Entry::new(&entry.id)).collect();
        Self {
            solver,
            limits,
            order,
            tables: None,
            times: FxHashMap::default(),
            replanning: Replanning::default(),
            work: 0,
        }
    }

    /// The `frozen` flights go first, in that order, if there is such a plan.
    pub fn plan(&mut self, known: Ingredients, frozen: Vec<String>) -> Result<Plan> {
        let started = Instant::now();
        let mut plan = None;
        if !frozen.is_empty() {
            let rules = known.rules.clone().with_constraint("freeze", Frozen(frozen));
            plan = self.solve(Ingredients { rules, ..known.clone() })?;
            self.replanning.freezes_given_up += usize::from(plan.is_none());
        }
        let plan = match plan {
            Some(plan) => plan,
            None => self.solve(known.clone())?.map_or_else(|| self.without_search(known), Ok)?,
        };
        self.take_note(&plan, started);
        Ok(plan)
    }

    fn compile(&mut self, known: Ingredients) -> Result<Compiled> {
        Workshop::after(self.tables.take().as_ref().map(|earlier| &earlier.0), Arc::new(known.into_case()?))
            .map(Compiled)
    }

    fn solve(&mut self, known: Ingredients) -> Result<Option<Plan>> {
        let (tables, recipe) = (self.compile(known)?, &self.solver.recipe);
        // A solver that tries only the first arrival would otherwise pick the better of its own order and the last.
        let earlier = if recipe.start.is_some() || !recipe.has_one_order() { &self.order[..] } else { &[] };
        let (answer, case) = (self.solver.solve_compiled(&tables, self.limits, earlier)?, tables.0.case.clone());
        (self.work, self.tables) = (self.work + answer.work, Some(tables));
        Ok(answer.objective.map(|_| Plan::new(case, answer.departures, answer.status == Status::Optimal)))
    }

    /// Keeps to the last order. Where the past has made a constraint impossible, the order of arrival breaks it least.
    pub fn without_search(&mut self, known: Ingredients) -> Result<Plan> {
        let tables = self.compile(known)?;
        let by_arrival = || tables.first_come_first_served().map(<[_]>::to_vec);
        let departures = solve::follow(&tables.0, &self.order).map_or_else(by_arrival, Ok)?;
        Ok(Plan::new(self.tables.insert(tables).0.case.clone(), departures, false))
    }

    /// For each plan that comes into force, searched for or not.
    pub fn note_times(&mut self, plan: &Plan) {
        for departure in &plan.departures {
            let before = self.times.insert(departure.id.clone(), departure.takeoff);
            before.into_iter().for_each(|time| self.replanning.takeoff_changes.note(departure.takeoff - time));
        }
    }

    fn take_note(&mut self, plan: &Plan, started: Instant) {
        let before: FxHashMap<&str, usize> = self.order.iter().map(|entry| entry.id.as_str()).zip(0..).collect();
        let shared = plan.departures.iter().filter_map(|departure| before.get(departure.id.as_str()).copied());
        let mut places: Vec<(usize, usize)> = shared.zip(0..).collect();
        places.sort_unstable();
        let figures = &mut self.replanning;
        for moved in places.iter().zip(0..).map(|((_, now), then)| now.abs_diff(then)).filter(|&moved| moved > 0) {
            figures.place_changes += 1;
            figures.places_moved += moved;
            figures.furthest_move = figures.furthest_move.max(moved);
        }
        figures.plans += 1;
        figures.proven += usize::from(plan.is_proven);
        figures.slowest_seconds = figures.slowest_seconds.max(started.elapsed().as_secs_f64());
        self.order = plan.departures.iter().map(|departure| Entry::new(&departure.id)).collect();
    }
}

impl Plan {
    fn new(case: Arc<Case>, mut departures: Vec<Departure>, is_proven: bool) -> Self {
        departures.drain(..case.flights.len() - case.waiting().count());
        Self { case, departures, is_proven }
    }
}

/// These flights go before all others, in this order.
struct Frozen(Vec<String>);

impl Constraint for Frozen {
    fn limit(&self, order: &mut OrderLimits<'_>) -> Result<()> {
        let flights = order.flights();
        let frozen: Vec<usize> = self.0.iter().filter_map(|id| flights.iter().position(|it| it.id() == id)).collect();
        frozen.windows(2).for_each(|pair| order.before(pair[0], pair[1]));
        for other in (0..flights.len()).filter(|other| !frozen.contains(other)) {
            frozen.last().into_iter().for_each(|&last| order.before(last, other));
        }
        Ok(())
    }
}
