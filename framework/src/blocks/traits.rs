//! The traits of the blocks that a solver is made of.
//!
//! Each search gets its own clone of a block, so a block may keep state in fields marked `#[serde(skip)]`.

use std::sync::Arc;

use dyn_clone::DynClone;

use super::acceptance::Acceptance;
use super::expansion::Expansion;
use super::mode::Mode;
use super::nodes::Nodes;
use crate::settings::{Family, Result};
use crate::task::{Property, Task};

/// Makes the children of a batch of parents.
pub trait Neighbourhood: Send + Sync {
    /// What its nodes are.
    fn mode(&self) -> Mode;

    /// Makes the children.
    fn expand(&self, parents: &mut Expansion<'_>);

    /// Whether it only times an order that is given. A large layout is then followed roughly, which is far quicker.
    fn has_one_order(&self) -> bool {
        false
    }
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

    /// What its bounds rest on. It is left out for a task that does not offer all of these.
    fn needs(&self) -> &[Property] {
        Property::USUAL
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

/// The blocks of the engine's loop.
pub(crate) struct Blocks {
    pub neighbourhood: Arc<dyn Neighbourhood>,
    pub local: Option<Box<dyn Local>>,
    pub global: Vec<Box<dyn Global>>,
    pub pruning: Vec<Box<dyn Pruning>>,
    pub acceptance: Option<Box<dyn Acceptance>>,
}

impl Blocks {
    pub fn new(neighbourhood: Arc<dyn Neighbourhood>) -> Self {
        Self { neighbourhood, local: None, global: Vec::new(), pruning: Vec::new(), acceptance: None }
    }

    /// Fresh copies of those that are sound for a task.
    pub fn for_task(&self, task: &Task) -> Self {
        let Self { neighbourhood, local, global, pruning, acceptance } = self;
        Self {
            neighbourhood: neighbourhood.clone(),
            local: local.clone(),
            global: global.iter().filter(|block| task.offers(block.needs())).cloned().collect(),
            pruning: pruning.clone(),
            acceptance: acceptance.clone(),
        }
    }

    /// Ranks, scores and prunes the children of a round.
    pub fn judge(&mut self, nodes: &mut Nodes<'_>) {
        self.local.iter_mut().for_each(|block| block.rank(nodes));
        self.pruning.iter_mut().filter(|block| block.runs_before_scoring()).for_each(|block| block.prune(nodes));
        self.global.iter_mut().for_each(|block| block.score(nodes));
        self.pruning.iter_mut().filter(|block| !block.runs_before_scoring()).for_each(|block| block.prune(nodes));
    }

    pub fn descends(&self) -> bool {
        self.pruning.iter().any(|block| block.descends())
    }

    pub fn may_widen(&self) -> bool {
        self.pruning.iter().any(|block| block.widens())
    }

    /// Tells every block that a pass has ended. Returns whether the next one would keep more.
    pub fn widen(&mut self) -> bool {
        self.pruning.iter_mut().fold(false, |is_wider, block| block.widen() | is_wider)
    }
}

dyn_clone::clone_trait_object!(Local);
dyn_clone::clone_trait_object!(Global);
dyn_clone::clone_trait_object!(Pruning);

impl Family for dyn Neighbourhood {
    const NAME: &'static str = "neighbourhood";
}

impl Family for dyn Local {
    const NAME: &'static str = "local";
}

impl Family for dyn Global {
    const NAME: &'static str = "global";
}

impl Family for dyn Pruning {
    const NAME: &'static str = "pruning";
}
