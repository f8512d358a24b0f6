//! What the last few take-offs on one runway still ask of the next.
//!
//! A long gap can outlast the take-off in between: behind a slow flight, a fast one on its route may have to let two
//! others go first. A history is the last group, with the wait that each group has behind it.

use std::ops::Range;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::grid::Grid;

/// One more take-off, as soon as it can follow.
#[derive(Clone, Copy)]
pub struct Succession {
    pub wait: u16,
    pub history: u16,
}

/// Groups count from the runway's first. The first histories are the groups themselves, with nothing before them.
#[derive(Clone)]
pub struct Histories {
    pub groups: Range<usize>,
    /// For each group, the histories that end with it.
    pub ending_with: Vec<Vec<usize>>,
    pub longest_wait: usize,
    /// By history and then group.
    successions: Vec<Succession>,
}

impl Histories {
    /// The shortest `most`, and at least the groups. Where a longer one is missing, its start is forgotten.
    pub fn new(grid: &Grid, groups: Range<usize>, most: usize) -> Self {
        let gaps_behind = |leader| groups.clone().map(|follower| grid.gap(leader, follower)).collect();
        let (gaps, count): (Vec<Vec<u16>>, usize) = (groups.clone().map(gaps_behind).collect(), groups.len());
        let mut known: IndexSet<(usize, Vec<u16>), FxBuildHasher> = gaps.iter().cloned().enumerate().collect();
        let (mut successions, mut ending_with) = (Vec::<Succession>::new(), vec![Vec::new(); count]);
        let mut next = (0, vec![0; count]);
        while let Some((last, waits)) = known.get_index(successions.len() / count).cloned() {
            let own = successions.len() / count;
            ending_with[last].push(own);
            for (follower, &wait) in waits.iter().enumerate() {
                let mut history = follower;
                if most > count {
                    next.0 = follower;
                    for ((after, before), gap) in next.1.iter_mut().zip(&waits).zip(&gaps[follower]) {
                        *after = before.saturating_sub(wait).max(*gap);
                    }
                    history = match known.get_index_of(&next) {
                        Some(history) => history,
                        None if known.len() < most => known.insert_full(next.clone()).0,
                        None if own == last => follower,
                        None => successions[last * count + follower].history.into(),
                    };
                }
                successions.push(Succession { wait, history: history as u16 });
            }
        }
        let longest_wait = gaps.iter().flatten().copied().max().unwrap_or(0).into();
        Self { groups, ending_with, longest_wait, successions }
    }

    pub fn count(&self) -> usize {
        self.successions.len() / self.groups.len()
    }

    /// By group.
    #[inline]
    pub fn after(&self, history: usize) -> &[Succession] {
        &self.successions[history * self.groups.len()..][..self.groups.len()]
    }
}
