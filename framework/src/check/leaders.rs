//! The take-offs that may still hold up a later one.

use crate::model::Seconds;
use crate::problem::{Case, Fact};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Leader {
    pub flight: usize,
    pub time: Seconds,
    /// Of its entrance.
    pub offset: u32,
}

/// Of the take-offs that no rule can tell apart, only the last is kept, since it asks for the most. So the list stays
/// short even where every flight has the same time.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(crate) struct Leaders(Vec<Leader>);

impl Leaders {
    /// The flights that have left already.
    pub fn departed(case: &Case) -> Self {
        let mut leaders = Self::default();
        for Fact { flight, time, entrance } in case.facts() {
            leaders.push(case, Leader { flight, time, offset: case.layout.graph[entrance].offset });
        }
        leaders
    }

    pub fn push(&mut self, case: &Case, new: Leader) {
        let is_alike = |old: &Leader| {
            case.gaps.iter().all(|rule| rule.kind(old.flight, old.offset) == rule.kind(new.flight, new.offset))
        };
        self.0.retain(|old| new.time.saturating_sub(old.time) <= case.longest_gap && !is_alike(old));
        self.0.push(new);
    }

    pub fn latest_first(&self) -> impl Iterator<Item = &Leader> {
        self.0.iter().rev()
    }
}
