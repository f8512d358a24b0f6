//! One course of subgradient steps: a flight that takes off too seldom gets dearer, one too often cheaper.

use holdshort_framework::search::Task;

use super::earnings::Earnings;
use super::offers::Goal;

use super::settings::Course;

/// How much of one step's direction is kept for the next.
const MOMENTUM: f64 = 0.6;
/// Without costs, prices differ far less, and need smaller steps.
const STEP_FOR_FIT: f64 = 0.15;
/// How much of a step goes by the flight's own price, and not by the mean. Prices in a queue are many times the others.
const OWN_SHARE: f64 = 0.7;

/// A course under way.
pub struct Learning {
    task: Task,
    goal: Goal,
    pub earnings: Earnings,
    rounds_left: u32,
    step: f64,
    shrink: f64,
    trial: Vec<f64>,
    direction: Vec<f64>,
    counts: Vec<f64>,
    pub best_bound: f64,
    pub best_prices: Vec<f64>,
    /// Of all its rounds so far, in nodes.
    pub work: u64,
}

impl Learning {
    pub fn new(task: &Task, goal: Goal, course: &Course, earnings: Earnings, prices: &[f64]) -> Self {
        let [first_step, last_step] = course.steps;
        Self {
            task: task.clone(),
            goal,
            earnings,
            rounds_left: course.rounds.get().into(),
            step: first_step * if goal == Goal::Fit { STEP_FOR_FIT } else { 1.0 },
            shrink: (last_step / first_step).powf(1.0 / f64::from(course.rounds.get())),
            trial: prices.to_vec(),
            direction: vec![0.0; task.len()],
            counts: vec![0.0; task.len()],
            best_bound: f64::MIN,
            best_prices: prices.to_vec(),
            work: 0,
        }
    }

    /// Tries the prices and moves them. Returns whether another round is to follow.
    pub fn round(&mut self) -> bool {
        if self.is_complete() {
            return false;
        }
        self.earnings.update(&self.task, &mut self.trial);
        let bound = self.earnings.count_take_offs(&self.task, &mut self.counts);
        if self.task.must_stop() {
            return false;
        }
        if bound > self.best_bound {
            self.best_bound = bound;
            self.best_prices.clone_from(&self.trial);
        }
        self.move_prices();
        self.step *= self.shrink;
        self.work += self.earnings.work;
        self.rounds_left -= 1;
        !self.is_complete()
    }

    pub fn is_complete(&self) -> bool {
        self.rounds_left == 0
    }

    fn move_prices(&mut self) {
        let mean = |values: &[f64]| values.iter().sum::<f64>() / values.len() as f64;
        // Prices of nothing would fit any time, so under `Fit` they keep their sum.
        let (wanted, own_share) = if self.goal == Goal::Fit { (mean(&self.counts), 0.0) } else { (1.0, OWN_SHARE) };
        let of_mean = (1.0 - own_share) * mean(&self.best_prices);
        for (flight, (price, direction)) in self.trial.iter_mut().zip(&mut self.direction).enumerate() {
            *direction = MOMENTUM * *direction + (1.0 - MOMENTUM) * (wanted - self.counts[flight]);
            *price += self.step * (of_mean + own_share * self.best_prices[flight]) * *direction;
        }
    }
}
