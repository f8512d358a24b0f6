//! The acceptance rule `tabu`.

use holdshort_framework::register;
use holdshort_framework::search::{Acceptance, Course, Proposal, Relocation};
use schemars::JsonSchema;
use serde::Deserialize;

/// Takes the best child, however bad, whose move does not send a flight back the way it came a few rounds ago.
///
/// Of the flights that a move shifts, those that go furthest count. A child that beats the best order is never tabu.
#[derive(Clone, Deserialize, JsonSchema)]
#[serde(default)]
struct Tabu {
    /// A move is tabu for so many rounds, and for up to as many more by chance.
    tenure: u32,
    /// The search ends after so many rounds for each flight without a new best.
    patience: u32,
    #[serde(skip)]
    bans: Vec<Ban>,
}

/// The rounds from which a flight may move again.
#[derive(Clone, Default)]
struct Ban {
    forward: usize,
    back: usize,
}

impl Default for Tabu {
    fn default() -> Self {
        Self { tenure: 4, patience: 300, bans: Vec::new() }
    }
}

impl Acceptance for Tabu {
    fn accepts(&mut self, proposal: &Proposal, course: &mut Course) -> bool {
        self.bans.resize(course.task().len(), Ban::default());
        let distance = |it: &Relocation| it.from.abs_diff(it.to);
        let furthest = proposal.relocations().map(|it| distance(&it)).max().unwrap_or(0);
        let movers = || proposal.relocations().filter(|it| distance(it) == furthest);
        let is_banned = |it: Relocation| {
            let ban = &self.bans[it.mover];
            course.round() < if it.to < it.from { ban.forward } else { ban.back }
        };
        if movers().any(is_banned) && proposal.rating() >= course.best() {
            return false;
        }
        let tenure = self.tenure as usize;
        let until = course.round() + 1 + tenure + course.random().below(tenure + 1);
        for Relocation { mover, from, to, .. } in movers() {
            *if to < from { &mut self.bans[mover].back } else { &mut self.bans[mover].forward } = until;
        }
        true
    }

    fn goes_on(&mut self, course: &mut Course) -> bool {
        course.idle_rounds() < (self.patience as usize).saturating_mul(course.task().len())
    }
}

register!(Acceptance, "tabu", Tabu);
