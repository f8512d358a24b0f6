//! Schedules as the search holds them, and how they pass from one task to another.

use super::costs::Value;
use super::label;
use super::step::Step;
use super::{Task, walk};
use crate::Seconds;

/// Take-offs in order, with their value under the task that they were made for.
#[derive(Clone)]
pub struct Schedule {
    /// Their flights are numbered as in the task of the whole problem.
    pub(crate) steps: Vec<Step>,
    pub(crate) value: Value,
}

impl Schedule {
    pub(crate) fn new(task: &Task, mut steps: Vec<Step>, value: &[i64]) -> Self {
        steps.iter_mut().for_each(|step| step.flight += task.first_number());
        Self { steps, value: Value::from_slice(value) }
    }

    /// One value per objective.
    pub fn value(&self) -> &[i64] {
        &self.value[1..]
    }

    /// Whether it keeps every hard deadline.
    pub fn is_valid(&self) -> bool {
        self.value[0] == 0
    }

    /// The take-offs of `task`'s flights in order, each as that task's number of the flight, and the time.
    pub fn takeoffs<'a>(&'a self, task: &'a Task) -> impl Iterator<Item = (usize, Seconds)> + 'a {
        self.steps_in(task).map(|step| (step.flight as usize, task.0.seconds(step.time)))
    }

    pub(crate) fn steps_in<'a>(&'a self, task: &Task) -> impl Iterator<Item = Step> + 'a {
        let (first, count) = (task.first_number(), task.len() as u32);
        let steps = self.steps.iter().map(move |step| Step { flight: step.flight.wrapping_sub(first), ..*step });
        steps.filter(move |step| step.flight < count)
    }
}

impl Task {
    fn first_number(&self) -> u32 {
        self.0.entries.first().map_or(0, |entry| entry.number)
    }

    /// Schedules of consecutive stretches of this task, or one of all its flights, as a schedule of this task.
    ///
    /// A take-off keeps its time unless an earlier part holds it up.
    pub fn join<'a>(&self, parts: impl IntoIterator<Item = &'a Schedule>) -> Schedule {
        let tables = &self.0;
        let (mut free, mut value) = (tables.shared.first_label.clone(), tables.spent.clone());
        let steps = parts.into_iter().flat_map(|part| part.steps_in(self)).map(|step| {
            let time = tables.first_open(free.as_flattened()[usize::from(step.kind)].max(step.time));
            label::advance(&mut free, tables.shared.kinds.row(step.kind), time);
            tables.add_cost(&mut value, step.flight as usize, time);
            Step { time, ..step }
        });
        let steps = steps.collect();
        Schedule::new(self, steps, &value)
    }

    /// This task's flights in the order of any other schedule, as far as the layout allows, each as early as can be.
    pub fn follow(&self, other: &Schedule) -> Option<Schedule> {
        walk::follow(self, other.steps_in(self).map(|step| step.flight).collect())
    }
}
