//! Dominance among nodes with the same flights gone: one that is no later, no dearer and no more committed makes
//! another needless.

use crate::area::{AreaState, Covers};
use crate::costs::Combine;
use crate::ground::{FlightIndex, LANES, Lanes, Tick, label};
use crate::nodes::{Batch, Key, NodeId};
use crate::task::{Context, Property, value};

pub(super) const DOMINANCE_NEEDS: &[Property] = &[Property::SoonerFreeIsNoWorse];

const SHORT_LIST: usize = 12;
/// So many vectors are compared in the time of one node. That counts as work where it takes several times the nodes' own.
const LOOKS_IN_A_NODE: usize = 256;
const UNRANKED: u64 = u64::MAX;
const LOW: i64 = 1 << 40;
const HIGH: i64 = 1 << 23;

#[derive(Clone, Copy)]
struct Rival {
    area: AreaState,
    /// Its index among the raised labels and costs.
    row: u32,
    /// Its costs as one number that compares as they do; [`UNRANKED`] if they do not fit.
    rank: u64,
    /// The sum of its raised label, which is no greater for a label that is no later.
    lateness: i64,
    /// How many placements its area stands for.
    breadth: u32,
}

/// Nodes whose keys are alike, and the scratch space for comparing them.
#[derive(Default)]
pub(super) struct Rivals {
    all: Vec<Rival>,
    /// For each kind, the first time at which a remaining flight could take off as that.
    floor: Vec<Lanes>,
    labels: Vec<Lanes>,
    costs: Vec<i64>,
    kept: Vec<Rival>,
    kept_labels: Vec<Lanes>,
    /// For each of the kept, the least lateness up to there.
    least_lateness: Vec<i64>,
    covers: Covers,
}

impl Rivals {
    pub fn bytes(&self) -> usize {
        self.covers.bytes() + 2 * size_of::<Lanes>() * self.labels.capacity()
    }

    /// Calls `drop` with the index of each of `ids` that the others make needless. Returns a measure of the effort.
    pub fn sift(&mut self, task: &Context, batches: &[Batch], ids: &[NodeId], drop: impl FnMut(usize)) -> usize {
        self.all.clear();
        let mut all_clear = 0;
        for (row, id) in ids.iter().enumerate() {
            let head = id.among(batches).head();
            let breadth = if task.has_no_layout() { 1 } else { task.automaton.breadth(head.area) };
            self.all.push(Rival { area: head.area, row: row as u32, rank: 0, lateness: 0, breadth: breadth as u32 });
            all_clear = all_clear.max(head.all_clear);
        }
        self.find_floor(task, ids[0].among(batches).key(), all_clear);
        self.raise(task, batches, ids);
        self.sort(task);
        self.drop_covered(task, drop);
        self.all.len() * self.floor.len()
    }

    fn find_floor(&mut self, task: &Context, key: Key<'_>, all_clear: Tick) {
        let front = key.front(task);
        let near = (front..task.len())
            .take(task.tuning.look_ahead)
            .take_while(|&flight| task.ahead(flight).first_opening < all_clear);
        let beyond = front + near.count();

        self.floor.clear();
        self.floor.resize(task.lanes.vectors, [task.ahead(beyond).first_opening; LANES]);
        let floor = self.floor.as_flattened_mut();
        let mut lower_for = |flight: FlightIndex, opens: Tick| {
            for exit in task.exits(flight) {
                let lane = task.lanes.of(exit.kind);
                floor[lane] = floor[lane].min(opens);
            }
        };
        // A rival may hold any stand-in of a flight that was passed over, and the first of those opens first.
        key.passed_over(task).for_each(|flight| lower_for(flight, task.flight(task.stand_ins[flight]).opens));
        FlightIndex::range(front, beyond).for_each(|flight| lower_for(flight, task.flight(flight).opens));
    }

