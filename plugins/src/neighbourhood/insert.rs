//! The neighbourhood `insert`.

use std::num::NonZeroUsize;

use holdshort_framework::register;
use holdshort_framework::search::{Expansion, Mode, Neighbourhood};
use schemars::JsonSchema;
use serde::Deserialize;

/// Takes one flight out of a complete order and puts it in elsewhere, in every way that the layout allows.
#[derive(Deserialize, JsonSchema)]
struct Insert {
    /// Moves a flight by at most so many places. Default: any number.
    reach: Option<NonZeroUsize>,
}

impl Neighbourhood for Insert {
    fn mode(&self) -> Mode {
        Mode::Reordering
    }

    fn may_be_random(&self) -> bool {
        false
    }

    fn expand(&self, parents: &mut Expansion) {
        parents.edit_orders(|order| {
            let count = order.flights();
            let reach = self.reach.map_or(count, usize::from).min(count);
            for from in 0..count {
                if order.must_stop() {
                    return;
                }
                for to in from + 1..count.min(from + reach + 1) {
                    let failed_at = order.try_edit(from..to + 1, |at| if at == to { from } else { at + 1 });
                    if failed_at.is_some_and(|at| at < to) {
                        break;
                    }
                }
                // One place forward is the flight in front moved one place back, which has been tried.
                for to in (from.saturating_sub(reach).max(order.first_place(from))..from.saturating_sub(1)).rev() {
                    order.try_edit(to..from + 1, |at| if at == to { from } else { at - 1 });
                }
            }
        });
    }
}

register!(Neighbourhood, "insert", Insert);
