//! The neighbourhood `swap`.

use std::num::NonZeroUsize;

use holdshort_framework::register;
use holdshort_framework::search::{Expansion, Mode, Neighbourhood};
use schemars::JsonSchema;
use serde::Deserialize;

/// Lets two flights of a complete order trade places, in every way that the layout allows.
#[derive(Deserialize, JsonSchema)]
struct Swap {
    /// The two are at most so many places apart. Default: any number.
    reach: Option<NonZeroUsize>,
}

impl Neighbourhood for Swap {
    fn mode(&self) -> Mode {
        Mode::Reordering
    }

    fn may_be_random(&self) -> bool {
        false
    }

    fn expand(&self, parents: &mut Expansion) {
        parents.edit_orders(|order| {
            let count = order.flights();
            for first in 0..count {
                if order.must_stop() {
                    return;
                }
                for second in (first + 1..count).take(self.reach.map_or(count, usize::from)) {
                    let traded = |at| if at == first || at == second { first + second - at } else { at };
                    order.try_edit(first..second + 1, traded);
                }
            }
        });
    }
}

register!(Neighbourhood, "swap", Swap);
