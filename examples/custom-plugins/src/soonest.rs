//! A neighbourhood that grows schedules.

use holdshort::register;
use holdshort::search::{Expansion, Mode, Neighbourhood, TakeOffs};

/// Tries only the waiting flights that could take off soonest.
#[derive(serde::Deserialize, schemars::JsonSchema)]
struct Soonest {
    /// How many.
    flights: usize,
}

impl Neighbourhood for Soonest {
    fn mode(&self) -> Mode {
        Mode::Growing
    }

    fn expand(&self, parents: &mut Expansion) {
        parents.choose_take_offs(TakeOffs::default(), |parent| {
            let mut waiting: Vec<_> = parent.waiting().collect();
            waiting.sort_by_key(|&flight| (parent.earliest(flight), flight));
            waiting.into_iter().take(self.flights)
        });
    }
}

register!(Neighbourhood, "soonest", Soonest);
