//! A solver's searches: its own, after those of the solvers that it starts from.

use std::sync::Arc;

use super::decomposition::Searcher;
use super::rounds::Engine;
use super::search::Search;
use crate::nodes::{NodeRef, Schedule};
use crate::task::Task;

#[derive(Clone)]
pub(crate) struct Recipe {
    /// The solver whose schedule it starts from.
    pub start: Option<Arc<Recipe>>,
    pub searcher: Searcher,
}

/// The loops of a recipe without its decompositions, each of which starts from the schedule of the one before.
pub(crate) struct Chain {
    engines: Vec<Engine>,
}

impl Chain {
    pub fn new(task: &Task, recipe: &Recipe) -> Self {
        let last_first = std::iter::successors(Some(recipe), |recipe| recipe.start.as_deref());
        let mut engines: Vec<Engine> =
            last_first.map(|it| Engine::new(task.clone(), it.searcher.blocks.clone())).collect();
        engines.reverse();
        Self { engines }
    }

    /// The best way to finish a node that they find, and the work that took.
    pub fn finish(&mut self, node: NodeRef<'_>) -> (Option<Schedule>, u64) {
        let (mut best, mut work) = (None, 0);
        for engine in &mut self.engines {
            engine.restart_from(node);
            engine.standing_mut().offer(best);
            work += engine.run(u64::MAX);
            best = engine.standing().best().cloned();
        }
        (best, work)
    }
}
