//! The neighbourhood `take-off`.

use std::num::NonZeroUsize;

use holdshort_framework::register;
use holdshort_framework::search::{Expansion, Mode, Neighbourhood, TakeOffs};
use schemars::JsonSchema;
use serde::Deserialize;

/// A child is one more take-off, and stands for every placement in the area that allows its order.
#[derive(Default, Deserialize, JsonSchema)]
#[serde(default)]
struct TakeOff {
    /// Tries only so many of the waiting flights, in order of arrival. Default: all.
    reach: Option<NonZeroUsize>,
    /// Also makes take-offs that miss a hard slot, so that there is always an order to start another solver from.
    late: bool,
    /// Leaves out take-offs where another is provably at least as good, or that `lower-bound` or `prices` show to come too
    /// late to beat the best schedule. This keeps the search exact, but changes what a heuristic finds.
    shortcuts: bool,
}

impl Neighbourhood for TakeOff {
    fn mode(&self) -> Mode {
        Mode::Growing
    }

    fn expand(&self, parents: &mut Expansion) {
        let mut options = TakeOffs::default();
        (options.reach, options.late, options.shortcuts) = (self.reach.map(usize::from), self.late, self.shortcuts);
        parents.add_take_offs(options);
    }

    fn may_be_random(&self) -> bool {
        false
    }

    fn has_one_order(&self) -> bool {
        self.reach == Some(NonZeroUsize::MIN)
    }
}

register!(Neighbourhood, "take-off", TakeOff);
