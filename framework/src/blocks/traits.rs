//! The traits of the blocks that a solver is made of.
//!
//! Each search gets its own clone of a block, so a block may keep state in fields marked `#[serde(skip)]`.

use dyn_clone::DynClone;

use super::expansion::Expansion;
use super::mode::Mode;
use super::nodes::Nodes;
use crate::settings::{Family, Result};
use crate::task::Property;
use crate::tuning::Passes;

/// Makes the children of a batch of parents.
pub trait Neighbourhood: Send + Sync {
    /// What its nodes are.
    fn mode(&self) -> Mode;

    /// Makes the children. Parents that get no call count as cut.
    fn expand(&self, parents: &mut Expansion<'_>);

    /// Whether it only times an order that is given. A large layout is then followed roughly, which is far quicker.
    fn has_one_order(&self) -> bool {
        false
    }

    /// Whether it may draw random numbers, so that an experiment's `repeats` hold for it. By default it may.
    fn may_be_random(&self) -> bool {
        true
    }
}

/// Ranks the children of each parent, cheaply, for a filter.
pub trait Local: DynClone + Send + Sync {
    /// Gives each node its rank, with [`Nodes::rank_by`].
    fn rank(&mut self, nodes: &mut Nodes<'_>);

    /// Whether it draws random numbers, so that an experiment gives it seeds.
    fn is_random(&self) -> bool {
        false
    }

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

    /// Whether its bounds are held against the best schedule when a search ends, which takes a call for each flight.
    fn is_audited(&self) -> bool {
        true
    }

    /// Whether it draws random numbers, so that an experiment gives it seeds.
    fn is_random(&self) -> bool {
        false
    }

    /// Loads what its settings refer to, and refuses settings that make no sense.
    fn prepare(&mut self) -> Result<()> {
        Ok(())
    }
}

/// Drops nodes. The engine records what is cut, so only a wrong claim to [`Nodes::drop_for_sure`] can cause a false proof.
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

    /// Whether it draws random numbers, so that an experiment gives it seeds.
    fn is_random(&self) -> bool {
        false
    }

    /// Whether it may ask for further passes. Early passes then also put off the deepest overtaking.
    fn widens(&self) -> bool {
        false
    }

    /// How those passes differ. [`Nodes::width`] follows from this.
    fn passes(&self) -> Option<Passes> {
        self.widens().then(Passes::default)
    }

    /// Called after a pass without a proof. Returns whether the next one would keep more.
    fn widen(&mut self) -> bool {
        false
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
