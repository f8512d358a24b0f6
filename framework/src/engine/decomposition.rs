//! Searches that solve a task by way of easier ones, and how they nest around the loop.

use std::sync::Arc;

use super::rounds::Engine;
use super::search::Search;
use crate::blocks::Blocks;
use crate::nodes::Schedule;
use crate::reordering::following;
use crate::settings::Family;
use crate::task::{Property, Task};

/// Solves a task by way of easier tasks. The bounds that it states are taken on trust.
pub trait Decomposition: Send + Sync {
    /// Starts a search of `task`. `inner` starts the rest of the solver on any task.
    fn start(&self, task: Task, inner: Searcher) -> Box<dyn Search>;

    /// What it rests on. It is left out for a task that does not offer all of these.
    fn needs(&self) -> &[Property] {
        Property::USUAL
    }
}

impl Family for dyn Decomposition {
    const NAME: &'static str = "decomposition";
}

/// All of a solver that lies inside a [`Decomposition`].
#[derive(Clone)]
pub struct Searcher {
    /// Outermost first.
    decompositions: Arc<[Box<dyn Decomposition>]>,
    /// So many of them lie outside.
    depth: usize,
    pub(crate) blocks: Arc<Blocks>,
}

impl Searcher {
    pub(crate) fn new(decompositions: Vec<Box<dyn Decomposition>>, blocks: Arc<Blocks>) -> Self {
        Self { decompositions: decompositions.into(), depth: 0, blocks }
    }

    /// Starts a search of `task` that knows the order of `hint`, a schedule that holds at least its flights.
    pub fn start(&self, task: Task, hint: Option<&Schedule>) -> Box<dyn Search> {
        let known = hint.and_then(|hint| following::follow(&task.tables, hint.order_in(&task.tables)));
        let fits = |&depth: &usize| task.offers(self.decompositions[depth].needs());
        let mut search = match (self.depth..self.decompositions.len()).find(fits) {
            Some(depth) => self.decompositions[depth].start(task, Self { depth: depth + 1, ..self.clone() }),
            None => Box::new(Engine::new(task, self.blocks.clone())),
        };
        search.standing_mut().offer(known);
        search
    }
}
