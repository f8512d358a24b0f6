//! The ways to get one flight to the runway, found backwards from what it needs.
//!
//! It needs those ahead of it out of its way, and they need room in turn. No other move is made, since a move can be
//! thought of later and still have its early time. The exception is a *favour*: where ways merge, a flight lets
//! another in first.

use std::ops::Range;

use petgraph::Direction::Incoming;
use petgraph::graph::NodeIndex;
use smallvec::SmallVec;

use super::guide::{Guide, Place};
use super::occupancy::Occupancy;

/// What is to be done with each outcome.
type Then<'a, 'r> = &'a mut dyn FnMut(&mut Router<'r>, Occupancy);

pub(super) struct Router<'r> {
    pub guide: &'r Guide<'r>,
    pub leaver: Place,
    /// The flights that may be done a favour.
    pub near: Range<Place>,
    pub is_gone: &'r dyn Fn(Place) -> bool,
    /// No flight may be trapped behind a later one.
    pub keeps_order: bool,
    /// How many more of each are allowed.
    pub favours: usize,
    pub tries: usize,
}

impl<'r> Router<'r> {
    /// Each outcome has the leaver at the head of some spot, beside an entrance or not.
    pub fn bring_to_runway(&mut self, area: Occupancy, then: Then<'_, 'r>) {
        let (guide, leaver) = (self.guide, self.leaver);
        self.bring_to_head(area, leaver, &mut |router, area| {
            then(router, area.clone());
            for next in guide.steps(leaver, area.find(guide, leaver).0, &router.ways_of(leaver)) {
                router.enter(area.clone(), leaver, next, &mut |router, area| router.bring_to_runway(area, then));
            }
        });
    }

    fn ways_of(&self, place: Place) -> SmallVec<[NodeIndex; 4]> {
        self.guide.wishes[place].ways.iter().map(|(way, _)| *way).collect()
    }

    fn bring_to(&mut self, area: Occupancy, place: Place, goal: NodeIndex, then: Then<'_, 'r>) {
        let guide = self.guide;
        if area.find(guide, place).0 == goal {
            return then(self, area);
        }
        self.bring_to_head(area, place, &mut |router, area| {
            for next in guide.steps(place, area.find(guide, place).0, &[goal]) {
                router.enter(area.clone(), place, next, &mut |router, area| router.bring_to(area, place, goal, then));
            }
        });
    }

    fn bring_to_head(&mut self, area: Occupancy, place: Place, then: Then<'_, 'r>) {
        match area.find(self.guide, place) {
            (spot, _) if area.head(self.guide, spot) == Some(place) => then(self, area),
            (spot, _) => self.move_head_on(area, spot, &mut |router, area| router.bring_to_head(area, place, then)),
        }
    }

    fn move_head_on(&mut self, area: Occupancy, spot: NodeIndex, then: Then<'_, 'r>) {
        let Some(head) = area.head(self.guide, spot) else { return };
        for next in self.guide.steps(head, spot, &self.ways_of(head)) {
            self.enter(area.clone(), head, next, then);
        }
    }

    /// For a flight at the head of a spot just before `to`.
    fn enter(&mut self, area: Occupancy, place: Place, to: NodeIndex, then: Then<'_, 'r>) {
        /// Each move is some calls deeper.
        const MOST_MOVES: usize = 128;
        if self.tries == 0 || area.moves.len() >= MOST_MOVES {
            return;
        }
        self.tries -= 1;
        let (guide, (from, _)) = (self.guide, area.find(self.guide, place));
        let again = |router: &mut Self, area: Occupancy, then: Then<'_, 'r>| {
            if area.head(guide, from) == Some(place) {
                router.enter(area, place, to, then);
            }
        };
        if area.is_full(guide, to) {
            return self.move_head_on(area, to, &mut |router, area| again(router, area, then));
        }
        let mut entered = area.clone();
        entered.advance(guide, place, to);
        if !(self.keeps_order && entered.is_trapped(guide, place, to)) {
            then(self, entered);
        }
        for other in self.rivals(&area, place, to) {
            self.favours -= 1;
            self.bring_to(area.clone(), other, to, &mut |router, area| again(router, area, then));
            self.favours += 1;
        }
    }

    /// The flights that might better enter `to` first: those that leave sooner, and those that get there sooner.
    fn rivals(&self, area: &Occupancy, place: Place, to: NodeIndex) -> SmallVec<[Place; 4]> {
        let guide = self.guide;
        if self.favours == 0 || guide.case.layout.graph.neighbors_directed(to, Incoming).count() < 2 {
            return SmallVec::new();
        }
        let (from, time) = area.find(guide, place);
        let is_rival = |&other: &Place| {
            let (spot, may_leave) = area.find(guide, other);
            let gets_there = guide.between(other, spot, to).map(|way| may_leave + way - guide.travel_of(to));
            let has_way_out = || self.ways_of(other).iter().any(|&way| guide.between(other, to, way).is_some());
            spot != from && spot != to && gets_there.is_some_and(|then| other < place || then < time) && has_way_out()
        };
        let waiting =
            self.near.clone().filter(|&other| other != self.leaver && !(self.is_gone)(other) && !guide.lands(other));
        waiting.filter(is_rival).collect()
    }
}
