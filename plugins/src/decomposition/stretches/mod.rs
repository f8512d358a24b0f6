//! The decompositions `stretches` and `pieces`.
//!
//! Taking flights away never makes a case harder, so the optima of separate stretches make a bound on the whole.
//! Where no stretch holds up the next, their schedules together meet that bound.

mod day;
mod joining;
mod pieces;

use std::num::NonZeroUsize;

use holdshort_framework::register;
use holdshort_framework::search::{Decomposition, Property, Search, Searcher, Task};
use schemars::JsonSchema;
use serde::Deserialize;

use day::Day;
use joining::Joining;

const NEEDS: &[Property] = &[Property::FlightsCanBeRemoved, Property::TermsAreObjectives];
/// There a node takes about so many times as long, for the links that must be built.
const DEARER_ON_A_LARGE_LAYOUT: u64 = 8;
const USUAL_LEAST: NonZeroUsize = NonZeroUsize::new(12).unwrap();

/// Solves the stretches between quiet moments apart and in parallel, and joins those that touch. Exact.
///
/// A proof needs `stages` outside it if a greatest-counts objective comes before another.
#[derive(Deserialize, JsonSchema)]
#[serde(default)]
struct Stretches {
    /// The fewest flights worth a stretch of their own.
    least: NonZeroUsize,
}

impl Default for Stretches {
    fn default() -> Self {
        Self { least: USUAL_LEAST }
    }
}

impl Decomposition for Stretches {
    fn start(&self, task: Task, inner: Searcher) -> Box<dyn Search> {
        match Day::new(&task, &inner, self.least.get(), Joining::Soon) {
            Some(day) => Box::new(day),
            None => inner.start(task, None),
        }
    }

    fn needs(&self) -> &[Property] {
        NEEDS
    }
}

register!(Decomposition, "stretches", Stretches);

#[cfg(test)]
mod tests {
    use holdshort_framework::Status;

    use crate::fixture::{OPEN, on_route, problem, solve};

    const STRETCHES: &str = "decomposition = { type = 'stretches', least = 1 }";

    #[test]
    fn stretches_that_touch_are_solved_together() {
        // Alone, the first two leave at 0 and 200, which would hold the third until 400. Together it goes between.
        let flights = vec![on_route("a", 0), on_route("a", 0), on_route("a", 200).with_weight(9)];
        let answer = solve(&problem(flights, OPEN, "weighted-delay"), STRETCHES);
        assert_eq!((answer.status, answer.objective), (Status::Optimal, Some(vec![400])));
    }

    #[test]
    fn an_objective_after_a_greatest_one_is_not_proven_stretch_by_stretch() {
        // The first stretch ends soonest with a first, but the day's end leaves it free to send the weighty b first.
        let first = [on_route("a", 0), on_route("a", 0), on_route("b", 0).with_weight(9)];
        let flights = first.into_iter().chain([on_route("c", 5000)]).collect();
        let answer = solve(&problem(flights, OPEN, "makespan,weighted-delay"), STRETCHES);
        assert_eq!((answer.status, answer.bound), (Status::Feasible, Some(vec![5000, 0])));
    }
}
