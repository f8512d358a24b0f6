//! Planning again: start from an earlier order, and change it no more than pays.

use rustc_hash::FxHashMap;

use super::{Schedule, Task, walk};
use crate::{Answer, Entry, Problem, Status};

/// Bounds the time spent on restoring the earlier order, in blocks of labels.
const MOST_WALKED: usize = 1_000_000;
/// The furthest that one flight is moved back towards its earlier place.
const REACH: usize = 8;

/// The task's flights in the earlier plan's order. A new flight goes before the first that becomes available after it.
pub(crate) fn wished_order(task: &Task, earlier: &[Entry]) -> Vec<u32> {
    if earlier.is_empty() {
        return Vec::new();
    }
    let mut new: FxHashMap<&str, u32> =
        (0..task.len()).map(|flight| (task.flight(flight).id(), flight as u32)).collect();
    let mut earlier: Vec<&Entry> = earlier.iter().collect();
    if earlier.iter().all(|entry| entry.takeoff.is_some()) {
        earlier.sort_by_key(|entry| entry.takeoff);
    }
    let known: Vec<u32> = earlier.iter().filter_map(|entry| new.remove(entry.id.as_str())).collect();
    let mut new: Vec<u32> = new.into_values().collect();
    new.sort_unstable_by_key(|&flight| (task.opens(flight as usize), flight));
    let (mut order, mut new) = (Vec::new(), new.into_iter().peekable());
    for flight in known {
        let goes_first = |other: &u32| task.opens(*other as usize) < task.opens(flight as usize) && *other < flight;
        order.extend(std::iter::from_fn(|| new.next_if(goes_first)));
        order.push(flight);
    }
    order.extend(new);
    order
}

/// Undoes each change from the wished order that gains nothing.
pub(crate) fn calm(task: &Task, best: Schedule, wish: &[u32]) -> Schedule {
    if wish.is_empty() {
        return best;
    }
    let mut place = vec![0; wish.len()];
    wish.iter().enumerate().for_each(|(position, &flight)| place[flight as usize] = position);
    let trials = MOST_WALKED / (task.len() * task.0.shared.kinds.blocks);
    let mut calmer = Calmer { task, order: best.steps.iter().map(|step| step.flight).collect(), best, place, trials };
    calmer.restore_blocks();
    while calmer.restore_flights() {}
    calmer.best
}

struct Calmer<'a> {
    task: &'a Task,
    best: Schedule,
    order: Vec<u32>,
    /// Each flight's position in the wished order.
    place: Vec<usize>,
    trials: usize,
}

impl Calmer<'_> {
    /// Tries the wished order on each shortest run of positions that holds the same flights in both.
    fn restore_blocks(&mut self) {
        let (mut start, mut furthest) = (0, 0);
        for end in 0..self.order.len() {
            furthest = furthest.max(self.place[self.order[end] as usize]);
            if furthest == end {
                self.try_change(start..end + 1, |run, place| run.sort_by_key(|&flight| place[flight as usize]));
                start = end + 1;
            }
        }
    }

    /// Tries to move or swap single flights so that fewer pairs are out of order. Returns whether any did.
    fn restore_flights(&mut self) -> bool {
        let mut changed = false;
        for start in 0..self.order.len() {
            for end in start + 2..=self.order.len().min(start + REACH) {
                changed |= self.try_change(start..end, |run, _| run.rotate_left(1))
                    || self.try_change(start..end, |run, _| run.rotate_right(1))
                    || self.try_change(start..end, |run, _| run.swap(0, run.len() - 1));
            }
        }
        changed
    }

    fn try_change(&mut self, range: std::ops::Range<usize>, change: impl Fn(&mut [u32], &[usize])) -> bool {
        let mut run = self.order[range.clone()].to_vec();
        change(&mut run, &self.place);
        let is_sorted = |run: &[u32]| run.is_sorted_by_key(|&flight| self.place[flight as usize]);
        let before = &self.order[range.clone()];
        let is_calmer = !is_sorted(before) && (is_sorted(&run) || self.disorder(&run) < self.disorder(before));
        if self.trials == 0 || !is_calmer || self.task.0.shared.meter.is_overdue() {
            return false;
        }
        self.trials -= 1;
        let order = [&self.order[..range.start], &run, &self.order[range.end..]].concat();
        let found = walk::follow(self.task, order.iter().copied().collect());
        let keeps_order = |found: &Schedule| found.steps.iter().map(|step| step.flight).eq(order.iter().copied());
        let Some(found) = found.filter(|found| found.value <= self.best.value && keeps_order(found)) else {
            return false;
        };
        (self.best, self.order) = (found, order);
        true
    }

    fn disorder(&self, run: &[u32]) -> usize {
        let place = |index: usize| self.place[run[index] as usize];
        (0..run.len()).map(|later| (0..later).filter(|&sooner| place(sooner) > place(later)).count()).sum()
    }
}

/// The walk of an order may give up rare choices, so a plan that is valid as it stands has the last word.
pub(crate) fn keep_if_better(problem: &Problem, earlier: &[Entry], answer: &mut Answer) {
    let Some(departures) = Entry::as_departures(earlier).filter(|_| !earlier.is_empty()) else { return };
    if matches!(answer.status, Status::Feasible | Status::Unknown) && problem.faults(&departures).is_empty() {
        let value = problem.evaluate(&departures);
        if answer.objective.as_ref().is_none_or(|found| value < *found) {
            (answer.status, answer.objective, answer.departures) = (Status::Feasible, Some(value), departures);
        }
    }
}
