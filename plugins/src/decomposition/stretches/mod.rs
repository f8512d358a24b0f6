//! The decomposition `stretches`, whose chain the side search `pieces` uses too.
//!
//! Taking flights away never makes a case harder, so the optima of separate stretches make a bound on the whole.
//! Where no stretch holds up the next, their schedules together meet that bound.

mod chain;
mod joining;

use std::num::{NonZeroU64, NonZeroUsize};

use holdshort_framework::register;
use holdshort_framework::search::{Decomposition, Property, Search, Searcher, Task};
use schemars::JsonSchema;
use serde::Deserialize;

pub(crate) use chain::Chain;
pub(crate) use joining::Joining;

pub(crate) const NEEDS: &[Property] = &[Property::FlightsCanBeRemoved, Property::TermsAreObjectives];

/// Solves the stretches between quiet moments apart and in parallel, and joins those that touch. Exact.
///
/// A proof needs `stages` outside it if a greatest-counts objective comes before another.
#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(default)]
pub(crate) struct Stretches {
    /// The fewest flights worth a stretch of their own.
    pub least: NonZeroUsize,
    /// The work that a new stretch gets before the others are looked at again, in nodes.
    pub first_turn: NonZeroU64,
    /// An unsolved stretch is joined only after this much work per flight. Until then it may touch the next only
    /// because its schedule is still poor.
    pub mature: u64,
    /// On a large layout a node counts so many times, for the moves that must be worked out.
    pub large_layout_weight: NonZeroU64,
}

impl Default for Stretches {
    fn default() -> Self {
        let count = |count| NonZeroU64::new(count).unwrap_or(NonZeroU64::MIN);
        let least = const { NonZeroUsize::new(12).unwrap() };
        Self { least, first_turn: count(4096), mature: 400, large_layout_weight: count(8) }
    }
}

impl Decomposition for Stretches {
    fn start(&self, task: Task, inner: Searcher) -> Box<dyn Search> {
        match Chain::new(&task, &inner, *self, Joining::Soon { mature: self.mature }) {
            Some(chain) => Box::new(chain),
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
