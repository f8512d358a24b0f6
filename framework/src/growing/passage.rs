//! One passage in which the layout allows a take-off, and the effort that may go into finding them.

use crate::area::{AreaState, Link};
use crate::ground::{Exit, FlightIndex, Tick};
use crate::nodes::{Key, Pulls};
use crate::task::Context;

#[derive(Clone, Copy)]
pub(crate) struct Passage {
    pub area: AreaState,
    pub pulls: Pulls,
    /// When the last flight that moves for it is ready.
    pub not_before: Tick,
    /// It commits nobody else.
    pub is_free: bool,
}

/// A take-off for which passages are sought.
#[derive(Clone, Copy)]
pub(crate) struct Request<'a> {
    pub key: Key<'a>,
    pub area: AreaState,
    pub flight: FlightIndex,
    pub exit: Exit,
    /// Flights that are ready after this are not worth waiting for.
    pub until: Tick,
}

/// Caps on the search for passages, and what they have cost since they were set.
#[derive(Clone, Copy, Default)]
pub(crate) struct Effort {
    /// How many flights may stand in the area.
    pub most_parked: usize,
    /// How many flights may be let in only to get ahead of others.
    pub most_extra: usize,
    /// Some passages lie beyond those caps.
    pub is_put_off: bool,
    /// Some were lost to the caps of the area's detail.
    pub is_lossy: bool,
}

impl Effort {
    pub fn new(most_parked: usize, most_extra: usize) -> Self {
        Self { most_parked, most_extra, is_put_off: false, is_lossy: false }
    }

    /// The passage after the head of `queue` has joined the `parked` flights by `link`.
    #[inline]
    pub(super) fn pull(
        &mut self,
        task: &Context,
        passage: Passage,
        link: Link,
        parked: usize,
        queue: usize,
    ) -> Option<Passage> {
        self.is_lossy |= link.is_lossy;
        let area = link.to?;
        if parked >= self.most_parked {
            self.is_put_off = true;
            return None;
        }
        Some(Passage { area, pulls: passage.pulls.then(queue, task), is_free: false, ..passage })
    }
}
