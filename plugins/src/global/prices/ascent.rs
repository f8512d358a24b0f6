//! Learns the prices by subgradient steps: a flight that takes off too seldom gets dearer, one too often cheaper.

use holdshort_framework::Seconds;
use holdshort_framework::search::{Schedule, Task};

use super::earnings::Earnings;
use super::grid::Grid;
use super::offers::Goal;

/// Steps that shrink evenly from the first to the last, as shares of the mean price.
struct Course {
    rounds: u32,
    first_step: f64,
    last_step: f64,
    minds_history: bool,
}

/// Each starts from the best prices so far. Those that mind only the gaps between neighbours cost far less.
const COURSES: [Course; 5] = [
    Course { rounds: 40, first_step: 0.4, last_step: 0.015, minds_history: false },
    Course { rounds: 120, first_step: 0.4, last_step: 0.003, minds_history: false },
    Course { rounds: 80, first_step: 0.15, last_step: 0.003, minds_history: true },
    Course { rounds: 250, first_step: 0.1, last_step: 0.0005, minds_history: true },
    Course { rounds: 800, first_step: 0.04, last_step: 0.0001, minds_history: true },
];

/// How much of one step's direction is kept for the next.
const MOMENTUM: f64 = 0.6;
/// Without costs, prices differ far less, and need smaller steps.
const STEP_FOR_FIT: f64 = 0.15;
const MOST_HISTORIES: usize = 1000;

#[derive(Clone)]
pub struct Ascent {
    goal: Goal,
    coarse: Earnings,
    fine: Option<Earnings>,
    fine_grid: Grid,
    /// The most on each runway that `coarse` was made with.
    histories: usize,
    courses_run: usize,
    prices: Vec<f64>,
    /// Work that it may still do.
    credit: u64,
}

impl Ascent {
    pub fn for_cost(task: &Task, objective: usize, known: &Schedule) -> Option<Self> {
        let takeoffs: Vec<_> = known.takeoffs(task).collect();
        let last = (0..task.len()).map(|flight| task.aim(flight)).fold(takeoffs.last()?.1, i64::max);
        let grid = Grid::new(task, last + 6 * task.least_runway_gap())?;
        Some(Self::new(task, Goal::Cost(objective), grid, first_guess(task, objective, &takeoffs)))
    }

    /// To show that the flights cannot all be gone by `end`. It goes on from the prices for an `earlier` end.
    pub fn for_fit(task: &Task, end: Seconds, earlier: Option<Self>) -> Option<Self> {
        let even = || (vec![Goal::USUAL_PRICE as f64; task.len()], 0);
        let (prices, credit) = earlier.map_or_else(even, |it| (it.prices, it.credit));
        Some(Self { credit, ..Self::new(task, Goal::Fit, Grid::new(task, end)?, prices) })
    }

    fn new(task: &Task, goal: Goal, fine_grid: Grid, mut prices: Vec<f64>) -> Self {
        let mut coarse = Earnings::new(task, goal, fine_grid.coarse(), 0);
        coarse.update(task, &mut prices);
        Self { goal, coarse, fine: None, fine_grid, histories: 0, courses_run: 0, prices, credit: 0 }
    }

    pub fn bytes(&self) -> usize {
        self.coarse.bytes() + self.fine.as_ref().map_or(0, Earnings::bytes)
    }

    pub fn earnings(&self) -> Option<&Earnings> {
        self.fine.as_ref()
    }

    /// Runs the courses that `budget` nodes of work and `rounds` more pay for. Returns the work done.
    pub fn climb(&mut self, task: &Task, budget: u64, mut rounds: u32) -> u64 {
        self.credit += budget;
        let mut work = 0;
        while let Some(course) = COURSES.get(self.courses_run) {
            let is_granted = rounds > 0;
            let can_afford = |it: &Self| is_granted || it.credit >= u64::from(course.rounds) * it.coarse.work;
            if course.minds_history && self.histories == 0 && can_afford(self) {
                self.mind_history(task);
            }
            if !can_afford(self) {
                break;
            }
            let Some(done) = self.run(task, course) else { return work };
            (work, rounds) = (work + done, rounds.saturating_sub(course.rounds));
            (self.credit, self.courses_run) = (self.credit.saturating_sub(done), self.courses_run + 1);
        }
        if work == 0 {
            return 0;
        }
        let grid = self.fine_grid.for_histories(self.coarse.histories()).unwrap_or_else(|| self.fine_grid.coarse());
        let fine = self.fine.insert(Earnings::new(task, self.goal, grid, self.histories));
        fine.update(task, &mut self.prices.clone());
        fine.finish();
        work + fine.work
    }

    fn mind_history(&mut self, task: &Task) {
        self.histories = self.fine_grid.room_for_histories().clamp(1, MOST_HISTORIES);
        self.coarse = Earnings::new(task, self.goal, self.fine_grid.coarse(), self.histories);
        self.coarse.update(task, &mut self.prices);
    }

    /// Returns the work done; `None` if a limit was reached.
    fn run(&mut self, task: &Task, course: &Course) -> Option<u64> {
        let mean = |values: &[f64]| values.iter().sum::<f64>() / values.len() as f64;
        let shrink = (course.last_step / course.first_step).powf(1.0 / f64::from(course.rounds));
        let mut step = course.first_step * if self.goal == Goal::Fit { STEP_FOR_FIT } else { 1.0 };
        let (mut trial, mut counts) = (self.prices.clone(), vec![0.0; task.len()]);
        let (mut direction, mut best, mut work) = (vec![0.0; task.len()], f64::MIN, 0);
        for _ in 0..course.rounds {
            self.coarse.update(task, &mut trial);
            let bound = self.coarse.count_take_offs(task, &mut counts);
            if task.must_stop() {
                return None;
            }
            if bound > best {
                best = bound;
                self.prices.clone_from(&trial);
            }
            // Prices of nothing would fit any time, so under `Fit` they keep their sum.
            let (wanted, stride) =
                (if self.goal == Goal::Fit { mean(&counts) } else { 1.0 }, step * mean(&self.prices));
            for ((price, direction), count) in trial.iter_mut().zip(&mut direction).zip(&counts) {
                *direction = MOMENTUM * *direction + (1.0 - MOMENTUM) * (wanted - count);
                *price += stride * *direction;
            }
            (step, work) = (step * shrink, work + self.coarse.work);
        }
        Some(work)
    }
}

/// A share of each flight's own cost, and of what its time on the runway costs the queue behind it.
fn first_guess(task: &Task, objective: usize, takeoffs: &[(usize, Seconds)]) -> Vec<f64> {
    // Prices that are too high take longer to mend than low ones, and the schedule is still a poor one.
    const SHARE: f64 = 0.6;
    let (mut prices, mut queue_rate) = (vec![0.0; task.len()], 0);
    for &(flight, time) in takeoffs.iter().rev() {
        let cost = task.cost(objective, flight, time);
        let of_queue = queue_rate as f64 * task.least_runway_gap() as f64 / task.runways() as f64;
        prices[flight] = SHARE * (cost as f64 + of_queue);
        let rate = (task.cost(objective, flight, time + 1) - cost).max(0);
        queue_rate = if time > task.aim(flight) { queue_rate + rate } else { queue_rate / 2 };
    }
    prices
}
