//! What can happen in the area: the symbols of the automaton, and one spelt out against a state.

use smallvec::SmallVec;

use super::placement::{Placement, Token};
use super::shape::Shape;

/// The index of a [`Class`](super::shape::Class) among those of a task's flights.
pub(crate) type ClassIndex = u16;
/// The index of a group of entrances that need the same separations.
pub(crate) type ExitGroup = u16;

/// The class of each flight in the area, by queue and then by arrival.
pub(super) type Classes = SmallVec<[ClassIndex; 12]>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Symbol {
    /// The head of a queue enters the area.
    Pull { class: ClassIndex },
    /// The head of a queue takes off.
    Pass { class: ClassIndex, exits: ExitGroup },
    /// A flight in the area takes off. `rank` counts by queue and then by arrival.
    Leave { rank: u16, exits: ExitGroup },
}

pub(super) struct Event {
    pub token: Token,
    /// The queue that the token first appears in, if it is new.
    pub queue: Option<usize>,
    /// The entrances that it may take off from; none if it only enters.
    pub exits: u64,
    /// The stands beside those entrances.
    pub last_stands: u64,
    /// For each token, the stands that it may enter.
    pub allowed: SmallVec<[u64; 16]>,
    pub classes_after: Classes,
}

impl Event {
    pub fn start(&self, shape: &Shape, mut placement: Placement) -> Placement {
        if let Some(queue) = self.queue {
            placement.make_number(self.token);
            placement.push(shape, queue, self.token);
        }
        placement
    }

    /// What is left once the token, which is at the head of `at` if it is to take off, is done.
    #[inline]
    pub fn end(&self, shape: &Shape, mut placement: Placement, at: usize) -> Placement {
        if self.exits != 0 {
            placement.pop(shape, at);
            placement.drop_number(self.token);
        }
        placement
    }
}
