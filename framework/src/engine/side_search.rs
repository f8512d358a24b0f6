//! Searches that work beside the main one, over one standing.

use super::decomposition::Searcher;
use super::search::Search;
use crate::nodes::Standing;
use crate::settings::{Family, Result};
use crate::task::{Property, Task};

/// An entry of a `portfolio`. It offers schedules and bounds to the main search, and learns from those of the others.
pub trait SideSearch: Send + Sync {
    /// Starts when its head start is over; `None` if it has nothing to do on this task. `inner` solves its subproblems.
    fn start(&self, task: &Task, inner: Searcher, standing: &Standing) -> Option<Box<dyn Turns>>;

    /// What it rests on. It is left out for a task that does not offer all of these.
    fn needs(&self) -> &[Property] {
        Property::USUAL
    }

    /// Whether it could have anything to do on a task that offers that. A portfolio with no such entry costs nothing.
    fn suits(&self, _task: &Task) -> bool {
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

impl Family for dyn SideSearch {
    const NAME: &'static str = "side-search";
}

/// A side search under way.
pub trait Turns: Send {
    /// Does about `work` nodes of work, and returns how much it did. The bounds that it states are taken on trust.
    fn take_turn(&mut self, work: u64, standing: &mut Standing) -> u64;

    /// Whether it has nothing left to try, whatever the others find.
    fn is_over(&self) -> bool;

    /// What its share of the work is to be multiplied by now. At 0 it waits.
    fn promise(&self, _standing: &Standing) -> f64 {
        1.0
    }

    /// A search of the whole task that knows more than the main one, and is to replace it.
    fn successor(&mut self) -> Option<Box<dyn Search>> {
        None
    }
}
