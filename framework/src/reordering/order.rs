//! A parent's order, from which a neighbourhood makes children by edits.

use std::ops::Range;

use super::light_layer::LightLayer;
use super::trial::{Trial, Walks};
use crate::growing::WayFinder;
use crate::limits::Reservation;
use crate::nodes::{Batch, Frontier, NodeRef, Store};
use crate::task::{FlightIndex, Tables};

const WORK_BETWEEN_CHECKS: u64 = 2048;

/// The walks of one thread, in whichever form of layer suits the task.
enum AnyWalks {
    Light(Walks<LightLayer>),
    General(Walks<Store>),
}

/// Makes the children of a batch, and keeps the scratch space for that.
pub(crate) struct Editor {
    walks: AnyWalks,
    memory: Reservation,
}

/// What the engine says about a round of reordering.
pub(crate) struct EditBrief<'a> {
    pub task: &'a Tables,
    pub frontier: &'a Frontier,
    /// The node that every order starts from.
    pub root: NodeRef<'a>,
    /// Children that do not beat their parent will be dropped.
    pub is_descent: bool,
}

impl Editor {
    pub fn new(task: &Tables) -> Self {
        let walks = if LightLayer::suits(task) {
            AnyWalks::Light(Walks::default())
        } else {
            AnyWalks::General(Walks::default())
        };
        Self { walks, memory: Reservation::new(task.budget()) }
    }

    /// Calls `edit` with each parent's order.
    pub fn edit(
        &mut self,
        brief: &EditBrief<'_>,
        finder: &mut WayFinder,
        batch: &mut Batch,
        mut edit: impl FnMut(&mut Order<'_>),
    ) {
        let EditBrief { task, frontier, root, is_descent } = *brief;
        for parent in batch.parents.clone() {
            let Some(flights) = frontier.orders.get(parent) else { return };
            let walked = match &mut self.walks {
                AnyWalks::Light(walks) => walks.walk_parent(task, finder, root, flights),
                AnyWalks::General(walks) => {
                    // Where kinds are many, the layers alone can be too large.
                    let layers = 2 * flights.len() * size_of_val(root.label());
                    if self.memory.overdraws(walks.bytes().max(layers)) {
                        return;
                    }
                    walks.walk_parent(task, finder, root, flights)
                }
            };
            let Some(schedule) = walked else { continue };
            batch.work += flights.len() as u64;
            let value = schedule.value.clone();
            if batch.found.as_ref().is_none_or(|found| value < found.value) {
                batch.found = Some(schedule);
            }
            let (to_beat, check_at) = (is_descent.then_some(&value[..]), batch.work + WORK_BETWEEN_CHECKS);
            let (walks, parent) = (&mut self.walks, parent as u32);
            edit(&mut Order { task, flights, walks, finder, batch, parent, to_beat, check_at, is_stopped: false });
        }
    }
}

/// A parent's take-off order, from which edits make children.
pub struct Order<'a> {
    task: &'a Tables,
    flights: &'a [FlightIndex],
    walks: &'a mut AnyWalks,
    finder: &'a mut WayFinder,
    batch: &'a mut Batch,
    parent: u32,
    /// What a child must beat, if the others would be dropped anyway.
    to_beat: Option<&'a [i64]>,
    /// The batch's work at which the limits are looked at again.
    check_at: u64,
    is_stopped: bool,
}

impl Order<'_> {
    /// The number of flights in it.
    pub fn flights(&self) -> usize {
        self.flights.len()
    }

    /// Whether a limit has been reached, so that further edits would be ignored.
    pub fn must_stop(&self) -> bool {
        self.is_stopped
    }

    /// Makes the child in which each place in `range` takes the flight that was at `source(place)`.
    ///
    /// If the layout cannot produce it, or it is sure to be dropped, this returns a place by which that showed:
    /// any order that is the same up to there fails too.
    #[inline]
    pub fn try_edit(&mut self, range: Range<usize>, source: impl Fn(usize) -> usize) -> Option<usize> {
        self.batch.work += std::mem::take(&mut self.finder.work);
        if self.batch.work > self.check_at {
            self.check_at = self.batch.work + WORK_BETWEEN_CHECKS;
            self.is_stopped = self.batch.must_stop();
        }
        if self.is_stopped {
            return Some(range.start);
        }
        let (flights, end) = (self.flights, range.end);
        let flight_at = |place| flights[if place < end { source(place) } else { place }];
        let trial = Trial { task: self.task, changed: range.clone(), flight_at, to_beat: self.to_beat };
        let value = match self.walks {
            AnyWalks::Light(walks) => walks.walk_trial(&trial, self.finder, &mut self.batch.work),
            AnyWalks::General(walks) => walks.walk_trial(&trial, self.finder, &mut self.batch.work),
        };
        value.map(|value| self.batch.store.push_edit(self.parent, range.start, range.map(flight_at), &value)).err()
    }
}
