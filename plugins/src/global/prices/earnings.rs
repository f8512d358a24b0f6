//! The most that the runways can earn from any moment on, at given prices, and the bound that follows from it.

use holdshort_framework::Seconds;
use holdshort_framework::search::advanced::Kind;
use holdshort_framework::search::{FlightIndex, Node, Task};

use super::grid::Grid;
use super::histories::Histories;
use super::offers::{Goal, Offers};
use super::sweep::Sweep;

/// So many vectors are read in the time of one node.
const READS_PER_NODE: usize = 400;
/// If no more flights than this can be held up beyond the front, each is looked up, and else each group.
const FEW_FLIGHTS: usize = 8;

#[derive(Clone)]
pub struct Earnings {
    grid: Grid,
    goal: Goal,
    /// Every schedule's cost is a multiple of this.
    cost_unit: u64,
    offers: Offers,
    /// Each runway earns by itself.
    runways: Vec<Sweep>,
    /// On a single runway: each flight's group, and by cell, the most that any group earns then or later.
    group_of: Vec<usize>,
    best_of_all: Vec<i32>,
    /// What the last update cost, in nodes.
    pub work: u64,
}

/// Of the flights that a node has left, in the tables' numbers.
#[derive(Clone, Copy)]
pub struct Balance {
    /// Their prices.
    worth: i64,
    /// The most that the runways can still earn.
    earned: i32,
}

impl Balance {
    #[inline]
    pub fn shortfall(self) -> i64 {
        self.worth - i64::from(self.earned)
    }
}

impl Earnings {
    pub fn new(task: &Task, goal: Goal, grid: Grid, most_histories: usize) -> Self {
        let histories = grid.groups.runways.iter().map(|groups| Histories::new(&grid, groups.clone(), most_histories));
        let runways: Vec<Sweep> = histories.map(|it| Sweep::new(it, grid.cells, grid.least_gap)).collect();
        let group_of = grid.groups.by_flight(task);
        let cost_unit = match goal {
            Goal::Cost(objective) => task.details().cost_unit(objective, grid.start, grid.beat).max(1) as u64,
            Goal::Fit => 1,
        };
        let offers = Offers::new(task, goal, &grid);
        Self { grid, goal, cost_unit, offers, runways, group_of, best_of_all: Vec::new(), work: 0 }
    }

    pub fn bytes(&self) -> usize {
        self.offers.bytes() + self.runways.iter().map(Sweep::bytes).sum::<usize>()
    }

    /// Fills the tables for these prices, and lowers any that is too high to be safe.
    pub fn update(&mut self, task: &Task, prices: &mut [f64]) {
        let (grid, mut reads) = (&self.grid, 0);
        self.offers.set_prices(task, grid, prices);
        for runway in &mut self.runways {
            let groups = &grid.groups.all[runway.histories.groups.clone()];
            for (gains, group) in runway.gains_mut().zip(groups) {
                gains.fill(0);
                reads += group.flights.iter().map(|&flight| 16 + self.offers.add_to(gains, flight) / 4).sum::<usize>();
                for &(from, to) in task.details().closures() {
                    gains.get_mut(grid.cell(from + grid.unit - 1)..grid.cell(to)).unwrap_or_default().fill(0);
                }
            }
            reads += runway.run();
        }
        self.work = (reads / READS_PER_NODE) as u64 + 1;
    }

    /// Shows `visit` each take-off by which the runways earn most, as its group's flights and its cell. Returns the
    /// bound on the whole task.
    pub fn visit_take_offs(&self, task: &Task, mut visit: impl FnMut(&[FlightIndex], usize)) -> f64 {
        let (grid, mut earned) = (&self.grid, 0);
        for runway in &self.runways {
            let first = runway.histories.groups.start;
            for (group, cell, gain) in runway.best_run(|group| grid.cell(grid.groups.first_free(task, first + group))) {
                // Each visit looks at all the flights of a group, so on a long task the whole takes a while.
                if task.len() > 1000 && task.must_stop() {
                    break;
                }
                visit(&grid.groups.all[first + group].flights, cell);
                earned += i64::from(gain);
            }
        }
        (self.offers.prices_ahead[0] - earned) as f64 / self.offers.scale()
    }

