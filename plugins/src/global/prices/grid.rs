//! Time in cells, and the flights and gaps of one task on them.
//!
//! A time falls into the cell that it lies in, and a gap is rounded down, so every schedule is one on the grid too.

use std::ops::Range;

use holdshort_framework::Seconds;
use holdshort_framework::search::{FlightIndex, Property, Task};
use num_integer::gcd;

use super::settings::Settings;
use crate::groups::Groups;

/// What cells times histories, and the cells in all the flights' windows together, may be, in times a grid's `size`.
const ROOM_FOR_HISTORIES: usize = 8;
const ROOM_FOR_WINDOWS: usize = 2;

#[derive(Clone)]
pub struct Grid {
    pub groups: Groups,
    pub start: Seconds,
    end: Seconds,
    /// Seconds in a cell.
    pub unit: Seconds,
    pub cells: usize,
    /// In cells, on one runway.
    pub least_gap: usize,
    /// A number that divides every take-off time's distance from `start`.
    pub beat: Seconds,
    gap_beat: Seconds,
    /// The most that cells times groups may be, which bounds the memory of the tables.
    size: usize,
}

impl Grid {
    /// The finest grid up to `end` that is worth having; `None` if there is none.
    pub fn new(task: &Task, end: Seconds, settings: &Settings) -> Option<Self> {
        let (details, size) = (task.details(), settings.size);
        let (groups, start) = (Groups::of(task, settings.most_groups.into())?, details.first_opening(0));
        let kinds = || groups.all.iter().flat_map(|group| group.kinds.iter().copied());
        let gap_beat =
            kinds().flat_map(|leader| kinds().map(move |follower| details.gap(leader, follower))).fold(0, gcd);
        let of_flights = task.flights().flat_map(|flight| [task.opens(flight), task.flight(flight).ready()]);
        let moments = of_flights.chain(kinds().map(|kind| details.first_free(kind)));
        let moments = moments.chain(details.closures().iter().map(|&(_, to)| to));
        let beat = moments.fold(gap_beat, |beat, moment| gcd(beat, (moment - start).max(0))).max(1);
        let beat = if task.offers(&[Property::WaysOpenAlike, Property::EarlierIsNoWorse]) { beat } else { 1 };
        let most_cells = size / groups.all.len();
        Self { groups, start, end: end.max(start), unit: beat, cells: 0, least_gap: 0, beat, gap_beat, size }
            .within(most_cells)
    }

    /// The finest that leaves room for so many histories.
    pub fn for_histories(&self, count: usize) -> Option<Self> {
        self.clone().within(ROOM_FOR_HISTORIES * self.size / count)
    }

    /// How many histories each runway can have.
    pub fn room_for_histories(&self) -> usize {
        ROOM_FOR_HISTORIES * self.size / self.cells / self.groups.runways.len()
    }

    /// A grid with about so many cells to the least gap. Prices that are good on it are fair on this one, and cost less.
    pub fn coarse(&self, cells_per_gap: Seconds) -> Self {
        let coarsest = self.least_gap as Seconds * self.unit / cells_per_gap;
        let unit = (self.unit..=coarsest).rev().find(|unit| self.gap_beat % unit == 0);
        unit.and_then(|unit| self.clone().with_unit(unit)).unwrap_or_else(|| self.clone())
    }

    fn within(self, most_cells: usize) -> Option<Self> {
        let finest = ((self.end - self.start).checked_div(most_cells as Seconds)? + 1).max(self.unit);
        // A unit that divides the gaps loses nothing on them.
        let unit = (finest..finest * 2).find(|unit| self.gap_beat % unit == 0).unwrap_or(finest);
        self.with_unit(unit)
    }

    fn with_unit(self, unit: Seconds) -> Option<Self> {
        let least_gap = (self.groups.least_gap() / unit) as usize;
        (least_gap > 0).then(|| Self { unit, cells: ((self.end - self.start) / unit) as usize + 1, least_gap, ..self })
    }

    /// In cells, between two groups.
    pub fn gap(&self, leader: usize, follower: usize) -> u16 {
        (self.groups.gap(leader, follower) / self.unit) as u16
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
    pub fn window(&self, task: &Task, flight: FlightIndex) -> Range<usize> {
        let first = self.cell(task.opens(flight));
        let end = (self.cell(task.deadline(flight)) + 1)
            .min(self.cells)
            .min(first + ROOM_FOR_WINDOWS * self.size / task.len());
        first..end.max(first)
    }
}
