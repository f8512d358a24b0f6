//! Learns the prices by the volume algorithm: a flight that takes off too seldom gets dearer, one too often cheaper.

use holdshort_framework::search::{Schedule, Task};

use super::earnings::Earnings;
use super::grid::Grid;

/// Fewer rounds than this give prices that are not worth the look-ups.
const FEWEST_ROUNDS: u64 = 20;
const FIRST_STRIDE: f64 = 0.1;
/// Below this stride the prices have settled.
const LAST_STRIDE: f64 = 0.0005;

#[derive(Clone)]
pub struct Ascent {
    coarse: Earnings,
    fine: Option<Earnings>,
    fine_grid: Grid,
    objective: usize,
    prices: Vec<f64>,
    bound: f64,
    /// A running mean of how much too seldom each flight takes off.
    direction: Vec<f64>,
    stride: f64,
    failures: u32,
    /// Work that it may still do.
    credit: u64,
}

impl Ascent {
    pub fn new(task: &Task, objective: usize, known: &Schedule) -> Option<Self> {
        let takeoffs: Vec<_> = known.takeoffs(task).collect();
        let last = (0..task.len()).map(|flight| task.aim(flight)).fold(takeoffs.last()?.1, i64::max);
        let fine_grid = Grid::new(task, last + 6 * task.least_runway_gap())?;
        let mut coarse = Earnings::new(task, objective, fine_grid.coarse(task));

        // A first guess: a flight's own cost, and what its time on the runway costs the queue behind it.
        let (mut prices, mut queue_rate) = (vec![0.0; task.len()], 0);
        for &(flight, time) in takeoffs.iter().rev() {
            let cost = task.cost(objective, flight, time);
            prices[flight] = cost as f64 + queue_rate as f64 * task.least_runway_gap() as f64 / task.runways() as f64;
            let rate = (task.cost(objective, flight, time + 1) - cost).max(0);
            queue_rate = if time > task.aim(flight) { queue_rate + rate } else { queue_rate / 2 };
        }
        coarse.update(task, &mut prices);
        let mut direction = vec![0.0; task.len()];
        let bound = coarse.count_take_offs(task, &mut direction);
        direction.iter_mut().for_each(|count| *count = 1.0 - *count);
        Some(Self {
            coarse,
            fine: None,
            fine_grid,
            objective,
            prices,
            bound,
            direction,
            stride: FIRST_STRIDE,
            failures: 0,
            credit: 0,
        })
    }

    pub fn bytes(&self) -> usize {
        self.coarse.bytes + self.fine.as_ref().map_or(0, |fine| fine.bytes)
    }

    /// The bound on the whole task at the best prices so far.
    pub fn bound(&self) -> f64 {
        self.bound
    }

    pub fn earnings(&self) -> Option<&Earnings> {
        self.fine.as_ref()
    }

    /// Improves the prices for `budget` nodes of work and `rounds` more, aiming at `target`. Returns the work done.
    pub fn climb(&mut self, task: &Task, target: i64, budget: u64, rounds: u32) -> u64 {
        self.credit += budget + u64::from(rounds) * self.coarse.work;
        if self.stride < LAST_STRIDE || self.credit < FEWEST_ROUNDS * self.coarse.work {
            return 0;
        }
        let (mut trial, mut counts, mut work) = (self.prices.clone(), vec![0.0; task.len()], 0);
        while work < self.credit && self.stride >= LAST_STRIDE {
            if task.must_stop() {
                return work;
            }
            self.try_a_step(task, target as f64, &mut trial, &mut counts);
            work += self.coarse.work;
        }
        self.credit = 0;
        let fine = self.fine.get_or_insert_with(|| Earnings::new(task, self.objective, self.fine_grid.clone()));
        fine.update(task, &mut self.prices.clone());
        work + fine.work
    }

    fn try_a_step(&mut self, task: &Task, target: f64, trial: &mut Vec<f64>, counts: &mut [f64]) {
        const MEMORY: f64 = 0.9;
        let length: f64 = self.direction.iter().map(|part| part * part).sum();
        let step = self.stride * (target - self.bound).max(0.01 * target) / length.max(1e-3);
        for ((trial, price), direction) in trial.iter_mut().zip(&self.prices).zip(&self.direction) {
            *trial = price + step * direction;
        }
        self.coarse.update(task, trial);
        let bound = self.coarse.count_take_offs(task, counts);
        let mut agreement = 0.0;
        for (direction, count) in self.direction.iter_mut().zip(counts) {
            agreement += *direction * (1.0 - *count);
            *direction = MEMORY * *direction + (1.0 - MEMORY) * (1.0 - *count);
        }
        if bound > self.bound {
            std::mem::swap(&mut self.prices, trial);
            (self.bound, self.failures) = (bound, 0);
            self.stride = (self.stride * if agreement > 0.0 { 1.2 } else { 1.0 }).min(2.0);
        } else if self.failures >= 12 {
            (self.stride, self.failures) = (self.stride * 0.6, 0);
        } else {
            self.failures += 1;
        }
    }
}
