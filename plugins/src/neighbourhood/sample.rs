//! The neighbourhood `sample`.

use std::num::NonZeroUsize;

use holdshort_framework::register;
use holdshort_framework::search::{Expansion, Mode, Neighbourhood, Order};
use schemars::JsonSchema;
use serde::Deserialize;

/// Draws moves of a complete order at random: a flight goes forward, goes back, or trades places with another.
#[derive(Deserialize, JsonSchema)]
#[serde(default)]
struct Sample {
    /// How many moves are drawn in each round. One that the layout or a constraint rules out makes no child.
    moves: NonZeroUsize,
    /// A flight moves by at most so many places; short moves are the likelier.
    reach: NonZeroUsize,
}

impl Default for Sample {
    fn default() -> Self {
        Self { moves: NonZeroUsize::MIN, reach: const { NonZeroUsize::new(8).unwrap() } }
    }
}

impl Sample {
    fn try_one(&self, order: &mut Order) {
        let (count, random) = (order.flights(), order.random());
        let longest = 1 + random.below(self.reach.get().min(count - 1));
        let distance = 1 + random.below(longest);
        let first = random.below(count - distance);
        let last = first + distance;
        match random.below(3) {
            0 => order.try_edit(first..last + 1, |at| if at == last { first } else { at + 1 }),
            1 => order.try_edit(first..last + 1, |at| if at == first { last } else { at - 1 }),
            _ => order.try_edit(first..last + 1, |at| if at == first || at == last { first + last - at } else { at }),
        };
    }
}

impl Neighbourhood for Sample {
    fn mode(&self) -> Mode {
        Mode::Reordering
    }

    fn expand(&self, parents: &mut Expansion) {
        parents.edit_orders(|order| {
            for _ in 0..self.moves.get() {
                if order.flights() < 2 || order.must_stop() {
                    return;
                }
                self.try_one(order);
            }
        });
    }
}

register!(Neighbourhood, "sample", Sample);
