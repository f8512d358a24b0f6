//! Time in cells, and the kinds and gaps of one task on them.
//!
//! A time falls into the cell that it lies in, and a gap is rounded down, so every schedule is one on the grid too.

use std::ops::Range;

use holdshort_framework::Seconds;
use holdshort_framework::search::{Property, Task};
use num_integer::gcd;

const MOST_KINDS: usize = 96;
/// Cells times kinds, which bounds the memory of the tables.
const MOST_ENTRIES: Seconds = 1 << 21;
/// Cells in all the flights' windows together.
const MOST_WINDOW_CELLS: usize = 1 << 22;

#[derive(Clone)]
pub struct Grid {
    pub start: Seconds,
    /// Seconds in a cell.
    pub unit: Seconds,
    pub cells: usize,
    /// The task's kinds that are in use. Everything else here counts kinds as this list does.
    pub kinds: Vec<usize>,
    pub flights_of_kind: Vec<Vec<usize>>,
    /// The kinds of each runway, which stand together. Each runway earns by itself.
    pub runways: Vec<Range<usize>>,
    /// In cells, by leader and then follower.
    pub gaps: Vec<usize>,
    pub least_gap: usize,
    /// A number that divides every take-off time's distance from `start`.
    pub beat: Seconds,
    gap_beat: Seconds,
}

impl Grid {
    /// The finest grid up to `end` that is worth having; `None` if there is none.
    pub fn new(task: &Task, end: Seconds) -> Option<Self> {
        let mut kinds: Vec<usize> = (0..task.len()).flat_map(|flight| task.kinds(flight)).collect();
        kinds.sort_unstable_by_key(|&kind| (task.runway(kind), kind));
        kinds.dedup();
        if kinds.len() > MOST_KINDS {
            return None;
        }
        let start = task.first_opening(0);
        let gaps = kinds.iter().flat_map(|&leader| kinds.iter().map(move |&follower| task.gap(leader, follower)));
        let gap_beat = gaps.fold(0, gcd);
        let of_flights = (0..task.len()).flat_map(|flight| [task.opens(flight), task.flight(flight).ready()]);
        let moments = of_flights.chain(kinds.iter().map(|&kind| task.first_free(kind)));
        let moments = moments.chain(task.closures().iter().map(|&(_, to)| to));
        let beat = moments.fold(gap_beat, |beat, moment| gcd(beat, (moment - start).max(0))).max(1);
        let beat = if task.offers(&[Property::WaysOpenAlike, Property::EarlierIsNoWorse]) { beat } else { 1 };
        let sizes = kinds.chunk_by(|&a, &b| task.runway(a) == task.runway(b)).map(<[usize]>::len);
        let runways = sizes.scan(0, |end, size| Some(std::mem::replace(end, *end + size)..*end)).collect();

        let of_kind =
            |&kind: &usize| (0..task.len()).filter(|&flight| task.kinds(flight).any(|own| own == kind)).collect();
        let flights_of_kind = kinds.iter().map(of_kind).collect();
        let finest = ((end - start) * kinds.len() as Seconds / MOST_ENTRIES + 1).max(beat);
        let grid = Self {
            start,
            unit: 1,
            cells: 0,
            kinds,
            flights_of_kind,
            runways,
            gaps: Vec::new(),
            least_gap: 0,
            beat,
            gap_beat,
        };
        // A unit that divides the gaps loses nothing on them.
        let unit = (finest..finest * 2).find(|unit| gap_beat % unit == 0).unwrap_or(finest);
        grid.with_unit(task, unit, end)
    }

    /// A grid with about six cells to the least gap. Prices that are good on it are good on this one, and cost far less.
    pub fn coarse(&self, task: &Task) -> Self {
        let coarsest = self.least_gap as Seconds * self.unit / 6;
        let unit = (self.unit..=coarsest).rev().find(|unit| self.gap_beat % unit == 0);
        unit.and_then(|unit| self.clone().with_unit(task, unit, self.time(self.cells))).unwrap_or_else(|| self.clone())
    }

    fn with_unit(self, task: &Task, unit: Seconds, end: Seconds) -> Option<Self> {
        let row =
            |&leader: &usize| self.kinds.iter().map(move |&follower| (task.gap(leader, follower) / unit) as usize);
        let gaps: Vec<usize> = self.kinds.iter().flat_map(row).collect();
        let count = self.kinds.len();
        let on_one_runway =
            self.runways.iter().flat_map(|own| own.clone().map(|leader| &gaps[leader * count..][own.clone()]));
        let least_gap = on_one_runway.flatten().copied().min().filter(|&least| least > 0)?;
        Some(Self { unit, cells: ((end - self.start) / unit) as usize + 1, gaps, least_gap, ..self })
    }

    /// The cell of `time`; `cells` for any time beyond the grid.
    #[inline]
    pub fn cell(&self, time: Seconds) -> usize {
        let since = (time - self.start).max(0);
        self.cells.min(if self.unit == 1 { since } else { since / self.unit } as usize)
    }

    pub fn time(&self, cell: usize) -> Seconds {
        self.start + cell as Seconds * self.unit
    }

    /// The cells in which a flight may earn anything.
    pub fn window(&self, task: &Task, flight: usize) -> Range<usize> {
        let first = self.cell(task.opens(flight));
        let end = (self.cell(task.deadline(flight)) + 1).min(self.cells).min(first + MOST_WINDOW_CELLS / task.len());
        first..end.max(first)
    }
}
