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
    /// Cells to the least gap.
    cells: Seconds,
    /// For each group. With one, only the gaps between neighbours count.
    histories: usize,
    /// It waits until its work could be paid for so many times, since it gains little.
    patience: u64,
}

/// Each starts from the best prices so far, and looks more closely than the one before.
const COURSES: [Course; 5] = [
    Course { rounds: 40, first_step: 0.4, last_step: 0.015, cells: 6, histories: 1, patience: 1 },
    Course { rounds: 120, first_step: 0.4, last_step: 0.003, cells: 6, histories: 1, patience: 1 },
    Course { rounds: 80, first_step: 0.15, last_step: 0.003, cells: 12, histories: 8, patience: 1 },
    Course { rounds: 160, first_step: 0.08, last_step: 0.001, cells: 30, histories: 8, patience: 1 },
    Course { rounds: 500, first_step: 0.03, last_step: 0.0001, cells: 30, histories: 24, patience: 4 },
];

/// How much of one step's direction is kept for the next.
const MOMENTUM: f64 = 0.6;
/// Without costs, prices differ far less, and need smaller steps.
const STEP_FOR_FIT: f64 = 0.15;
/// How much of a step goes by the flight's own price, and not by the mean. Prices in a queue are many times the others.
const OWN_SHARE: f64 = 0.7;
/// On each runway, in a course that minds them.
const FEW_HISTORIES: usize = 100;
const MOST_HISTORIES: usize = 1000;

#[derive(Clone)]
pub struct Ascent {
    goal: Goal,
    fine_grid: Grid,
    /// On the fine grid, for the best prices so far.
    fine: Option<Earnings>,
    /// For the next course, once that may be due.
    coarse: Option<Earnings>,
    /// What a round cost in the last course.
    work_per_round: u64,
    courses_run: usize,
    prices: Vec<f64>,
    /// Work that it may still do.
    credit: u64,
}

impl Ascent {
    pub fn for_cost(task: &Task, objective: usize, known: &Schedule, size: usize) -> Option<Self> {
        let takeoffs: Vec<_> = known.takeoffs(task).collect();
        let last = (0..task.len()).map(|flight| task.aim(flight)).fold(takeoffs.last()?.1, i64::max);
        let grid = Grid::new(task, last + 6 * task.least_runway_gap(), size)?;
        Some(Self::new(Goal::Cost(objective), grid, first_guess(task, objective, &takeoffs)))
    }

    /// To show that the flights cannot all be gone by `end`. It goes on from the prices for an `earlier` end.
    pub fn for_fit(task: &Task, end: Seconds, earlier: Option<Self>, size: usize) -> Option<Self> {
        let even = || (vec![Goal::USUAL_PRICE as f64; task.len()], 0);
        let (prices, credit) = earlier.map_or_else(even, |it| (it.prices, it.credit));
        Some(Self { credit, ..Self::new(Goal::Fit, Grid::new(task, end, size)?, prices) })
    }

    fn new(goal: Goal, fine_grid: Grid, prices: Vec<f64>) -> Self {
        Self { goal, fine_grid, fine: None, coarse: None, work_per_round: 0, courses_run: 0, prices, credit: 0 }
    }

    pub fn bytes(&self) -> usize {
        self.coarse.iter().chain(&self.fine).map(Earnings::bytes).sum()
    }

    pub fn earnings(&self) -> Option<&Earnings> {
        self.fine.as_ref()
    }

    /// Runs the courses that `budget` nodes of work and `rounds` more pay for. Returns the work done.
    pub fn climb(&mut self, task: &Task, budget: u64, mut rounds: u32) -> u64 {
        self.credit += budget;
        let mut work = 0;
        while let Some(course) = COURSES.get(self.courses_run) {
            if rounds == 0 && !self.can_afford(task, course) {
                break;
            }
            let Some(done) = self.run(task, course) else { return work };
            (work, rounds) = (work + done, rounds.saturating_sub(course.rounds));
            (self.credit, self.courses_run) = (self.credit.saturating_sub(done), self.courses_run + 1);
        }
        if work == 0 {
            return 0;
        }
        let (coarse_grid, histories) = self.detail_of(&COURSES[self.courses_run - 1]);
        let grid = self.fine_grid.for_histories(histories * coarse_grid.groups.runways.len()).unwrap_or(coarse_grid);
        let fine = self.fine.insert(Earnings::new(task, self.goal, grid, histories));
        fine.update(task, &mut self.prices.clone());
        fine.finish();
        work + fine.work
    }

    /// A course's grid, and the most histories on each runway.
    fn detail_of(&self, course: &Course) -> (Grid, usize) {
        let grid = self.fine_grid.coarse(course.cells);
        let groups = grid.groups.runways.iter().map(|groups| groups.len()).max().unwrap_or(0);
        let most = if course.histories > 1 { (course.histories * groups).max(FEW_HISTORIES) } else { 1 };
        let histories = most.min(MOST_HISTORIES).min(grid.room_for_histories()).max(1);
        (grid, histories)
    }

    fn tables_for(&self, task: &Task, course: &Course) -> Earnings {
        let (grid, histories) = self.detail_of(course);
        Earnings::new(task, self.goal, grid, histories)
    }

    /// What a round costs is known only from a trial, which waits until the last course's rounds could be paid for.
    fn can_afford(&mut self, task: &Task, course: &Course) -> bool {
        let rounds = course.patience * u64::from(course.rounds);
        if self.coarse.is_none() && self.credit >= rounds * self.work_per_round {
            let mut trial = self.tables_for(task, course);
            trial.update(task, &mut self.prices);
            (self.work_per_round, self.coarse) = (trial.work, Some(trial));
        }
        self.credit >= rounds * self.work_per_round
    }

    /// Returns the work done; `None` if a limit was reached.
    fn run(&mut self, task: &Task, course: &Course) -> Option<u64> {
        let mean = |values: &[f64]| values.iter().sum::<f64>() / values.len() as f64;
        let shrink = (course.last_step / course.first_step).powf(1.0 / f64::from(course.rounds));
        let mut step = course.first_step * if self.goal == Goal::Fit { STEP_FOR_FIT } else { 1.0 };
        let (mut trial, mut counts) = (self.prices.clone(), vec![0.0; task.len()]);
        let (mut direction, mut best, mut work) = (vec![0.0; task.len()], f64::MIN, 0);
        let mut earnings = self.coarse.take().unwrap_or_else(|| self.tables_for(task, course));
        for _ in 0..course.rounds {
            earnings.update(task, &mut trial);
            let bound = earnings.count_take_offs(task, &mut counts);
            if task.must_stop() {
                return None;
            }
            if bound > best {
                best = bound;
                self.prices.clone_from(&trial);
            }
            // Prices of nothing would fit any time, so under `Fit` they keep their sum.
            let (wanted, own_share) = if self.goal == Goal::Fit { (mean(&counts), 0.0) } else { (1.0, OWN_SHARE) };
            let of_mean = (1.0 - own_share) * mean(&self.prices);
            for (flight, price) in trial.iter_mut().enumerate() {
                direction[flight] = MOMENTUM * direction[flight] + (1.0 - MOMENTUM) * (wanted - counts[flight]);
                *price += step * (of_mean + own_share * self.prices[flight]) * direction[flight];
            }
            (step, work) = (step * shrink, work + earnings.work);
        }
        self.work_per_round = earnings.work;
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
