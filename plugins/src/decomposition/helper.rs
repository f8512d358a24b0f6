//! A search with a helper beside it, which only offers it schedules.

use holdshort_framework::search::{Search, Standing};

pub trait Helper: Send {
    /// Does up to about `work` for `own`, which has had `own_work` so far. Returns the work done.
    fn help(&mut self, own: &mut dyn Search, own_work: u64, work: u64) -> u64;
}

/// The helper may take half of the work. Bounds and proofs come from the search alone.
pub struct Helped<H> {
    own: Box<dyn Search>,
    own_work: u64,
    helper: H,
}

impl<H> Helped<H> {
    pub fn new(own: Box<dyn Search>, helper: H) -> Self {
        Self { own, own_work: 0, helper }
    }
}

impl<H: Helper> Search for Helped<H> {
    fn advance(&mut self, work: u64) -> u64 {
        let share = if self.own.is_proving() { work / 8 } else { work / 2 };
        let helped = self.helper.help(&mut *self.own, self.own_work, share);
        let done = self.own.advance(work.saturating_sub(helped).max(1));
        self.own_work += done;
        helped + done
    }

    fn standing(&self) -> &Standing {
        self.own.standing()
    }

    fn standing_mut(&mut self) -> &mut Standing {
        self.own.standing_mut()
    }

    fn is_exhausted(&self) -> bool {
        self.own.is_exhausted()
    }

    fn is_proving(&self) -> bool {
        self.own.is_proving()
    }
}
