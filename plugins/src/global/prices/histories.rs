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
        let gaps: Vec<Vec<u16>> = groups.clone().map(gaps_behind).collect();
        Self::of_gaps(&gaps, groups, most)
    }

    fn of_gaps(gaps: &[Vec<u16>], groups: Range<usize>, most: usize) -> Self {
        let count = groups.len();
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
                        // After a longer wait, less is left of the gaps behind `last` than its own history says.
                        None if own == last || wait > gaps[last][follower] => follower,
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

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_pcg::Pcg64Mcg;

    use super::*;

    const GROUPS: usize = 4;

    /// The time of the last flight of `order`: by the histories, and by the gaps behind every earlier flight.
    fn last_times(histories: &Histories, gaps: &[Vec<u16>], order: &[usize]) -> (u16, u16) {
        let (mut history, mut told, mut times) = (order[0], 0, vec![0]);
        for &follower in &order[1..] {
            let next = histories.after(history)[follower];
            (history, told) = (next.history.into(), told + next.wait);
            let behind = times.iter().zip(order).map(|(time, &leader)| time + gaps[leader][follower]);
            times.push(behind.max().unwrap());
        }
        (told, times[times.len() - 1])
    }

    #[test]
    fn all_histories_time_an_order_exactly_and_fewer_never_make_it_later() {
        let mut random = Pcg64Mcg::seed_from_u64(1);
        for _ in 0..100 {
            let mut row = |_| (0..GROUPS).map(|_| [1, 1, 2, 5, 9][random.random_range(0..5)]).collect();
            let gaps: Vec<Vec<u16>> = (0..GROUPS).map(&mut row).collect();
            for most in [0, 6, 12, 20, 30, 60_000] {
                let histories = Histories::of_gaps(&gaps, 0..GROUPS, most);
                for digits in 0..GROUPS.pow(5) {
                    let order: Vec<usize> = (0..5).map(|place| digits / GROUPS.pow(place) % GROUPS).collect();
                    let (told, real) = last_times(&histories, &gaps, &order);
                    assert!(told == real || (told < real && histories.count() >= most), "{gaps:?}, {most}, {order:?}");
                }
            }
        }
    }
}
