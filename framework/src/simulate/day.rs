//! What came of a simulation.

use serde::Serialize;

use super::settings::Simulation;
use crate::library::Problem;
use crate::problem::Answer;

/// A day that was played.
#[derive(Clone)]
#[non_exhaustive]
pub struct Day {
    /// The problem with the true times. After an interrupt, it has only the flights that had left by then.
    pub problem: Problem,
    /// How it was played.
    pub simulation: Simulation,
    /// What happened. It is `feasible`, or `unknown` without a value if anything is broken.
    pub answer: Answer,
    /// Each rule that what happened breaks, in the checker's words.
    pub broken: Vec<String>,
    /// How the plans went.
    pub replanning: Replanning,
}

/// The plans of a day, in figures.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Replanning {
    /// How many were made. A proven plan is kept while there is no news.
    pub plans: usize,
    /// Of those, the ones that were proven best for what was known.
    pub proven: usize,
    /// The time that the slowest took, with building its problem.
    pub slowest_seconds: f64,
    /// How often a flight got another place among those that two plans in a row share.
    pub place_changes: usize,
    /// The places by which they moved, summed.
    pub places_moved: usize,
    /// The most places by which one moved at once.
    pub furthest_move: usize,
    /// How often no plan kept the frozen order, so that one was made without it.
    pub freezes_given_up: usize,
}
