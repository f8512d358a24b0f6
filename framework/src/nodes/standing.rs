//! What a search knows: its incumbent and its best bound. Every claim of proof is derived here.

use std::time::Instant;

use super::schedule::Schedule;
use crate::task::{FIRST_OBJECTIVE, OVERDUE, Scoring, Task, Value, value};

/// The best schedule so far, and a bound that no valid schedule beats.
#[derive(Clone)]
pub struct Standing {
    flights: usize,
    incumbent: Option<Schedule>,
    bound: Value,
    to_beat: Value,
    /// When each better valid schedule came, if anyone has asked.
    history: Option<Vec<(Instant, Value)>>,
}

impl Standing {
    /// Nothing is known of `task` yet.
    pub fn new(task: &Task) -> Self {
        Self::over(task.len(), task.tables.scoring())
    }

    /// For schedules of so many flights.
    pub(crate) fn over(flights: usize, scoring: &Scoring) -> Self {
        let zero = Value::from_elem(0, scoring.ranked());
        let mut least_invalid = zero.clone();
        least_invalid[OVERDUE] = 1;
        Self { flights, incumbent: None, bound: zero, to_beat: least_invalid, history: None }
    }

    /// From now on, notes when it improves.
    pub(crate) fn keep_history(&mut self) {
        self.history = Some(self.valid().map(|best| (Instant::now(), best.value.clone())).into_iter().collect());
    }

    pub(crate) fn history(&self) -> impl Iterator<Item = (Instant, &[i64])> {
        self.history.iter().flatten().map(|(moment, value)| (*moment, value::objectives_of(value)))
    }

    /// Keeps a schedule of the task if it is complete and better than the best.
    pub fn offer(&mut self, schedule: impl Into<Option<Schedule>>) {
        let Some(schedule) = schedule.into() else { return };
        if schedule.steps.len() == self.flights && self.would_keep(&schedule.value) {
            self.to_beat = self.to_beat.clone().min(schedule.value.clone());
            if let Some(history) = self.history.as_mut().filter(|_| schedule.is_valid()) {
                history.push((Instant::now(), schedule.value.clone()));
            }
            self.incumbent = Some(schedule);
        }
    }

    /// Takes over the schedule and the bound of another search of the same task, where they are better.
    pub fn learn_from(&mut self, other: &Self) {
        self.offer(other.best().filter(|best| self.would_keep(&best.value)).cloned());
        self.raise(&other.bound);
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
        let mut value = Value::from_elem(0, self.bound.len());
        value[FIRST_OBJECTIVE..][..bound.len()].copy_from_slice(bound);
        self.raise(&value);
    }

    /// States that no valid schedule exists.
    pub fn rule_out(&mut self) {
        self.bound[OVERDUE] = 1;
    }

    pub(crate) fn raise(&mut self, bound: &[i64]) {
        let bound = &bound[..self.bound.len()];
        if bound > &self.bound[..] {
            self.bound.copy_from_slice(bound);
        }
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
