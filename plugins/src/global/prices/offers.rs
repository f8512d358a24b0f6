//! What each flight offers the runway for a take-off: its price, less its cost then.

use std::ops::Range;

use holdshort_framework::search::{FlightIndex, Task, Term};
use multiversion::multiversion;

use super::grid::Grid;

/// What the prices are to show.
#[derive(Clone, Copy, PartialEq)]
pub enum Goal {
    /// What the flights cost at least under this summed objective.
    Cost(Term),
    /// That they cannot all be gone by the end of the grid. Nothing costs anything until then.
    Fit,
}

impl Goal {
    /// Under `Fit`, prices stay about this high on average.
    pub const USUAL_PRICE: i64 = 100;
}

#[derive(Clone)]
pub struct Offers {
    goal: Goal,
    /// A cost counts here as `cost << up >> down`, so that all sums fit 32 bits.
    up: u32,
    down: u32,
    all: Vec<Offer>,
    /// For each flight, the prices of those from there on.
    pub prices_ahead: Vec<i64>,
}

#[derive(Clone)]
struct Offer {
    window: Range<usize>,
    /// Its cost in each cell of the window, as far as any price has needed.
    costs: Vec<i32>,
    /// After so many of those, they never fall.
    falling: usize,
    price: i32,
    /// At this price it still earns nothing after its window.
    greatest_price: i32,
}

impl Offers {
    pub fn new(task: &Task, goal: Goal, grid: &Grid) -> Self {
        let at_the_end = |flight: FlightIndex| match goal {
            Goal::Cost(objective) => task.cost(objective, flight, grid.time(grid.cells)),
            Goal::Fit => 2 * Goal::USUAL_PRICE,
        };
        let dearest = task.flights().map(at_the_end).max().unwrap_or(0);
        let take_offs = (grid.cells / grid.least_gap + 2) * grid.groups.runways.len();
        let bits = ((i128::from(dearest) * 4 + 1) * take_offs as i128).ilog2() + 1;
        let (up, down) = (30u32.saturating_sub(bits).min(10), bits.saturating_sub(30));
        let scaled = |cost: i64| (i128::from(cost) << up >> down) as i32;
        let all = task.flights().map(|flight| {
            let window = grid.window(task, flight);
            let after = grid.time(window.end).max(task.opens(flight));
            let greatest_price = match goal {
                _ if after > task.deadline(flight) => 4 * scaled(dearest),
                Goal::Cost(objective) => scaled(task.least_cost(objective, flight, after)),
                Goal::Fit => 4 * scaled(dearest) * i32::from(window.end == grid.cells),
            };
            let aim = task.details().aim(flight);
            let falling = if aim > task.opens(flight) { grid.cell(aim) + 1 - window.start } else { 0 };
            Offer { falling: falling.min(window.len()), window, costs: Vec::new(), price: 0, greatest_price }
        });
        Self { goal, up, down, all: all.collect(), prices_ahead: vec![0; task.len() + 1] }
    }

    /// Takes these prices, and lowers any that is too high to be safe.
    pub fn set_prices(&mut self, task: &Task, grid: &Grid, prices: &mut [f64]) {
        let (scale, goal, up, down) = (self.scale(), self.goal, self.up, self.down);
        for (flight, (offer, price)) in task.flights().rev().zip(self.all.iter_mut().zip(prices).rev()) {
            *price = price.clamp(0.0, f64::from(offer.greatest_price) / scale);
            offer.price = ((*price * scale) as i32).min(offer.greatest_price);
            self.prices_ahead[flight] = self.prices_ahead[flight.get() + 1] + i64::from(offer.price);
            let Goal::Cost(objective) = goal else {
                offer.costs.resize(offer.window.len(), 0);
                continue;
            };
            while offer.costs.len() < offer.falling {
                let start = grid.time(offer.window.start + offer.costs.len()).max(task.opens(flight));
                let least = (start..start + grid.unit).map(|time| task.cost(objective, flight, time)).min();
                let scaled = i128::from(least.unwrap_or(0)) << up >> down;
                offer.costs.push(scaled.min(offer.greatest_price.into()) as i32);
            }
            while offer.costs.len() < offer.window.len()
                && offer.costs[offer.falling..].last().is_none_or(|&cost| cost < offer.price)
            {
                let time = grid.time(offer.window.start + offer.costs.len()).max(task.opens(flight));
                offer.costs.push((task.cost(objective, flight, time) << up >> down) as i32);
            }
        }
    }

    /// Raises `gains`, by cell, to what the flight offers. Returns how many cells that took.
    pub fn add_to(&self, gains: &mut [i32], flight: FlightIndex) -> usize {
        let Offer { window, costs, falling, price, .. } = &self.all[flight];
        let worthwhile = &costs[..falling + costs[*falling..].partition_point(|cost| cost < price)];
        add_offer(&mut gains[window.start..], worthwhile, *price);
        worthwhile.len()
    }

    /// `None` in a cell in which no price so far has let the flight earn anything.
    #[inline]
    pub fn cost(&self, flight: FlightIndex, cell: usize) -> Option<i32> {
        let Offer { window, costs, .. } = &self.all[flight];
        costs.get(cell.wrapping_sub(window.start)).copied()
    }

    /// A flight that has waited beyond its price can earn nothing more, so its cost counts in full.
    #[inline]
    pub fn worth(&self, flight: FlightIndex, least_cost: i64) -> i64 {
        (least_cost.min(1 << 40) << self.up >> self.down).max(self.all[flight].price.into())
    }

    /// From the tables' numbers back to a cost, rounded up.
    #[inline]
    pub fn unscaled(&self, scaled: u64) -> u64 {
        ((scaled << self.down) + (1 << self.up) - 1) >> self.up
    }

    /// The greatest number of the tables that is no more than `cost` once [unscaled](Self::unscaled).
    #[inline]
    pub fn scaled(&self, cost: i64) -> i64 {
        cost.saturating_mul(1 << self.up) >> self.down
    }

    pub fn scale(&self) -> f64 {
        f64::from(self.up as i32 - self.down as i32).exp2()
    }

    pub fn bytes(&self) -> usize {
        self.all.iter().map(|offer| size_of::<i32>() * offer.costs.capacity()).sum()
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn add_offer(gains: &mut [i32], costs: &[i32], price: i32) {
    gains.iter_mut().zip(costs).for_each(|(gain, cost)| *gain = (*gain).max(price - cost));
}
