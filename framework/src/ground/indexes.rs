//! The named numbers that the search counts in.

use std::ops::{Index, IndexMut};

/// Seconds since the first flight was ready.
pub(crate) type Tick = i32;
/// Later than any take-off, with room to add a gap.
pub(crate) const NEVER: Tick = Tick::MAX / 2;

/// A flight's number in a task, from 0. It indexes a `Vec` that has an entry for each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FlightIndex(u32);

impl FlightIndex {
    /// The flight with this number.
    #[inline(always)]
    pub fn new(number: usize) -> Self {
        Self(number as u32)
    }

    /// Its number.
    #[inline(always)]
    pub fn get(self) -> usize {
        self.0 as usize
    }

    /// The numbers from `start` up to `end`.
    #[inline(always)]
    pub fn range(start: usize, end: usize) -> impl DoubleEndedIterator<Item = Self> + Clone {
        (start as u32..end as u32).map(Self)
    }
}

impl<T> Index<FlightIndex> for Vec<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, flight: FlightIndex) -> &T {
        &self[flight.get()]
    }
}

impl<T> IndexMut<FlightIndex> for Vec<T> {
    #[inline(always)]
    fn index_mut(&mut self, flight: FlightIndex) -> &mut T {
        &mut self[flight.get()]
    }
}

/// A class of take-offs that no rule can tell apart.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Kind(u16);

impl Kind {
    #[inline(always)]
    pub(crate) fn new(number: usize) -> Self {
        Self(number as u16)
    }

    #[inline(always)]
    pub(crate) fn get(self) -> usize {
        self.0.into()
    }
}
