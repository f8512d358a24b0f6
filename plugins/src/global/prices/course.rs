//! One course of subgradient steps: a flight that takes off too seldom gets dearer, one too often cheaper.

use holdshort_framework::search::{FlightIndex, Task};

use super::earnings::Earnings;
use super::offers::Goal;

use super::settings::Course;

/// How much of one step's direction is kept for the next.
const MOMENTUM: f64 = 0.7;
/// Without costs, prices differ far less, and need smaller steps.
const STEP_FOR_FIT: f64 = 0.15;
/// How much of a step goes by the flight's own price, and not by the mean. Prices in a queue are many times the others.
const OWN_SHARE: f64 = 0.5;
/// The prices of one queue must rise or fall together, so a step also follows so many flights on each side, so strongly.
const NEIGHBOURS: usize = 15;
const PULL_OF_NEIGHBOURS: f64 = 2.0;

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
        let steps = self.steps();
        let bound = self.count_take_offs(&steps);
        if self.task.must_stop() {
            return false;
        }
        if bound > self.best_bound {
            self.best_bound = bound;
            self.best_prices.clone_from(&self.trial);
        }
        self.move_prices(&steps);
        self.step *= self.shrink;
        self.work += self.earnings.work;
        self.rounds_left -= 1;
        !self.is_complete()
    }

    pub fn is_complete(&self) -> bool {
        self.rounds_left == 0
    }

    /// For each flight.
    fn steps(&self) -> Vec<f64> {
        let own_share = if self.goal == Goal::Fit { 0.0 } else { OWN_SHARE };
        let of_mean = (1.0 - own_share) * mean(&self.best_prices);
        self.best_prices.iter().map(|price| self.step * (of_mean + own_share * price)).collect()
    }

    /// Counts how often each flight takes off when the runways earn most, and returns the bound.
    ///
    /// The flight that offers most would take all its group's turns, and another in the next round. So each turn goes
    /// by the prices as the turns before it will leave them, which steadies them.
    fn count_take_offs(&mut self, steps: &[f64]) -> f64 {
        let (offers, counts) = (self.earnings.offers(), &mut self.counts);
        let scale = offers.scale();
        let ahead = |(price, (step, direction)): (&f64, (&f64, &f64))| {
            price + step * (MOMENTUM * direction + (1.0 - MOMENTUM) / 2.0)
        };
        let mut bids: Vec<f64> = self.trial.iter().zip(steps.iter().zip(&self.direction)).map(ahead).collect();
        counts.fill(0.0);
        self.earnings.visit_take_offs(&self.task, |flights, cell| {
            let gain =
                |&flight: &FlightIndex| Some((bids[flight] - f64::from(offers.cost(flight, cell)?) / scale, flight));
            if let Some((0.0.., keenest)) = flights.iter().filter_map(gain).max_by(|a, b| a.0.total_cmp(&b.0)) {
                counts[keenest] += 1.0;
                bids[keenest] -= steps[keenest.get()] * (1.0 - MOMENTUM);
            }
        })
    }

    fn move_prices(&mut self, steps: &[f64]) {
        // Prices of nothing would fit any time, so under `Fit` they keep their sum.
        let wanted = if self.goal == Goal::Fit { mean(&self.counts) } else { 1.0 };
        for (flight, (price, direction)) in self.trial.iter_mut().zip(&mut self.direction).enumerate() {
            let near = &self.counts[flight.saturating_sub(NEIGHBOURS)..steps.len().min(flight + NEIGHBOURS + 1)];
            let lack = wanted - self.counts[flight] + PULL_OF_NEIGHBOURS * (wanted - mean(near));
            *direction = MOMENTUM * *direction + (1.0 - MOMENTUM) * lack;
            *price += steps[flight] * *direction;
        }
    }
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}
