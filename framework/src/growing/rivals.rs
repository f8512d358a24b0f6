//! Dominance among nodes with the same flights gone: one that is no later, no dearer and no more committed makes
//! another needless.

use crate::area::{AreaState, Covers};
use crate::costs::Combine;
use crate::ground::{FlightIndex, LANES, Lanes, Tick, label};
use crate::nodes::{Batch, Key, NodeId};
use crate::task::{Property, Tables, value};

pub(super) const DOMINANCE_NEEDS: &[Property] = &[Property::SoonerFreeIsNoWorse];

/// How far along the queue to look for the next flight of each kind.
const LOOK_AHEAD: usize = 24;
const SHORT_LIST: usize = 12;

#[derive(Clone, Copy)]
struct Rival {
    id: NodeId,
    area: AreaState,
    /// Its index among the raised labels and costs.
    row: usize,
    /// The sum of its raised label, which is no greater for a label that is no later.
    lateness: i64,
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

    /// Adds to `dropped` those of `ids` that the others make needless. Returns a measure of the effort.
    pub fn sift(
        &mut self,
        task: &Tables,
        batches: &[Batch],
        ids: impl Iterator<Item = NodeId>,
        dropped: &mut Vec<NodeId>,
    ) -> usize {
        self.all.clear();
        let rivals =
            ids.enumerate().map(|(row, id)| Rival { id, area: id.among(batches).head().area, row, lateness: 0 });
        self.all.extend(rivals);
        self.find_floor(task, batches);
        self.raise(task, batches);
        self.sort(task);
        self.drop_covered(task, dropped);
        self.all.len() * self.floor.len()
    }

    fn find_floor(&mut self, task: &Tables, batches: &[Batch]) {
        let key = self.all[0].id.among(batches).key();
        let last_steps = self.all.iter().map(|rival| rival.id.among(batches).head().step);
        let all_clear = last_steps.map(|step| step.time + task.kinds().longest_gap(step.kind)).fold(0, Tick::max);
        let front = key.front(task);
        let near =
            (front..task.len()).take(LOOK_AHEAD).take_while(|&flight| task.ahead(flight).first_opening < all_clear);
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
    fn raise(&mut self, task: &Tables, batches: &[Batch]) {
        let vectors = task.lanes.vectors;
        self.labels.resize(self.labels.len().max(self.all.len() * vectors), [0; LANES]);
        self.costs.clear();
        let least_ahead = value::objectives_of(task.least_cost_ahead(self.all[0].id.among(batches).key().front(task)));
        for (rival, raised) in self.all.iter_mut().zip(self.labels.chunks_mut(vectors)) {
            let node = rival.id.among(batches);
            rival.lateness = label::raise(node.label(), &self.floor, raised);
            if !task.ground.mirrors.is_empty() {
                task.ground.mirrors.sort(raised.as_flattened_mut());
            }
            let start = self.costs.len();
            node.cost().iter().for_each(|&cost| self.costs.push(cost));
            for (term, combine) in task.scoring().combines().iter().enumerate() {
                let certain = match combine {
                    Combine::Greatest => least_ahead[term],
                    Combine::Sum if task.has_stand_ins => owed(task, node.key(), term),
                    Combine::Sum => continue,
                };
                task.scoring().add(&mut self.costs[start..], term, certain);
            }
        }
    }

    /// Sorts so that a node comes after all that can dominate it.
    fn sort(&mut self, task: &Tables) {
        let width = task.scoring().width();
        let cost = |rival: &Rival| &self.costs[rival.row * width..][..width];
        let breadth = |rival: &Rival| task.automaton().breadth(rival.area);
        self.all.sort_unstable_by(|a, b| {
            let by_merit = (cost(a), a.lateness).cmp(&(cost(b), b.lateness));
            by_merit.then_with(|| breadth(b).cmp(&breadth(a)).then(a.id.cmp(&b.id)))
        });
    }

    /// Drops each node if the kept ones that are no later and no dearer cover all its placements between them.
    fn drop_covered(&mut self, task: &Tables, dropped: &mut Vec<NodeId>) {
        let (vectors, width) = (task.lanes.vectors, task.scoring().width());
        let cost = |rival: &Rival| &self.costs[rival.row * width..][..width];
        self.kept.clear();
        self.kept_labels.clear();
        self.least_lateness.clear();
        for (index, rival) in self.all.iter().enumerate() {
            if index % 256 == 255 && task.budget().is_spent() {
                return;
            }
            let label = &self.labels[rival.row * vectors..][..vectors];
            // The cheapest are mostly the latest, and a long run of them can be skipped at once.
            let is_long = self.kept.len() > SHORT_LIST;
            let mut from =
                if is_long { self.least_lateness.partition_point(|&least| least > rival.lateness) } else { 0 };
            let mut covered = 0;
            while covered != Covers::ALL
                && let Some(found) = label::first_no_later(&self.kept_labels, from, label)
            {
                if task.scoring().is_no_dearer(cost(&self.kept[found]), cost(rival)) {
                    covered |= self.covers.mask(task.automaton(), self.kept[found].area, rival.area);
                }
                from = found + 1;
            }
            if covered == Covers::ALL {
                dropped.push(rival.id);
            } else {
                self.least_lateness
                    .push(self.least_lateness.last().map_or(rival.lateness, |&it| it.min(rival.lateness)));
                self.kept.push(*rival);
                self.kept_labels.extend_from_slice(label);
            }
        }
    }
}

/// What makes the summed costs of nodes that hold stand-ins compare: those of the flights in the area, at one time.
#[inline]
fn owed(task: &Tables, key: Key<'_>, objective: usize) -> i64 {
    key.parked().map(|flight| task.roster.cost(flight, objective).at(task.ground.horizon)).sum()
}
