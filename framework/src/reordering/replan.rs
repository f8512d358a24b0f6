//! Planning again: an earlier order is changed no more than pays.

use std::ops::Range;

use super::following;
use crate::ground::FlightIndex;
use crate::nodes::Schedule;
use crate::task::Context;

/// All the task's flights: those of `earlier` in that order, and each other before the first that opens after it.
pub(crate) fn wished_order(task: &Context, earlier: &[FlightIndex]) -> Vec<FlightIndex> {
    let opens = |flight: FlightIndex| task.flight(flight).opens;
    let mut is_new = vec![true; task.len()];
    earlier.iter().for_each(|&flight| is_new[flight] = false);
    let mut new: Vec<FlightIndex> = task.roster.indexes().filter(|&flight| is_new[flight]).collect();
    new.sort_by_key(|&flight| opens(flight));
    let (mut order, mut new) = (Vec::new(), new.into_iter().peekable());
    for &flight in earlier {
        while let Some(sooner) = new.next_if(|&other| opens(other) < opens(flight) && other < flight) {
            order.push(sooner);
        }
        order.push(flight);
    }
    order.extend(new);
    order
}

/// Undoes each change from the wished order that gains nothing.
pub(crate) fn restore(task: &Context, best: Schedule, wish: &[FlightIndex]) -> Schedule {
    if wish.is_empty() {
        return best;
    }
    let mut wished_place = vec![0; wish.len()];
    wish.iter().enumerate().for_each(|(place, &flight)| wished_place[flight] = place);
    let trials_left = task.tuning.restore_work / (task.len() * task.lanes.vectors);
    let mut restoration = Restoration { task, order: best.order_in(task), best, wished_place, trials_left };
    restoration.restore_runs();
    while restoration.restore_single_flights() {}
    restoration.best
}

struct Restoration<'a> {
    task: &'a Context,
    best: Schedule,
    order: Vec<FlightIndex>,
    /// By flight.
    wished_place: Vec<usize>,
    trials_left: usize,
}

impl Restoration<'_> {
    /// Tries the wished order on each shortest run of places that holds the same flights in both.
    fn restore_runs(&mut self) {
        let (mut start, mut furthest) = (0, 0);
        for end in 0..self.order.len() {
            furthest = furthest.max(self.wished_place[self.order[end]]);
            if furthest == end {
                let mut run = self.order[start..=end].to_vec();
                run.sort_by_key(|&flight| self.wished_place[flight]);
                self.try_change(start..end + 1, |own| own.copy_from_slice(&run));
                start = end + 1;
            }
        }
    }

    /// Tries to move or swap single flights so that fewer pairs are out of order. Returns whether any did.
    fn restore_single_flights(&mut self) -> bool {
        let mut has_changed = false;
        for start in 0..self.order.len() {
            for end in start + 2..=self.order.len().min(start.saturating_add(self.task.tuning.restore_reach)) {
                has_changed |= self.try_change(start..end, |run| run.rotate_left(1))
                    || self.try_change(start..end, |run| run.rotate_right(1))
                    || self.try_change(start..end, |run| run.swap(0, run.len() - 1));
            }
        }
        has_changed
    }

    /// Makes a change if it brings the order nearer to the wished one, and costs nothing.
    fn try_change(&mut self, places: Range<usize>, change: impl Fn(&mut [FlightIndex])) -> bool {
        let before = &self.order[places.clone()];
        let mut after = before.to_vec();
        change(&mut after);
        let is_as_wished = |run: &[FlightIndex]| run.is_sorted_by_key(|&flight| self.wished_place[flight]);
        let is_nearer =
            !is_as_wished(before) && (is_as_wished(&after) || self.inversions(&after) < self.inversions(before));
        if self.trials_left == 0 || !is_nearer || self.task.must_stop() {
            return false;
        }
        self.trials_left -= 1;
        let order = [&self.order[..places.start], &after, &self.order[places.end..]].concat();
        let is_as_good = |found: &Schedule| found.value <= self.best.value && found.order_in(self.task) == order;
        let Some(found) = following::follow(self.task, order.clone()).filter(is_as_good) else { return false };
        (self.best, self.order) = (Schedule { found_by: self.best.found_by.take(), ..found }, order);
        true
    }

    /// How many pairs are out of the wished order.
    fn inversions(&self, run: &[FlightIndex]) -> usize {
        let wished = |index: usize| self.wished_place[run[index]];
        (0..run.len()).map(|later| (0..later).filter(|&sooner| wished(sooner) > wished(later)).count()).sum()
    }
}
