//! The take-offs that may still hold up a later one.

use petgraph::graph::NodeIndex;
use smallvec::SmallVec;

use crate::model::Seconds;
use crate::problem::{Case, Fact};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Leader {
    pub flight: usize,
    pub time: Seconds,
    pub way: NodeIndex,
}

/// Of the take-offs that no rule can tell apart, only the last is kept, since it asks for the most. So the list stays
/// short even where every flight has the same time.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(crate) struct Leaders(SmallVec<[Leader; 4]>);

impl Leaders {
    /// The flights that have left already.
    pub fn departed(case: &Case) -> Self {
        let mut leaders = Self::default();
        for Fact { flight, time, way } in case.facts() {
            leaders.push(case, Leader { flight, time, way });
        }
        leaders
    }

    pub fn push(&mut self, case: &Case, new: Leader) {
        let is_alike = |old: &Leader| {
            case.gaps.iter().all(|rule| rule.kind(old.flight, old.way) == rule.kind(new.flight, new.way))
        };
        self.0.retain(|old| new.time.saturating_sub(old.time) <= case.longest_gap && !is_alike(old));
        self.0.push(new);
    }

    pub fn latest_first(&self) -> impl Iterator<Item = &Leader> {
        self.0.iter().rev()
    }
}