    pub fn offers(&self) -> &Offers {
        &self.offers
    }

    /// Frees the largest tables until the next update.
    pub fn shrink(&mut self) {
        self.runways.iter_mut().for_each(Sweep::keep_only_groups);
    }

    /// Makes updated tables ready for the questions about nodes.
    pub fn finish(&mut self) {
        self.shrink();
        if let [only] = &self.runways[..] {
            let (groups, mut most) = (only.histories.groups.clone(), 0);
            self.best_of_all = vec![0; self.grid.cells + 1];
            for group in groups {
                self.best_of_all.iter_mut().enumerate().for_each(|(cell, all)| *all = only.best(group, cell).max(*all));
            }
            for all in self.best_of_all.iter_mut().rev() {
                most = most.max(*all);
                *all = most;
            }
        }
    }

    /// What a node's flights cost at least, if their prices exceed what can be earned by `shortfall`.
    #[inline]
    pub fn cost_of(&self, shortfall: i64) -> i64 {
        let bound = self.offers.unscaled(shortfall.max(0) as u64);
        (if self.cost_unit == 1 { bound } else { bound.next_multiple_of(self.cost_unit) }) as i64
    }

    /// The greatest shortfall that costs no more than `most`, which is not negative.
    #[inline]
    pub fn shortfall_within(&self, most: i64) -> i64 {
        self.offers.scaled(if self.cost_unit == 1 { most } else { most - most % self.cost_unit as i64 })
    }

    /// On a single runway: the last time for the next take-off that keeps the shortfall within `most`, if that is soon.
    #[inline]
    pub fn last_start(&self, node: Node, balance: Balance, most: i64) -> Option<Seconds> {
        let (first, last) = (self.grid.cell(node.takeoff()), self.grid.cell(node.all_clear()) + self.grid.least_gap);
        let near = self.best_of_all.get(first..=last.min(self.grid.cells))?;
        let is_enough = |&earned: &i32| balance.worth - i64::from(earned) <= most;
        (!is_enough(near.last()?)).then(|| self.grid.time(first + near.partition_point(is_enough)) - 1)
    }

    #[inline]
    pub fn balance(&self, task: &Task, node: Node) -> Balance {
        let (details, front, all_clear) = (task.details(), node.front(), node.all_clear());
        let by_flights =
            self.runways.len() == 1 && details.first_opening(task.len().min(front + FEW_FLIGHTS)) >= all_clear;
        let starting_with =
            |flight: FlightIndex, time| self.runways[0].best(self.group_of[flight], self.grid.cell(time));
        let (mut worth, mut earned) = (self.offers.prices_ahead[front], 0);
        node.overtaken().for_each(|flight| {
            let time = node.earliest(flight);
            let least_cost = match self.goal {
                Goal::Cost(objective) => task.least_cost(objective, flight, time),
                Goal::Fit => 0,
            };
            worth += self.offers.worth(flight, least_cost);
            if by_flights {
                earned = earned.max(starting_with(flight, time));
            }
        });
        if !by_flights {
            return Balance { worth, earned: self.earned_by_any_group(node) };
        }
        let mut next = front;
        while details.first_opening(next) < all_clear {
            let flight = FlightIndex::new(next);
            earned = earned.max(starting_with(flight, node.earliest(flight)));
            next += 1;
        }
        Balance { worth, earned: earned.max(self.best_of_all[self.grid.cell(details.first_opening(next))]) }
    }

    fn earned_by_any_group(&self, node: Node) -> i32 {
        let on_runway = |runway: &Sweep| {
            let groups = self.grid.groups.all[runway.histories.groups.clone()].iter().enumerate();
            let free = |kinds: &[Kind]| kinds.iter().map(|&kind| node.free(kind)).min().unwrap_or(0);
            groups.map(|(index, group)| runway.best(index, self.grid.cell(free(&group.kinds)))).fold(0, i32::max)
        };
        self.runways.iter().map(on_runway).sum()
    }
}
