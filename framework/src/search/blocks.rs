//! The traits of the blocks that a solver is made of.
//!
//! Each search gets its own clone of a block, so a block may keep state in fields marked `#[serde(skip)]`.

use std::sync::Arc;

use dyn_clone::DynClone;

use super::engine::Engine;
use super::{Expansion, Nodes, Schedule, Standing, Task};
use crate::Result;

/// What a solver's nodes are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mode {
    /// Schedules that grow by one take-off in each round.
    Growing,
    /// Complete orders, changed in each round.
    Reordering,
}

/// Makes the children of a batch of parents.
pub trait Neighbourhood: Send + Sync {
    /// What its nodes are.
    fn mode(&self) -> Mode;

    /// Makes the children.
    fn expand(&self, parents: &mut Expansion<'_>);
}

/// Ranks the children of each parent, cheaply, for a filter.
pub trait Local: DynClone + Send + Sync {
    /// Gives each node its rank, with [`Nodes::rank_by`].
    fn rank(&mut self, nodes: &mut Nodes<'_>);

    /// Whether it can rank such nodes. By default it ranks growing schedules only.
    fn works_in(&self, mode: Mode) -> bool {
        mode == Mode::Growing
    }
}

/// Scores nodes across parents, by an estimate or a bound.
pub trait Global: DynClone + Send + Sync {
    /// Gives each node its score, which until then is its cost so far.
    fn score(&mut self, nodes: &mut Nodes<'_>);

    /// Whether it can score such nodes. By default it scores growing schedules only.
    fn works_in(&self, mode: Mode) -> bool {
        mode == Mode::Growing
    }

    /// Loads what its settings refer to, and refuses settings that make no sense.
    fn prepare(&mut self) -> Result<()> {
        Ok(())
    }
}

/// Drops nodes. The engine records what is dropped on no sure ground, so no block can cause a false proof.
pub trait Pruning: DynClone + Send + Sync {
    /// Drops nodes.
    fn prune(&mut self, nodes: &mut Nodes<'_>);

    /// Whether it can prune such nodes. By default it prunes growing schedules only.
    fn works_in(&self, mode: Mode) -> bool {
        mode == Mode::Growing
    }

    /// Whether it runs before the global evaluators, to spare them work.
    fn runs_before_scoring(&self) -> bool {
        false
    }

    /// Whether it reads the local evaluator's ranks.
    fn needs_ranks(&self) -> bool {
        false
    }

    /// Whether it keeps only children that beat their parent, so that reordering comes to an end.
    fn descends(&self) -> bool {
        false
    }

    /// Whether it may ask for further passes. Early passes then also put off the deepest overtaking.
    fn widens(&self) -> bool {
        false
    }

    /// Called after a pass without a proof. Returns whether the next one would keep more.
    fn widen(&mut self) -> bool {
        false
    }
}

/// Solves a task by way of easier tasks. The bounds that it states are taken on trust.
pub trait Decomposition: Send + Sync {
    /// Starts a search of `task`. `inner` starts the rest of the solver on any task.
    fn start(&self, task: Task, inner: Searcher) -> Box<dyn Search>;
}

/// A search under way, which can be advanced a little at a time.
pub trait Search: Send {
    /// Does about `work` nodes of work, and returns how much it did.
    fn advance(&mut self, work: u64) -> u64;

    /// What it knows so far.
    fn standing(&self) -> &Standing;

    /// The same, to offer it a schedule or a bound.
    fn standing_mut(&mut self) -> &mut Standing;

    /// Whether it has nothing left to try.
    fn is_exhausted(&self) -> bool;

    /// Whether more work could bring anything.
    fn is_open(&self) -> bool {
        !self.standing().is_settled() && !self.is_exhausted()
    }
}

/// The blocks of the engine's loop.
#[derive(Clone)]
pub(crate) struct Blocks {
    pub neighbourhood: Arc<dyn Neighbourhood>,
    pub local: Option<Box<dyn Local>>,
    pub global: Vec<Box<dyn Global>>,
    pub pruning: Vec<Box<dyn Pruning>>,
}

dyn_clone::clone_trait_object!(Local);
dyn_clone::clone_trait_object!(Global);
dyn_clone::clone_trait_object!(Pruning);

/// The part of a solver that lies inside a [`Decomposition`].
#[derive(Clone)]
pub struct Searcher {
    pub(crate) decompositions: Vec<Arc<dyn Decomposition>>,
    pub(crate) blocks: Arc<Blocks>,
}

impl Searcher {
    /// Starts a search of `task` that knows the order of `hint`, a schedule that holds at least its flights.
    pub fn start(&self, task: Task, hint: Option<&Schedule>) -> Box<dyn Search> {
        let known = hint.and_then(|hint| task.follow(hint));
        let mut search = match self.decompositions.split_first() {
            Some((first, rest)) => {
                first.start(task, Self { decompositions: rest.to_vec(), blocks: self.blocks.clone() })
            }
            None => Box::new(Engine::new(task, self.blocks.clone())),
        };
        search.standing_mut().offer(known);
        search
    }
}
