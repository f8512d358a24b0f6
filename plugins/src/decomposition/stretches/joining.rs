//! Which of the stretches that touch are joined now.

use std::cmp::Reverse;

use holdshort_framework::Seconds;

#[derive(Clone, Copy)]
pub enum Joining {
    /// All that touch, once their schedules are fair. That leads to good plans.
    Soon { mature: u64 },
    /// Only solved ones, and those that touch most first. That leads to good bounds.
    OnceSolved { patience: u64, ease: u64 },
}

/// What the choice goes by, for one stretch.
pub struct Neighbour {
    /// The seconds that its flights lose to the stretches before it.
    pub held_up: Seconds,
    pub flights: usize,
    pub work: u64,
    pub is_done: bool,
}

impl Joining {
    /// For each stretch, whether it joins the one before. If all are done and any is held up, some do.
    pub fn choose(self, all: &[Neighbour]) -> Vec<bool> {
        let is_ready = |it: &Neighbour| {
            it.is_done || matches!(self, Self::Soon { mature } if it.work >= mature.saturating_mul(it.flights as u64))
        };
        let can_join = |own: usize| own > 0 && all[own].held_up > 0 && is_ready(&all[own - 1]) && is_ready(&all[own]);
        let mut possible: Vec<bool> = (0..all.len()).map(can_join).collect();
        match self {
            Self::OnceSolved { patience, ease } => closest_first(all, &possible, patience, ease),
            Self::Soon { .. } => {
                // A hold-up runs on through later stretches, so it counts only once its cause is ready.
                for own in 1..all.len() {
                    possible[own] &= own == 1 || all[own - 1].held_up == 0 || possible[own - 1];
                }
                possible
            }
        }
    }
}

/// Pairs, each with the neighbours that are far easier than it: a hard stretch is solved again with each join.
fn closest_first(all: &[Neighbour], possible: &[bool], patience: u64, ease: u64) -> Vec<bool> {
    let mut borders: Vec<usize> = (0..all.len()).filter(|&own| possible[own]).collect();
    borders.sort_by_key(|&own| Reverse(all[own].held_up));
    let (mut joins, mut is_taken) = (vec![false; all.len()], vec![false; all.len()]);
    for border in borders {
        let (mut first, mut last, work) = (border - 1, border, all[border - 1].work + all[border].work);
        let may_touch_more =
            |own: usize| own > 0 && all.get(own).is_some_and(|it| it.held_up > all[border].held_up) && !possible[own];
        let is_nearly_done = |own: usize| !all[own].is_done && all[own].work < patience.saturating_mul(work);
        let waits = (may_touch_more(first) && is_nearly_done(first - 1))
            || (may_touch_more(last + 1) && is_nearly_done(last + 1));
        if waits || is_taken[first] || is_taken[last] {
            continue;
        }
        let mut spare = work / ease;
        let mut takes =
            |own: usize| !is_taken[own] && spare.checked_sub(all[own].work).map(|rest| spare = rest).is_some();
        while possible.get(last + 1) == Some(&true) && takes(last + 1) {
            last += 1;
        }
        while possible[first] && takes(first - 1) {
            first -= 1;
        }
        is_taken[first..=last].fill(true);
        joins[first + 1..=last].fill(true);
    }
    joins
}

#[cfg(test)]
mod tests {
    use super::*;

    const SOON: Joining = Joining::Soon { mature: 400 };
    const ONCE_SOLVED: Joining = Joining::OnceSolved { patience: 4, ease: 2 };

    fn solved(held_up: Seconds, work: u64) -> Neighbour {
        Neighbour { held_up, flights: 12, work, is_done: true }
    }

    #[test]
    fn for_bounds_the_pair_that_touches_most_goes_first() {
        let all = [solved(0, 100), solved(5, 200), solved(90, 100), solved(0, 100)];
        assert_eq!(SOON.choose(&all), [false, true, true, false]);
        let all = [solved(0, 200), solved(5, 100), solved(90, 100), solved(0, 100)];
        assert_eq!(ONCE_SOLVED.choose(&all), [false, false, true, false]);
    }

    #[test]
    fn a_hard_pair_takes_its_easy_neighbours_along() {
        let all = [solved(0, 100), solved(5, 9000), solved(90, 100), solved(5, 100)];
        assert_eq!(ONCE_SOLVED.choose(&all), [false, true, true, true]);
    }

    #[test]
    fn an_unsolved_stretch_is_joined_only_for_plans() {
        let all = [Neighbour { is_done: false, ..solved(0, 1 << 20) }, solved(90, 100)];
        assert_eq!([SOON, ONCE_SOLVED].map(|it| it.choose(&all)[1]), [true, false]);
    }
}
