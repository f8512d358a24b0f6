//! The holding area by the clock: who stands where, and when each place can next be entered and left.

use petgraph::graph::NodeIndex;
use smallvec::SmallVec;

use super::guide::{Guide, Place};
use crate::model::Seconds;

#[derive(Clone, Copy)]
pub(super) struct TimedMove {
    pub place: Place,
    pub to: NodeIndex,
    pub time: Seconds,
}

/// A queue or a position.
#[derive(Clone, Copy)]
struct Holder {
    /// Of a queue, the flights that have left it; of a position, those in it.
    count: usize,
    last_in: Seconds,
    last_out: Seconds,
}

/// Room for one flight. A position's spaces are its flights, head first, and then the free ones as they became so.
#[derive(Clone, Copy)]
struct Space {
    occupant: Option<Place>,
    /// When its occupant gets to the head, or else since when it is free.
    time: Seconds,
}

#[derive(Clone)]
pub(super) struct Occupancy {
    holders: Vec<Holder>,
    spaces: Vec<Space>,
    /// Since the last take-off. Each is made as soon as it can be, however late it is thought of.
    pub moves: SmallVec<[TimedMove; 6]>,
}

impl Occupancy {
    pub fn at_the_outset(guide: &Guide<'_>) -> Self {
        let (mut holders, mut spaces) = (Vec::new(), Vec::new());
        for (held, own) in guide.outset.iter().zip(&guide.spaces) {
            let occupants = (0..own.len()).map(|ahead| held.get(ahead).copied());
            spaces.extend(
                occupants
                    .map(|occupant| Space { occupant, time: occupant.map_or(Seconds::MIN, |it| guide.sets_off(it)) }),
            );
            holders.push(Holder { count: held.len().min(own.len()), last_in: Seconds::MIN, last_out: Seconds::MIN });
        }
        Self { holders, spaces, moves: SmallVec::new() }
    }

    /// A queue has none.
    fn spaces_of(&self, guide: &Guide<'_>, spot: NodeIndex) -> &[Space] {
        &self.spaces[guide.spaces[spot.index()].clone()]
    }

    /// The flights in a position, head first.
    pub fn occupants(&self, guide: &Guide<'_>, spot: NodeIndex) -> impl Iterator<Item = Place> {
        self.spaces_of(guide, spot).iter().map_while(|space| space.occupant)
    }

    pub fn head(&self, guide: &Guide<'_>, spot: NodeIndex) -> Option<Place> {
        match self.spaces_of(guide, spot).first() {
            Some(space) => space.occupant,
            None => guide.outset[spot.index()].get(self.holders[spot.index()].count).copied(),
        }
    }

    pub fn is_full(&self, guide: &Guide<'_>, position: NodeIndex) -> bool {
        self.holders[position.index()].count == guide.spaces[position.index()].len()
    }

    /// Where a departure that has not left is, and a time before which it cannot leave there.
    pub fn find(&self, guide: &Guide<'_>, place: Place) -> (NodeIndex, Seconds) {
        let (spot, arrives) = match self.spaces.iter().position(|space| space.occupant == Some(place)) {
            Some(space) => (guide.spaces.partition_point(|own| own.end <= space), self.spaces[space].time),
            None => (guide.case.routing.queues[guide.wishes[place].source], guide.sets_off(place)),
        };
        (NodeIndex::new(spot), arrives.max(self.holders[spot].last_out))
    }

    /// The first time at which the next flight can enter a position that is not full.
    pub fn open_from(&self, guide: &Guide<'_>, position: NodeIndex) -> Seconds {
        let Holder { count, last_in, .. } = self.holders[position.index()];
        last_in.max(self.spaces_of(guide, position)[count].time)
    }

    /// Moves a flight that is at a head into a position that is not full.
    pub fn advance(&mut self, guide: &Guide<'_>, place: Place, to: NodeIndex) {
        let (from, may_leave) = self.find(guide, place);
        let time = may_leave.max(self.open_from(guide, to));
        self.leave(guide, from, time);
        let holder = &mut self.holders[to.index()];
        self.spaces[guide.spaces[to.index()].start + holder.count] =
            Space { occupant: Some(place), time: time + guide.travel_of(to) };
        (holder.count, holder.last_in) = (holder.count + 1, time);
        self.moves.push(TimedMove { place, to, time });
    }

    /// Takes the head out of a spot.
    pub fn leave(&mut self, guide: &Guide<'_>, spot: NodeIndex, time: Seconds) {
        let (holder, spaces) = (&mut self.holders[spot.index()], &mut self.spaces[guide.spaces[spot.index()].clone()]);
        holder.last_out = time;
        if spaces.is_empty() {
            holder.count += 1;
        } else {
            holder.count -= 1;
            spaces[0] = Space { occupant: None, time };
            spaces.rotate_left(1);
        }
    }

    /// Whether a flight in this position can never pass one ahead of it that the guide has later.
    pub fn is_trapped(&self, guide: &Guide<'_>, place: Place, mut spot: NodeIndex) -> bool {
        let mut is_behind_later = false;
        loop {
            is_behind_later |=
                self.occupants(guide, spot).take_while(|&other| other != place).any(|other| other > place);
            match guide.onward[spot.index()][..] {
                [] => return is_behind_later,
                [only] if guide.case.layout.graph.neighbors(spot).count() == 1 => spot = only,
                _ => return false,
            }
        }
    }

    /// Who is in each space.
    pub fn placement(&self) -> impl Iterator<Item = Option<Place>> + Clone {
        self.spaces.iter().map(|space| space.occupant)
    }

    pub fn times(&self) -> impl Iterator<Item = Seconds> {
        let of_holders = self.holders.iter().flat_map(|holder| [holder.last_in, holder.last_out]);
        self.spaces.iter().map(|space| space.time).chain(of_holders)
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.holders[..]) + size_of_val(&self.spaces[..])
    }
}
