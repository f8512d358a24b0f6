//! Where each kind stands in the labels of one task. A stretch has far fewer kinds than the day, so its labels are shorter.

use super::roster::Roster;
use crate::ground::{GapLanes, Ground, Kind, LANES, Lanes, Tick};

#[derive(Clone)]
pub(crate) struct LabelLanes {
    /// How many vectors a label has.
    pub vectors: usize,
    /// By kind. Only those of the task's flights mean anything.
    lanes: Vec<u16>,
    /// By the lane of the leader; empty if every kind has its own lane, and the ground's rows serve.
    rows: Vec<GapLanes>,
    /// What the flights that have left, and the present time, ask of each lane.
    pub first_label: Vec<Lanes>,
}

impl LabelLanes {
    pub fn new(ground: &Ground, roster: &Roster) -> Self {
        let (kinds, mut is_used) = (&ground.kinds, vec![false; ground.kinds.all().len()]);
        if kinds.vectors > 1 {
            let exits = roster.flights.iter().flat_map(|flight| ground.exits(flight.access));
            exits.for_each(|exit| is_used[exit.kind.get()] = true);
        }
        let used: Vec<Kind> = kinds.all().filter(|kind| is_used[kind.get()]).collect();
        let vectors = used.len().div_ceil(LANES).max(1);
        // Mirror images are found by the ground's lanes, and a large table is not worth a copy for a small gain.
        if vectors == kinds.vectors || !ground.mirrors.is_empty() || vectors > 32 {
            let lanes = kinds.all().map(|kind| kind.get() as u16).collect();
            return Self { vectors: kinds.vectors, lanes, rows: Vec::new(), first_label: ground.first_label.clone() };
        }
        let mut lanes = vec![0; is_used.len()];
        used.iter().zip(0..).for_each(|(kind, lane)| lanes[kind.get()] = lane);
        let rows = used.iter().flat_map(|&leader| gathered(kinds.row(leader), &used, vectors)).collect();
        Self { vectors, lanes, rows, first_label: gathered(&ground.first_label, &used, vectors) }
    }

    #[inline(always)]
    pub fn of(&self, kind: Kind) -> usize {
        self.lanes[kind.get()].into()
    }

    /// The first time at which `kind` could take off.
    #[inline(always)]
    pub fn free_at(&self, label: &[Lanes], kind: Kind) -> Tick {
        label.as_flattened()[self.of(kind)]
    }

    /// What each lane needs behind `leader`.
    #[inline(always)]
    pub fn row<'a>(&'a self, ground: &'a Ground, leader: Kind) -> &'a [GapLanes] {
        if self.rows.is_empty() {
            ground.kinds.row(leader)
        } else {
            &self.rows[self.of(leader) * self.vectors..][..self.vectors]
        }
    }
}

fn gathered<T: Copy + Default>(by_kind: &[[T; LANES]], used: &[Kind], vectors: usize) -> Vec<[T; LANES]> {
    let mut by_lane = vec![[T::default(); LANES]; vectors];
    for (lane, kind) in by_lane.as_flattened_mut().iter_mut().zip(used) {
        *lane = by_kind.as_flattened()[kind.get()];
    }
    by_lane
}
