//! The most that the runway can earn from any moment on, at given prices.

use std::ops::Range;

use holdshort_framework::search::{Node, Task};
use multiversion::multiversion;

use super::grid::Grid;

const LANES: usize = 8;

#[derive(Clone)]
pub struct Earnings {
    pub grid: Grid,
    objective: usize,
    /// A cost counts here as `cost << up >> down`, so that all sums fit 32 bits.
    up: u32,
    down: u32,
    /// Every schedule's cost is a multiple of this.
    cost_unit: i64,
    offers: Vec<Offer>,
    /// For each flight, the prices of those from there on.
    prices_ahead: Vec<i64>,
    /// Rows are this long: the cells, and zeros to read past their end.
    stride: usize,
    /// By kind and cell: the most that one take-off earns there.
    gains: Vec<i32>,
    /// By kind and cell: the most that is earned from a take-off of that kind, then or later, to the end.
    best: Vec<i32>,
    /// What the last update cost, in nodes.
    pub work: u64,
    pub bytes: usize,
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

impl Earnings {
    pub fn new(task: &Task, objective: usize, grid: Grid) -> Self {
        let dearest =
            (0..task.len()).map(|flight| task.cost(objective, flight, grid.time(grid.cells))).max().unwrap_or(0);
        let most = (i128::from(dearest) * 4 + 1) * ((grid.cells / grid.least_gap + 2) * grid.runways.len()) as i128;
        let bits = most.ilog2() + 1;
        let (up, down) = (30u32.saturating_sub(bits).min(10), bits.saturating_sub(30));
        let scaled = |cost: i64| (i128::from(cost) << up >> down) as i32;
        let offers = (0..task.len()).map(|flight| {
            let window = grid.window(task, flight);
            let after = grid.time(window.end).max(task.opens(flight));
            let is_forced = after > task.deadline(flight);
            let greatest_price =
                if is_forced { 4 * scaled(dearest) } else { scaled(task.least_cost(objective, flight, after)) };
            let falling =
                if task.aim(flight) > task.opens(flight) { grid.cell(task.aim(flight)) + 1 - window.start } else { 0 };
            Offer { falling: falling.min(window.len()), window, costs: Vec::new(), price: 0, greatest_price }
        });
        let stride = grid.cells + grid.gaps.iter().max().unwrap_or(&0) + 2 * LANES;
        Self {
            objective,
            up,
            down,
            cost_unit: task.cost_unit(objective, grid.start, grid.beat).max(1),
            offers: offers.collect(),
            prices_ahead: vec![0; task.len() + 1],
            stride,
            gains: vec![0; stride * grid.kinds.len()],
            best: vec![0; stride * grid.kinds.len()],
            work: 0,
            bytes: 0,
            grid,
        }
    }

    /// Fills the table for these prices, and lowers any that is too high to be safe.
    pub fn update(&mut self, task: &Task, prices: &mut [f64]) {
        let (grid, scale) = (&self.grid, self.scale());
        for (flight, (offer, price)) in self.offers.iter_mut().zip(prices).enumerate().rev() {
            *price = price.clamp(0.0, f64::from(offer.greatest_price) / scale);
            offer.price = ((*price * scale) as i32).min(offer.greatest_price);
            self.prices_ahead[flight] = self.prices_ahead[flight + 1] + i64::from(offer.price);
            while offer.costs.len() < offer.falling {
                let start = grid.time(offer.window.start + offer.costs.len()).max(task.opens(flight));
                let least = (start..start + grid.unit).map(|time| task.cost(self.objective, flight, time)).min();
                let scaled = i128::from(least.unwrap_or(0)) << self.up >> self.down;
                offer.costs.push(scaled.min(offer.greatest_price.into()) as i32);
            }
            while offer.costs.len() < offer.window.len()
                && offer.costs[offer.falling..].last().is_none_or(|&cost| cost < offer.price)
            {
                let time = grid.time(offer.window.start + offer.costs.len()).max(task.opens(flight));
                offer.costs.push((task.cost(self.objective, flight, time) << self.up >> self.down) as i32);
            }
        }
        self.gains.fill(0);
        let mut cells_offered = 0;
        for (gains, flights) in self.gains.chunks_mut(self.stride).zip(&grid.flights_of_kind) {
            for Offer { window, costs, falling, price, .. } in flights.iter().map(|&flight| &self.offers[flight]) {
                let worthwhile = &costs[..falling + costs[*falling..].partition_point(|cost| cost < price)];
                add_offer(&mut gains[window.start..], worthwhile, *price);
                cells_offered += worthwhile.len() + 64;
            }
            for &(from, to) in task.closures() {
                gains.get_mut(grid.cell(from + grid.unit - 1)..grid.cell(to)).unwrap_or_default().fill(0);
            }
        }
        let step = grid.least_gap.min(LANES);
        for own in &grid.runways {
            let rows = own.start * self.stride..own.end * self.stride;
            let gaps: Vec<usize> =
                own.clone().flat_map(|leader| &grid.gaps[leader * grid.kinds.len()..][own.clone()]).copied().collect();
            sweep(&mut self.best[rows.clone()], &self.gains[rows], &gaps, self.stride, (grid.cells, step));
        }
        self.bytes = 4 * (2 * self.best.len() + self.offers.iter().map(|offer| offer.costs.capacity()).sum::<usize>());
        let kinds = grid.kinds.len();
        self.work =
            ((grid.cells / step * kinds * (kinds / grid.runways.len() + 24) + cells_offered / 4) / 400) as u64 + 1;
    }

