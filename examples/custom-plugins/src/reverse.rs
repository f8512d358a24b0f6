//! A neighbourhood that changes complete orders.

use holdshort::register;
use holdshort::search::{Expansion, Mode, Neighbourhood};

/// Turns a run of flights round.
#[derive(serde::Deserialize, schemars::JsonSchema)]
struct Reverse {
    /// The most flights in a run.
    longest: usize,
}

impl Neighbourhood for Reverse {
    fn mode(&self) -> Mode {
        Mode::Reordering
    }

    fn expand(&self, parents: &mut Expansion) {
        parents.edit_orders(|order| {
            for first in 0..order.flights() {
                for last in (first..order.flights()).take(self.longest).skip(1) {
                    // For each place of the run: the place that its new flight comes from.
                    order.try_edit(first..last + 1, |place| first + last - place);
                }
            }
        });
    }
}

register!(Neighbourhood, "reverse", Reverse);
