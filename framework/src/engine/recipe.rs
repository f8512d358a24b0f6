//! A solver's searches: its own, after those of the solvers that it starts from.

use std::sync::Arc;

use super::decomposition::Searcher;
use super::name::Name;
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

impl Recipe {
    /// The solver that all the others start from.
    pub fn first(&self) -> &Self {
        self.start.as_ref().map_or(self, |start| start.first())
    }

    /// Whether its loop only times the order of arrival.
    pub fn has_one_order(&self) -> bool {
        self.searcher.blocks.neighbourhood.block.has_one_order()
    }
}

/// The loops of a recipe without its decompositions, each of which starts from the schedule of the one before.
pub(crate) struct Chain {
    engines: Vec<Engine>,
}

impl Chain {
    /// Without a `name`, it is a part of another search.
    pub fn new(task: &Task, recipe: &Recipe, name: Option<&Name>) -> Self {
        let last_first = std::iter::successors(Some(recipe), |recipe| recipe.start.as_deref());
        let mut engines: Vec<Engine> =
            last_first.map(|it| Engine::new(task.clone(), it.searcher.blocks.clone(), name.cloned())).collect();
        engines.reverse();
        Self { engines }
    }

    /// The best way to finish a node that they find, and the work that took.
    pub fn finish(&mut self, node: NodeRef<'_>) -> (Option<Schedule>, u64) {
        let (mut best, mut work) = (None, 0);
        for engine in &mut self.engines {
            engine.restart_from(node);
            engine.standing_mut().offer(best.clone());
            work += engine.run(u64::MAX);
            best = engine.standing().best().cloned().or(best);
        }
        (best, work)
    }
}
