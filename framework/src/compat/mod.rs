//! What programs written against an earlier release still call. Nothing else uses it, and all of it is hidden.

mod numbers;

use crate::area::Transition;
use crate::blocks::Nodes;
use crate::explain::Conflict;
use crate::ground::FlightIndex;
use crate::library::{self, Problem, Solver};
use crate::limits::Limits;
use crate::model::Layout;
use crate::nodes::Schedule;
use crate::reordering::subproblems;
use crate::settings::{Location, Plugin, Setting};
use crate::task::Task;

pub use crate::limits::Errand;
pub use crate::settings::Location as Place;

#[doc(hidden)]
impl Setting {
    pub fn place(&self) -> &Location {
        self.location()
    }
}

#[doc(hidden)]
impl Plugin {
    pub fn kind(&self) -> &'static str {
        self.family()
    }
}

#[doc(hidden)]
impl Layout {
    #[deprecated(note = "use `Transition::table`")]
    pub fn transitions(&self, most: usize) -> Vec<Transition> {
        Transition::table(self, most)
    }
}

#[doc(hidden)]
impl Problem {
    #[deprecated(note = "use `Solver::conflict`")]
    pub fn conflict(&self, solver: &Solver, limits: &Limits) -> Conflict {
        solver.conflict(self, limits)
    }
}

#[doc(hidden)]
impl Nodes<'_> {
    #[deprecated(note = "use `search::advanced::score_by_completion`")]
    pub fn score_by_completion(&mut self, solver: &Solver) {
        library::score_by_completion(self, solver);
    }
}

#[doc(hidden)]
impl Task {
    #[deprecated(note = "use `search::join`")]
    pub fn join<'a>(&self, schedules: impl IntoIterator<Item = &'a Schedule>) -> Schedule {
        subproblems::join(self, schedules)
    }

    #[deprecated(note = "use `search::follow`")]
    pub fn follow(&self, other: &Schedule) -> Option<Schedule> {
        subproblems::follow(self, other)
    }

    #[deprecated(note = "use `search::follow_order`")]
    pub fn follow_order(&self, order: &[usize]) -> Option<Schedule> {
        subproblems::follow_order(self, &order.iter().copied().map(FlightIndex::new).collect::<Vec<_>>())
    }

    #[deprecated(note = "use `search::near`")]
    #[must_use]
    pub fn near(&self, schedule: &Schedule, places: u32) -> Self {
        subproblems::near(self, schedule, places)
    }
}
