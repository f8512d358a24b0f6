//! The public methods that ask a later room about an earlier room's type. Each only passes the question on.
//!
//! All other methods stand with their type.

use crate::area::{Transition, table};
use crate::blocks::Nodes;
use crate::check::{Entry, Verdict, evaluation};
use crate::engine::completion;
use crate::explain::{Conflict, Hold, conflict, reasons};
use crate::ground::FlightIndex;
use crate::limits::Limits;
use crate::model::{Flight, Layout, Seconds};
use crate::nodes::Schedule;
use crate::problem::{Departure, Problem};
use crate::reordering::following;
use crate::settings::Result;
use crate::simulate::world;
use crate::solve::{Solver, reference, timing};
use crate::task::Task;

impl Layout {
    /// Up to `most` rows of its transition table, from the empty area on, for flights that every spot admits.
    ///
    /// Only the least committed outcomes are listed: a move that can wait, waits.
    pub fn transitions(&self, most: usize) -> Vec<Transition> {
        table::transitions(self, most)
    }
}

impl Problem {
    /// Checks a plan. What it leaves open of moves, entrances and times is filled in as is best under the objectives.
    ///
    /// The search for that stops after some seconds of work; the verdict's `timing` says if it did.
    pub fn check(&self, plan: &[Entry]) -> Verdict {
        self.check_within(plan, &Limits::none().with_work(5_000_000))
    }

    /// The same, with these limits on the search for the best timing.
    pub fn check_within(&self, plan: &[Entry], limits: &Limits) -> Verdict {
        timing::check(&self.case, plan, limits)
    }

    /// For each objective, the values of its [terms](crate::Objectives::terms) without their factors.
    pub fn evaluate_terms(&self, departures: &[Departure]) -> Vec<Vec<i64>> {
        evaluation::terms(&self.case, departures)
    }

    /// Each objective's value for these take-offs, valid or not. Unknown flights count for nothing.
    pub fn evaluate(&self, departures: &[Departure]) -> Vec<i64> {
        evaluation::values(&self.case, departures)
    }

    /// The flights in order of arrival, each as early as it can leave. This always exists, since it may miss slots and break constraints.
    pub fn first_come_first_served(&self) -> Result<Vec<Departure>> {
        reference::first_come_first_served(&self.case)
    }

    /// The flights as they stand at `time` under a valid plan: with `takeoff` if they left before it, or `holding_at`.
    pub fn flights_at(&self, departures: &[Departure], time: Seconds) -> Vec<Flight> {
        world::flights_at(&self.case, departures, time)
    }

    /// For each departure of a valid plan, what keeps it from being a second sooner.
    pub fn explain(&self, departures: &[Departure]) -> Vec<Hold> {
        reasons::of(&self.case, departures)
    }

    /// For a problem that is proven infeasible, a small set of flights that conflict. `solver` must be able to prove.
    pub fn conflict(&self, solver: &Solver, limits: &Limits) -> Conflict {
        conflict::find(self, solver, limits)
    }
}

impl Task {
    /// Schedules of consecutive stretches of this task, or one of all its flights, as a schedule of this task.
    ///
    /// A take-off keeps its time unless an earlier stretch holds it up.
    pub fn join<'a>(&self, schedules: impl IntoIterator<Item = &'a Schedule>) -> Schedule {
        Schedule::joined(&self.tables, schedules)
    }

    /// This task's flights in the order of any other schedule, as far as the layout allows, each as early as can be.
    ///
    /// On a large layout, only a few of the ways to fly that order are tried.
    pub fn follow(&self, other: &Schedule) -> Option<Schedule> {
        following::follow_quickly(&self.tables, other.order_in(&self.tables))
    }

    /// The same task, in which no flight may be more than so many places from where a schedule of it has that flight.
    ///
    /// Its schedules are this task's too, but its bounds are not. So a widening search of it follows a large layout
    /// only roughly, and may end without a proof.
    #[must_use]
    pub fn near(&self, schedule: &Schedule, places: u32) -> Self {
        let (tables, mut gone) = (&*self.tables, [0; 2]);
        let (mut roster, mut shifts) = (tables.roster.clone(), vec![0; self.len()]);
        for flight in schedule.order_in(tables) {
            shifts[flight] = tables.shift(flight, gone);
            gone[tables.flight(flight).operation as usize] += 1;
        }
        roster.ordering.limit_shifts(shifts.iter().map(|shift| shift - i64::from(places)..=shift + i64::from(places)));
        roster.seeks_plans_only = true;
        self.with_roster(roster).with_known_ahead(tables.known_ahead.iter().copied().enumerate())
    }

    /// As [`follow`](Self::follow), for an order of the flights' numbers. `None` too unless it names each flight once.
    pub fn follow_order(&self, order: &[usize]) -> Option<Schedule> {
        let mut sorted = order.to_vec();
        sorted.sort_unstable();
        let flights = order.iter().copied().map(FlightIndex::new);
        sorted.into_iter().eq(0..self.len()).then(|| following::follow(&self.tables, flights.collect()))?
    }
}

impl Nodes<'_> {
    /// Scores each node by the schedule that `solver`, without its decompositions, finishes it to.
    ///
    /// The best of those is the answer if the search is stopped, or ends without a schedule of its own.
    pub fn score_by_completion(&mut self, solver: &Solver) {
        completion::score(self, &solver.recipe);
    }
}
