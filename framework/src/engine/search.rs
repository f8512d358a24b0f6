//! A search under way, whether it is the engine's loop or a decomposition around it.

use crate::nodes::Standing;

/// A search under way, which can be advanced a little at a time.
pub trait Search: Send {
    /// Does about `work` nodes of work, and returns how much it did.
    ///
    /// It should return early once it has a better schedule, since a work limit keeps only what has been handed up.
    fn advance(&mut self, work: u64) -> u64;

    /// What it knows so far.
    fn standing(&self) -> &Standing;

    /// The same, to offer it a schedule or a bound.
    fn standing_mut(&mut self) -> &mut Standing;

    /// Whether it has nothing left to try.
    fn is_exhausted(&self) -> bool;

    /// Whether it is on course for a proof, so that work is better spent on it than beside it.
    fn is_proving(&self) -> bool {
        false
    }

    /// Whether more work could bring anything.
    fn is_unfinished(&self) -> bool {
        self.is_open()
    }

    /// The former name of [`is_unfinished`](Self::is_unfinished), which a search may still override.
    #[doc(hidden)]
    fn is_open(&self) -> bool {
        !self.standing().is_settled() && !self.is_exhausted()
    }
}
