//! The moves that one event forces on one placement.
//!
//! Any move that could as well be made later is put off: only a stubborn set is tried, which holds the moves that
//! clear the way, and those that compete with them for a position. Two moves from different stands to different
//! stands give the same in either order, so only one order is tried.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::bits::{self, bits};

use super::event::Event;
use super::placement::{Allowed, Placement, Token};
use super::shape::Shape;
use crate::limits::{Reservation, Run};

/// The limits are looked at after so many placements.
const EXPLORED_BETWEEN_CHECKS: usize = 4096;

/// A token enters a stand.
pub(super) type Hop = (Token, u8);
pub(super) type Hops = SmallVec<[Hop; 16]>;

/// The hops that led to a placement, the last first. Few are ever read, so they stay on the call stack.
pub(super) struct Path<'a> {
    last: Hop,
    before: Option<&'a Path<'a>>,
}

impl Path<'_> {
    pub fn hops(path: Option<&Self>) -> Hops {
        let mut hops: Hops = std::iter::successors(path, |path| path.before).map(|path| path.last).collect();
        hops.reverse();
        hops
    }
}

pub(super) struct Explorer<'a> {
    shape: &'a Shape,
    allowed: &'a Allowed,
    token: Token,
    /// The stands from which the token is to take off. With none, it is only to leave its queue.
    last_stands: u64,
    seen: FxHashSet<Placement>,
    pub explored: usize,
    explored_before: usize,
    most_explored: usize,
    /// `None` where the moves of a link that exists are looked up, which no limit may stop.
    run: Option<&'a Arc<Run>>,
    memory: Option<Reservation>,
    /// A flight that is still in a queue could have slipped in ahead of one that had to move.
    pub is_contested: bool,
    pub is_lossy: bool,
}

/// Called with each placement in which the token has entered, or has a clear way out; its stand there; and the moves.
pub(super) trait Sink: FnMut(&Placement, usize, Option<&Path<'_>>) {}
impl<F: FnMut(&Placement, usize, Option<&Path<'_>>)> Sink for F {}

impl<'a> Explorer<'a> {
    pub fn new(shape: &'a Shape, event: &'a Event, most_explored: usize, run: Option<&'a Arc<Run>>) -> Self {
        let (allowed, token, last_stands) = (&event.allowed[..], event.token, event.last_stands);

        Self {
            shape,
            allowed,
            token,
            last_stands,
            seen: FxHashSet::default(),
            explored: 0,
            explored_before: 0,
            most_explored,
            run,
            memory: None,
            is_contested: false,
            is_lossy: false,
        }
    }

    /// Reports the outcomes from `start`. Returns whether the token had a clear way, so that nobody else moved.
    pub fn run(&mut self, start: Placement, sink: &mut impl Sink) -> bool {
        self.explored_before = self.explored;
        if !self.seen.is_empty() {
            self.seen.clear();
        }
        let at = start.stand_of(self.shape, self.token);
        if self.allowed[usize::from(self.token)] >> at & 1 == 0 {
            return false;
        }
        let is_clear = self.is_done(&start, at);
        if is_clear {
            sink(&start, at, None);
        } else {
            self.branch(&start, at, None, 0, sink);
        }
        is_clear
    }

    #[cold]
    fn look_at_limits(&mut self) {
        let Some(run) = self.run else { return };
        let memory = self.memory.get_or_insert_with(|| Reservation::new(run));
        if memory.must_stop_at(self.seen.capacity() * size_of::<Placement>()) {
            self.most_explored = 0;
        }
    }

    /// Most searches end before remembering would pay. Moves only go forward, so they end without it too.
    fn is_new(&mut self, placement: &Placement) -> bool {
        self.explored - self.explored_before < 16 || self.seen.insert(*placement)
    }

    #[inline(always)]
    fn is_done(&self, placement: &Placement, at: usize) -> bool {
        let (shape, within) = (self.shape, self.allowed[usize::from(self.token)]);
        match self.last_stands {
            0 => at >= shape.queues,
            last => placement.head(shape, at) == self.token && placement.clear_reach(shape, at, within) & last != 0,
        }
    }

    /// A move along one of the edges `tried` was made first in another branch, which has found all that follows from it.
    fn branch(
        &mut self,
        placement: &Placement,
        at: usize,
        before: Option<&Path<'_>>,
        mut tried: u64,
        sink: &mut impl Sink,
    ) {
        let shape = self.shape;
        self.explored += 1;
        if self.explored.is_multiple_of(EXPLORED_BETWEEN_CHECKS) {
            self.look_at_limits();
        }
        for from in bits(self.stubborn_set(placement, at)) {
            let mover = placement.head(shape, from);
            for to in bits(shape.stands[from].next & self.allowed[usize::from(mover)] & !placement.full) {
                let (edges_out, edges_in) = (shape.stands[from].edges_out, shape.stands[to].edges_in);
                if tried & edges_out & edges_in != 0 {
                    continue;
                }
                let mut moved = *placement;
                moved.pop(shape, from);
                moved.push(shape, to, mover);
                let at = if mover == self.token { to } else { at };
                let path = Some(&Path { last: (mover, to as u8), before });
                if self.is_done(&moved, at) {
                    sink(&moved, at, path);
                } else if self.explored - self.explored_before >= self.most_explored {
                    self.is_lossy = true;
                } else if self.is_new(&moved) {
                    self.branch(&moved, at, path, tried & !(edges_out | edges_in), sink);
                }
                tried |= edges_out & edges_in;
            }
        }
    }

    /// The occupied stands whose heads' moves must be tried now, so that the head of `at` can move on.
    #[inline]
    fn stubborn_set(&mut self, placement: &Placement, at: usize) -> u64 {
        let (shape, allowed, &Placement { occupied, full, .. }) = (self.shape, self.allowed, placement);
        let (mut pending, mut handled) = (1u64 << at, 0u64);
        while let Some(from) = bits(pending & !handled).next() {
            handled |= 1 << from;
            let stand = &shape.stands[from];
            if !bits::has(occupied, from) {
                pending |= stand.previous;
                continue;
            }
            let within = allowed[usize::from(placement.head(shape, from))];
            if within == 0 {
                // A frozen flight could move, once it was let in.
                self.is_contested = true;
            }
            let ways = stand.next & within;
            pending |= ways & full;
            for to in bits(ways & !full & shape.merges) {
                // Whoever took the last space before the runway would keep it, so no order of entry is at stake.
                if shape.stands[to].next != 0 || placement.has_room_for_two(shape, to) {
                    pending |= shape.stands[to].previous;
                }
            }
        }
        self.is_contested |= bits(handled & !occupied).next().is_some_and(|first| first < shape.queues);
        handled & occupied
    }
}
