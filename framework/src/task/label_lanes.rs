//! Where each kind stands in the labels of one task. A stretch has far fewer kinds than the day, so its labels are shorter.

use std::sync::Arc;

use super::roster::Roster;
use crate::ground::{GapLanes, Ground, Kind, LANES, Lanes, Tick};

/// Names the gaps behind a leader.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct GapRow(u32);

#[derive(Clone)]
pub(crate) struct LabelLanes {
    /// How many vectors a label has.
    pub vectors: usize,
    /// By kind. Only those of the task's flights mean anything.
    lanes: Vec<u16>,
    /// By the lane of the leader, and then a row of zeros.
    rows: Arc<[GapLanes]>,
    /// By the lane of the leader: the longest gap in its row.
    longest: Vec<Tick>,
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
            return Self::of_all_kinds(ground);
        }
        let mut lanes = vec![0; is_used.len()];
        used.iter().zip(0..).for_each(|(kind, lane)| lanes[kind.get()] = lane);
        let rows = used.iter().flat_map(|&leader| gathered(kinds.row(leader), &used, vectors));
        let rows: Arc<[GapLanes]> = rows.chain(vec![[0; LANES]; vectors]).collect();
        let longest = rows.chunks(vectors).map(|row| row.as_flattened().iter().copied().fold(0, u16::max).into());
        let (longest, first_label) = (longest.collect(), gathered(&ground.first_label, &used, vectors));
        Self { vectors, lanes, rows, longest, first_label }
    }

    fn of_all_kinds(ground: &Ground) -> Self {
        let kinds = &ground.kinds;
        Self {
            vectors: kinds.vectors,
            lanes: kinds.all().map(|kind| kind.get() as u16).collect(),
            rows: kinds.rows().clone(),
            longest: kinds.all().map(|kind| kinds.longest_gap(kind)).collect(),
            first_label: ground.first_label.clone(),
        }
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

    #[inline(always)]
    pub fn row_behind(&self, leader: Kind) -> GapRow {
        GapRow((self.of(leader) * self.vectors) as u32)
    }

    /// For a node without a take-off.
    #[inline(always)]
    pub fn row_of_zeros(&self) -> GapRow {
        GapRow((self.rows.len() - self.vectors) as u32)
    }

    /// What each lane needs.
    #[inline(always)]
    pub fn gaps(&self, GapRow(start): GapRow) -> &[GapLanes] {
        &self.rows[start as usize..][..self.vectors]
    }

    /// The same behind the kind in `lane`, where a label is one vector.
    #[inline(always)]
    pub fn only_gaps_behind(&self, lane: usize) -> &GapLanes {
        &self.rows[lane]
    }

    /// After this long, `leader` holds up none of the task's flights.
    #[inline(always)]
    pub fn longest_gap(&self, leader: Kind) -> Tick {
        self.longest[self.of(leader)]
    }
}

fn gathered<T: Copy + Default>(by_kind: &[[T; LANES]], used: &[Kind], vectors: usize) -> Vec<[T; LANES]> {
    let mut by_lane = vec![[T::default(); LANES]; vectors];
    for (lane, kind) in by_lane.as_flattened_mut().iter_mut().zip(used) {
        *lane = by_kind.as_flattened()[kind.get()];
    }
    by_lane
}