    /// Raises each time to the floor, and each greatest-counts cost to what the remaining flights will cost anyway.
    /// Many more nodes then compare.
    fn raise(&mut self, task: &Context, batches: &[Batch], ids: &[NodeId]) {
        let vectors = task.lanes.vectors;
        self.labels.resize(self.labels.len().max(self.all.len() * vectors), [0; LANES]);
        self.costs.clear();

        for ((rival, raised), id) in self.all.iter_mut().zip(self.labels.chunks_mut(vectors)).zip(ids) {
            let node = id.among(batches);
            rival.lateness = label::raise(node.label(task), &self.floor, raised);
            if !task.ground.mirrors.is_empty() {
                task.ground.mirrors.sort(raised.as_flattened_mut());
            }
            let start = self.costs.len();
            node.cost().iter().for_each(|&cost| self.costs.push(cost));
            make_comparable(task, node.key(), &mut self.costs[start..]);
            rival.rank = rank_of(&self.costs[start..]);
        }
    }

    /// Sorts so that a node comes after all that can dominate it.
    fn sort(&mut self, task: &Context) {
        let width = task.scoring().width();
        let cost = |rival: &Rival| &self.costs[rival.row as usize * width..][..width];

        self.all.sort_unstable_by(|a, b| {
            let by_the_rest = || (a.lateness, b.breadth, a.row).cmp(&(b.lateness, a.breadth, b.row));
            if a.rank == UNRANKED || b.rank == UNRANKED {
                return cost(a).cmp(cost(b)).then_with(by_the_rest);
            }
            a.rank.cmp(&b.rank).then_with(by_the_rest)
        });
    }

    /// Drops each node if the kept ones that are no later and no dearer cover all its placements between them.
    fn drop_covered(&mut self, task: &Context, mut drop: impl FnMut(usize)) {
        let (vectors, width) = (task.lanes.vectors, task.scoring().width());
        let cost = |rival: &Rival| &self.costs[rival.row as usize * width..][..width];
        self.kept.clear();
        self.kept_labels.clear();
        self.least_lateness.clear();
        let mut looks = 0usize;
        for (index, rival) in self.all.iter().enumerate() {
            if index % 256 == 255 {
                task.run.charge((std::mem::take(&mut looks) / LOOKS_IN_A_NODE).saturating_sub(4 * 256) as u64);
                if task.must_stop() {
                    return;
                }
            }
            let label = &self.labels[rival.row as usize * vectors..][..vectors];
            // The cheapest are mostly the latest, and a long run of them can be skipped at once.
            let is_long = self.kept.len() > SHORT_LIST;
            let mut from =
                if is_long { self.least_lateness.partition_point(|&least| least > rival.lateness) } else { 0 };
            let (first, mut covered) = (from, 0);
            while covered != Covers::ALL
                && let Some(found) = label::first_no_later(&self.kept_labels, from, label)
            {
                if task.scoring().is_no_dearer(cost(&self.kept[found]), cost(rival)) {
                    covered |= self.covers.mask(&task.automaton, &task.run, self.kept[found].area, rival.area);
                }
                (from, looks) = (found + 1, looks + 16);
            }
            looks += (if covered == Covers::ALL { from } else { self.kept.len() } - first) * vectors;
            if covered == Covers::ALL {
                drop(rival.row as usize);
            } else {
                self.least_lateness
                    .push(self.least_lateness.last().map_or(rival.lateness, |&it| it.min(rival.lateness)));
                self.kept.push(*rival);
                self.kept_labels.extend_from_slice(label);
            }
        }
    }
}

/// The last cost gets the low 40 bits, and the one before it the rest.
#[inline]
fn rank_of(costs: &[i64]) -> u64 {
    match *costs {
        [0, only @ 0..LOW] => only as u64,
        [0, first @ 0..HIGH, last @ 0..LOW] => (first * LOW + last) as u64,
        _ => UNRANKED,
    }
}

/// Adds to a node's cost what is certain of the flights that it has left, as far as that lets more nodes compare.
#[inline(always)]
pub(super) fn make_comparable(task: &Context, key: Key<'_>, cost: &mut [i64]) {
    for (term, combine) in task.scoring().combines().iter().enumerate() {
        let certain = match combine {
            Combine::Greatest => value::objectives_of(task.least_cost_ahead(key.front(task)))[term],
            Combine::Sum if task.has_stand_ins() => owed(task, key, term),
            Combine::Sum => continue,
        };
        task.scoring().add(cost, term, certain);
    }
}

/// What makes the summed costs of nodes that hold stand-ins compare: those of the flights in the area, at one time.
#[inline]
fn owed(task: &Context, key: Key<'_>, term: usize) -> i64 {
    let last_costs = &task.last_costs[term];
    key.parked().map(|flight| last_costs[flight]).sum()
}
