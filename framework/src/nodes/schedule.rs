//! Schedules as the search holds them, and how they pass from one task to another.

use std::sync::Arc;

use super::step::Step;
use crate::ground::{FlightIndex, label};
use crate::model::Seconds;
use crate::task::{Context, OVERDUE, Task, Value, value};

/// Take-offs in order, with their value under the task that they were made for.
#[derive(Clone)]
pub struct Schedule {
    /// Their flights are numbered as in the task of the whole problem.
    pub(crate) steps: Vec<Step>,
    pub(crate) value: Value,
    /// The search that it comes from, once that has claimed it.
    pub(crate) found_by: Option<Arc<str>>,
}

impl Schedule {
    pub(crate) fn new(task: &Context, mut steps: Vec<Step>, value: &[i64]) -> Self {
        let first = task.first_number();
        steps.iter_mut().for_each(|step| step.flight = FlightIndex::new(step.flight.get() + first));
        Self { steps, value: Value::from_slice(&value[..task.scoring().ranked()]), found_by: None }
    }

    /// A take-off keeps its time unless an earlier one holds it up. It then changes runway if that helps, and no
    /// taxiway is in the way. The steps go by `task`'s numbers.
    pub(crate) fn timed(task: &Context, wished: impl Iterator<Item = Step>) -> Self {
        let (mut label, mut value) = (task.lanes.first_label.clone(), task.roster.spent.clone());
        let (mut steps, mut gone) = (Vec::with_capacity(task.len()), [0; 2]);
        for mut step in wished {
            let time_as = |kind| task.first_time(step.flight, kind, task.lanes.free_at(&label, kind).max(step.time));
            let (mut time, mut kind) = (time_as(step.kind), step.kind);
            if time > step.time
                && task.ground.runways() > 1
                && (task.has_no_layout() || task.flight(step.flight).lands())
            {
                // The runway that has been free for the shortest leaves the others to those who need them.
                let choices = task.exits(step.flight).iter().map(|exit| exit.kind);
                kind = choices.min_by_key(|&kind| (time_as(kind), -task.lanes.free_at(&label, kind))).unwrap_or(kind);
                time = time_as(kind);
            }
            step.kind = kind;
            label::advance(&mut label, task.gaps_behind(step.kind), time);
            task.add_cost(&mut value, step.flight, time, || gone);
            // A cap may have narrowed the places since the schedule was made.
            value[OVERDUE] += i64::from(!task.roster.places(step.flight).contains(&task.place(step.flight, gone)));
            gone[task.flight(step.flight).operation as usize] += 1;
            steps.push(Step { time, ..step });
        }
        Self::new(task, steps, &value)
    }

    /// One value per objective.
    pub fn value(&self) -> &[i64] {
        value::objectives_of(&self.value)
    }

    /// Whether it keeps every hard deadline.
    pub fn is_valid(&self) -> bool {
        value::is_valid(&self.value)
    }

    /// The take-offs of `task`'s flights in order, each with its time.
    pub fn times<'a>(&'a self, task: &'a Task) -> impl Iterator<Item = (FlightIndex, Seconds)> + 'a {
        self.steps_in(&task.context).map(|step| (step.flight, task.context.ground.seconds(step.time)))
    }

    /// The steps of `task`'s flights, under that task's numbers.
    pub(crate) fn steps_in<'a>(&'a self, task: &Context) -> impl Iterator<Item = Step> + use<'a> {
        let (first, count) = (task.first_number(), task.len());
        self.steps.iter().filter_map(move |step| {
            let own = step.flight.get().checked_sub(first).filter(|&own| own < count)?;
            Some(Step { flight: FlightIndex::new(own), ..*step })
        })
    }

    pub(crate) fn order_in(&self, task: &Context) -> Vec<FlightIndex> {
        self.steps_in(task).map(|step| step.flight).collect()
    }
}
