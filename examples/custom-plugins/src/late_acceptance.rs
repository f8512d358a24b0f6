//! An acceptance rule.

use std::num::NonZeroUsize;

use holdshort::register;
use holdshort::search::{Acceptance, Course, Proposal, Rating};

/// Accepts an order that is no worse than the current one, or than the one that was current some rounds ago.
#[derive(Clone, serde::Deserialize, schemars::JsonSchema)]
struct LateAcceptance {
    /// How many rounds it looks back.
    rounds: NonZeroUsize,
    #[serde(skip)]
    past: Vec<Rating>,
}

impl Acceptance for LateAcceptance {
    fn accepts(&mut self, proposal: &Proposal, course: &mut Course) -> bool {
        self.past.resize(self.rounds.get(), course.current().clone());
        let then = std::mem::replace(&mut self.past[course.round() % self.rounds], course.current().clone());
        proposal.rating() <= course.current() || *proposal.rating() <= then
    }

    fn goes_on(&mut self, course: &mut Course) -> bool {
        course.idle_rounds() / 100 < self.rounds.get()
    }
}

register!(Acceptance, "late-acceptance", LateAcceptance);