    fn scale(&self) -> f64 {
        f64::from(self.up as i32 - self.down as i32).exp2()
    }

    /// Counts how often each flight takes off when the runways earn most, and returns the bound on the whole task.
    pub fn count_take_offs(&self, task: &Task, counts: &mut [f64]) -> f64 {
        counts.fill(0.0);
        let earned: i64 =
            self.grid.runways.iter().map(|kinds| i64::from(self.count_on_runway(task, kinds, counts))).sum();
        (self.prices_ahead[0] - earned) as f64 / self.scale()
    }

    /// Returns what the runway of these kinds earns.
    fn count_on_runway(&self, task: &Task, kinds: &Range<usize>, counts: &mut [f64]) -> i32 {
        let grid = &self.grid;
        let best_at = |kind: usize, cell: usize| (self.best[kind * self.stride + cell], kind, cell);
        let firsts = kinds.clone().map(|kind| best_at(kind, grid.cell(task.first_free(grid.kinds[kind]))));
        let mut next = firsts.max().unwrap_or_default();
        let (in_all, ..) = next;
        while let (earned @ 1.., kind, from) = next {
            // Each step looks at all the flights of a kind, so on a long task the whole takes a while.
            if task.len() > 1000 && task.must_stop() {
                break;
            }
            let row = &self.best[kind * self.stride..][..self.stride];
            let cell = from + row[from..].partition_point(|&best| best == earned) - 1;
            let earns_that = |&&flight: &&usize| {
                let Offer { window, costs, price, .. } = &self.offers[flight];
                costs
                    .get(cell.wrapping_sub(window.start))
                    .is_some_and(|cost| price - cost == self.gains[kind * self.stride + cell])
            };
            // Flights that earn the same share the take-off, which steadies the prices.
            let alike = grid.flights_of_kind[kind].iter().filter(earns_that);
            let share = 1.0 / alike.clone().count() as f64;
            alike.for_each(|&flight| counts[flight] += share);
            let gaps = &grid.gaps[kind * grid.kinds.len()..][..grid.kinds.len()];
            next = kinds.clone().map(|follower| best_at(follower, cell + gaps[follower])).max().unwrap_or_default();
        }
        in_all
    }

    /// What the flights that `node` has left cost at least.
    #[inline]
    pub fn bound(&self, task: &Task, node: Node) -> i64 {
        let from = |kind: usize| self.best[kind * self.stride + self.grid.cell(node.free(self.grid.kinds[kind]))];
        let earned: i32 = self.grid.runways.iter().map(|kinds| kinds.clone().map(from).fold(0, i32::max)).sum();
        // A flight that has waited beyond its price can earn nothing more, so its cost counts in full.
        let passed_over = node.passed_over().map(|flight| {
            let cost = task.least_cost(self.objective, flight, node.earliest(flight));
            (cost.min(1 << 40) << self.up >> self.down).max(self.offers[flight].price.into())
        });
        let scaled = (self.prices_ahead[node.front()] + passed_over.sum::<i64>() - i64::from(earned)).max(0) as u64;
        let bound = (scaled << self.down).div_ceil(1 << self.up);
        (if self.cost_unit == 1 { bound } else { bound.next_multiple_of(self.cost_unit as u64) }) as i64
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn add_offer(gains: &mut [i32], costs: &[i32], price: i32) {
    gains.iter_mut().zip(costs).for_each(|(gain, cost)| *gain = (*gain).max(price - cost));
}

/// Fills `best` from the last cell back. Cells less than the least gap apart cannot affect each other, so `step` of
/// them are worked out at once.
#[multiversion(targets("x86_64+avx2"))]
fn sweep(best: &mut [i32], gains: &[i32], gaps: &[usize], stride: usize, shape: (usize, usize)) {
    let ((cells, step), kinds) = (shape, best.len() / stride);
    let lanes = |table: &[i32], at: usize| -> [i32; LANES] { table[at..at + LANES].try_into().unwrap_or_default() };
    for cell in (0..cells.div_ceil(step)).rev().map(|block| block * step) {
        for (kind, gaps) in gaps.chunks_exact(kinds).enumerate() {
            let at = kind * stride + cell;
            let (gain, mut earned) = (lanes(gains, at), [0; LANES]);
            if gain != [0; LANES] {
                for (follower, gap) in gaps.iter().enumerate() {
                    let after = lanes(best, follower * stride + cell + gap);
                    earned = std::array::from_fn(|lane| earned[lane].max(after[lane]));
                }
                earned = std::array::from_fn(|lane| if gain[lane] > 0 { gain[lane] + earned[lane] } else { 0 });
            }
            let mut later = best[at + step];
            for (best, &earned) in best[at..at + step].iter_mut().zip(&earned[..step]).rev() {
                later = later.max(earned);
                *best = later;
            }
        }
    }
}
