//! Learns the prices course by course, each once the search has done enough work to pay for it.

use std::sync::Arc;

use holdshort_framework::Seconds;
use holdshort_framework::search::advanced::Errand;
use holdshort_framework::search::{FlightIndex, Schedule, Task, Term};

use super::course::Learning;
use super::earnings::Earnings;
use super::grid::Grid;
use super::offers::Goal;
use super::settings::{Course, Settings};

/// An idle thread starts on a course that lacks this part of its cost. Any sooner, and too many are never needed.
const LEAD: u64 = 3;

#[derive(Clone)]
pub struct Ascent {
    settings: Arc<Settings>,
    goal: Goal,
    fine_grid: Grid,
    /// On the fine grid, for the best prices so far.
    fine: Option<Earnings>,
    /// The next course, once that may be due, and the size of its tables.
    next: Option<(Errand<Learning>, usize)>,
    /// What a round costs in the next course if that is known, and else in the last.
    work_per_round: u64,
    courses_run: usize,
    prices: Vec<f64>,
    /// What they show of the whole task, and what that must be for them to seem worth their work.
    bound: f64,
    par: f64,
    /// Work that it may still do.
    credit: u64,
}

impl Ascent {
    pub fn for_cost(task: &Task, objective: Term, known: &Schedule, settings: &Arc<Settings>) -> Option<Self> {
        let (takeoffs, details) = (known.times(task).collect::<Vec<_>>(), task.details());
        let last = task.flights().map(|flight| details.aim(flight)).fold(takeoffs.last()?.1, i64::max);
        let grid = Grid::new(task, last + 6 * details.least_runway_gap(), settings)?;
        Some(Self::new(Goal::Cost(objective), grid, first_guess(task, objective, &takeoffs), settings))
    }

    /// To show that the flights cannot all be gone by `end`. It goes on from the prices for an `earlier` end.
    pub fn for_fit(task: &Task, end: Seconds, earlier: Option<Self>, settings: &Arc<Settings>) -> Option<Self> {
        let even = || (vec![Goal::USUAL_PRICE as f64; task.len()], 0);
        let (prices, credit) = earlier.map_or_else(even, |it| (it.prices, it.credit));
        let par = -settings.fit_par * Goal::USUAL_PRICE as f64 * task.len() as f64;
        Some(Self { credit, par, ..Self::new(Goal::Fit, Grid::new(task, end, settings)?, prices, settings) })
    }

    fn new(goal: Goal, fine_grid: Grid, prices: Vec<f64>, settings: &Arc<Settings>) -> Self {
        let settings = settings.clone();
        let (fine, next, work_per_round, courses_run, bound, credit) = Default::default();
        Self {
            settings,
            goal,
            fine_grid,
            fine,
            next,
            work_per_round,
            courses_run,
            prices,
            bound,
            par: f64::MIN,
            credit,
        }
    }

    /// Prices are on par if they come near the `best` value, or match the bound that was `known` without them.
    pub fn set_par(&mut self, known: i64, best: i64) {
        let without_prices = if self.courses_run == 0 { known as f64 } else { self.par };
        self.par = without_prices.min(self.settings.cost_par * best as f64);
    }

    /// How many times its work a course must have in credit.
    fn patience(&self, course: &Course) -> u64 {
        let is_weak = self.courses_run >= self.settings.courses_on_trial && self.bound < self.par;
        u64::from(course.patience) * if is_weak { self.settings.patience_below_par.into() } else { 1 }
    }

    pub fn bytes(&self) -> usize {
        self.next.as_ref().map_or(0, |&(_, bytes)| bytes) + self.fine.as_ref().map_or(0, Earnings::bytes)
    }

    pub fn earnings(&self) -> Option<&Earnings> {
        self.fine.as_ref()
    }

