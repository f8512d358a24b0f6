//! What a search knows: its incumbent and its best bound. Every claim of proof is derived here.

use std::sync::Arc;

use web_time::Instant;

use super::schedule::Schedule;
use crate::limits::{Progress, Run};
use crate::problem::Stop;
use crate::task::{Context, FIRST_OBJECTIVE, OVERDUE, Task, Value, value};

/// The best schedule so far, and a bound that no valid schedule beats.
#[derive(Clone)]
pub struct Standing {
    flights: usize,
    incumbent: Option<Schedule>,
    bound: Value,
    to_beat: Value,
    improvements: u64,
    /// When each better valid schedule came, and after how much work, if anyone has asked.
    history: Option<Vec<(Instant, u64, Value)>>,
    /// The search that the bound comes from, once that has claimed it.
    pub(crate) bound_by: Option<Arc<str>>,
    /// Past the work limit nothing is adopted. So what is known then is what any longer run knew at that point.
    run: Arc<Run>,
}

impl Standing {
    /// Nothing is known of `task` yet.
    pub fn new(task: &Task) -> Self {
        Self::over(task.len(), &task.context)
    }

    /// For schedules of so many flights.
    pub(crate) fn over(flights: usize, task: &Context) -> Self {
        let zero = Value::from_elem(0, task.scoring().ranked());
        let mut least_invalid = zero.clone();
        least_invalid[OVERDUE] = 1;
        Self {
            flights,
            incumbent: None,
            bound: zero,
            to_beat: least_invalid,
            improvements: 0,
            history: None,
            bound_by: None,
            run: task.run.clone(),
        }
    }

    /// From now on, notes when it improves.
    pub(crate) fn keep_history(&mut self) {
        self.history =
            Some(self.valid().map(|best| (Instant::now(), self.run.work(), best.value.clone())).into_iter().collect());
    }

    pub(crate) fn history(&self) -> impl Iterator<Item = (Instant, u64, &[i64])> {
        self.history.iter().flatten().map(|(moment, work, value)| (*moment, *work, value::objectives_of(value)))
    }

    /// Keeps a schedule of the task if it is complete and better than the best.
    pub fn offer(&mut self, schedule: impl Into<Option<Schedule>>) {
        let Some(schedule) = schedule.into() else { return };
        if schedule.steps.len() == self.flights && self.would_keep(&schedule.value) && !self.is_frozen() {
            self.to_beat = self.to_beat.clone().min(schedule.value.clone());
            if let Some(history) = self.history.as_mut().filter(|_| schedule.is_valid()) {
                history.push((Instant::now(), self.run.work(), schedule.value.clone()));
            }
            self.improvements += u64::from(schedule.is_valid());
            self.incumbent = Some(schedule);
        }
    }

    /// Takes over the schedule and the bound of another search of the same task, where they are better.
    pub fn learn_from(&mut self, other: &Self) {
        self.offer(other.best().filter(|best| self.would_keep(&best.value)).cloned());
        self.raise_as(&other.bound, other);
    }

    /// Takes over the bound of a search of an easier task under the same objectives, or under the first of them.
    pub fn learn_bound_from(&mut self, easier: &Self) {
        self.adopt_bound(easier.bound(), easier);
        if easier.is_infeasible() {
            self.raise_as(&self.beyond_all_valid(), easier);
        }
    }

    /// As [`raise_bound`](Self::raise_bound), for a bound that the search of `source` has brought about.
    pub fn adopt_bound(&mut self, bound: &[i64], source: &Self) {
        self.raise_as(&self.padded(bound), source);
    }

    fn raise_as(&mut self, bound: &[i64], source: &Self) {
        if self.raise(bound) {
            self.bound_by.clone_from(&source.bound_by);
        }
    }

    /// Gives a search the credit for the schedule and the bound, unless one inside it has that.
    pub(crate) fn credit(&mut self, search: &Arc<str>) {
        for by in self.incumbent.iter_mut().map(|best| &mut best.found_by).chain([&mut self.bound_by]) {
            by.get_or_insert_with(|| search.clone());
        }
    }

    fn is_frozen(&self) -> bool {
        self.run.stopped() == Some(Stop::Work)
    }

    /// How many better valid schedules it has been offered, which tells cheaply whether there is a new one.
    pub fn improvements(&self) -> u64 {
        self.improvements
    }

    /// The value of the best valid schedule.
    pub fn best_value(&self) -> Option<&[i64]> {
        self.valid().map(Schedule::value)
    }

    pub(crate) fn progress(&self) -> Progress<'_> {
        Progress { best: self.best_value(), bound: self.bound() }
    }

    /// From now on only schedules that beat `value` matter, and the bound says nothing beyond it.
    pub(crate) fn only_below(&mut self, value: &[i64]) {
        self.to_beat = Value::from_slice(value);
    }

    pub(crate) fn rules_out_beating(&self, value: &[i64]) -> bool {
        &self.bound[..] >= value
    }

    pub(crate) fn would_keep(&self, value: &[i64]) -> bool {
        self.incumbent.as_ref().is_none_or(|incumbent| value < &incumbent.value[..])
    }

    /// What a schedule must beat to matter: the best valid one, or else the least of all invalid values.
    #[inline]
    pub(crate) fn to_beat(&self) -> &[i64] {
        &self.to_beat
    }

    /// The best schedule. It may miss deadlines if no valid one is known.
    pub fn best(&self) -> Option<&Schedule> {
        self.incumbent.as_ref()
    }

    /// The best schedule, if it is valid.
    pub fn valid(&self) -> Option<&Schedule> {
        self.best().filter(|best| best.is_valid())
    }

    /// No valid schedule is better than this list, compared in order.
    pub fn bound(&self) -> &[i64] {
        value::objectives_of(&self.bound)
    }

    /// States that no valid schedule is better than `bound`, which may leave out objectives at its end.
    pub fn raise_bound(&mut self, bound: &[i64]) {
        self.raise(&self.padded(bound));
    }

    fn padded(&self, bound: &[i64]) -> Value {
        let mut value = Value::from_elem(0, self.bound.len());
        value[FIRST_OBJECTIVE..][..bound.len()].copy_from_slice(bound);
        value
    }

    /// States that no valid schedule exists.
    pub fn rule_out(&mut self) {
        self.raise(&self.beyond_all_valid());
    }

    fn beyond_all_valid(&self) -> Value {
        let mut value = self.bound.clone();
        value[OVERDUE] = 1;
        value
    }

    /// Returns whether that was news.
    pub(crate) fn raise(&mut self, bound: &[i64]) -> bool {
        let bound = &bound[..self.bound.len()];
        let is_news = bound > &self.bound[..] && !self.is_frozen();
        if is_news {
            self.bound.copy_from_slice(bound);
            self.bound_by = None;
        }
        is_news
    }

    /// Whether a schedule of this value shows the bound to be false.
    pub(crate) fn is_refuted_by(&self, objectives: &[i64]) -> bool {
        self.is_infeasible() || self.bound() > objectives
    }

    /// Whether it is proven that no valid schedule exists.
    pub fn is_infeasible(&self) -> bool {
        !value::is_valid(&self.bound)
    }

    /// Whether the best schedule is proven optimal, or the task infeasible.
    pub fn is_settled(&self) -> bool {
        self.is_infeasible() || self.bound >= self.to_beat
    }
}