    /// Runs the courses that `budget` nodes of work and `rounds` more pay for. Returns the work done.
    pub fn climb(&mut self, task: &Task, budget: u64, mut rounds: u32) -> u64 {
        self.credit += budget;
        let mut work = 0;
        while let Some(course) = &self.settings.courses.get(self.courses_run).copied() {
            if rounds == 0 && !self.can_afford(task, course) {
                break;
            }
            let Some(done) = self.run(task, course) else { return work };
            (work, rounds) = (work + done, rounds.saturating_sub(course.rounds.get().into()));
            (self.credit, self.courses_run) = (self.credit.saturating_sub(done), self.courses_run + 1);
        }
        if work == 0 {
            return 0;
        }
        task.note("prices learnt");
        let (coarse_grid, histories) = self.detail_of(&self.settings.courses[self.courses_run - 1]);
        let grid = self.fine_grid.for_histories(histories * coarse_grid.groups.runways.len()).unwrap_or(coarse_grid);
        let fine = self.fine.insert(Earnings::new(task, self.goal, grid, histories));
        fine.update(task, &mut self.prices.clone());
        fine.finish();
        work + fine.work
    }

    /// A course's grid, and the most histories on each runway.
    fn detail_of(&self, course: &Course) -> (Grid, usize) {
        let grid = self.fine_grid.coarse(course.cells.get().into());
        let groups = grid.groups.runways.iter().map(|groups| groups.len()).max().unwrap_or(0);
        let [fewest, most] = self.settings.histories.map(usize::from);
        let wanted = if course.histories > 1 { (usize::from(course.histories) * groups).max(fewest) } else { 1 };
        let histories = wanted.min(most).min(grid.room_for_histories()).max(1);
        (grid, histories)
    }

    /// Lets an idle thread start on the next course if `budget` more would nearly pay for it.
    pub fn look_ahead(&mut self, task: &Task, budget: u64) {
        let Some(course) = &self.settings.courses.get(self.courses_run).copied() else { return };
        let is_near = |ascent: &Self| {
            let cost = u64::from(course.rounds.get()) * ascent.work_per_round;
            ascent.credit + budget + cost / LEAD >= ascent.patience(course).saturating_mul(cost)
        };
        if self.next.is_none() && self.courses_run > 0 && is_near(self) {
            self.begin(task, course);
        }
        if let Some((errand, _)) = self.next.as_ref().filter(|_| is_near(self)) {
            task.details().offer_errand(errand);
        }
    }

    /// What a round costs is known only from the first, which waits until the last course's rounds could be paid for.
    fn can_afford(&mut self, task: &Task, course: &Course) -> bool {
        let rounds = self.patience(course) * u64::from(course.rounds.get());
        if self.next.is_none() && self.credit >= rounds.saturating_mul(self.work_per_round) {
            self.begin(task, course);
        }
        self.credit >= rounds.saturating_mul(self.work_per_round)
    }

    fn begin(&mut self, task: &Task, course: &Course) {
        let (grid, histories) = self.detail_of(course);
        let earnings = Earnings::new(task, self.goal, grid, histories);
        let mut learning = Learning::new(task, self.goal, course, earnings, &self.prices);
        learning.round();
        let bytes = learning.earnings.bytes();
        // It may wait long for its turn.
        learning.earnings.shrink();
        self.work_per_round = learning.earnings.work;
        self.next = Some((Errand::new(learning, Learning::round), bytes));
    }

    /// Returns the work done; `None` if a limit was reached.
    fn run(&mut self, task: &Task, course: &Course) -> Option<u64> {
        if self.next.is_none() {
            self.begin(task, course);
        }
        let (errand, _) = self.next.take()?;
        errand.finish(|learning| {
            self.prices.clone_from(&learning.best_prices);
            (self.bound, self.work_per_round) = (learning.best_bound, learning.earnings.work);
            learning.is_complete().then_some(learning.work)
        })
    }
}

/// A share of each flight's own cost, and of what its time on the runway costs the queue behind it.
fn first_guess(task: &Task, objective: Term, takeoffs: &[(FlightIndex, Seconds)]) -> Vec<f64> {
    // Prices that are too high take longer to mend than low ones, and the schedule is still a poor one.
    const SHARE: f64 = 0.6;
    let (mut prices, mut queue_rate) = (vec![0.0; task.len()], 0);
    for &(flight, time) in takeoffs.iter().rev() {
        let cost = task.cost(objective, flight, time);
        let of_queue = queue_rate as f64 * task.details().least_runway_gap() as f64 / task.runways() as f64;
        prices[flight] = SHARE * (cost as f64 + of_queue);
        let rate = (task.cost(objective, flight, time + 1) - cost).max(0);
        queue_rate = if time > task.details().aim(flight) { queue_rate + rate } else { queue_rate / 2 };
    }
    prices
}
