//! Dominance: with the same flights gone, a node that is no later, no dearer and no more committed makes another needless.

use super::costs::no_dearer;
use super::expansion::Part;
use super::label::{self, LANES, Lanes, Tick};
use super::limits::Charge;
use super::store::Store;
use super::task::Tables;
use super::{Mode, Node, Nodes, Task};
use crate::Combine;
use crate::area::{AreaId, Covers};

const NONE: u32 = u32::MAX;
/// Below this many nodes, a second thread costs more than it brings.
const WORTH_SHARDING: usize = 200;
/// How far along the queue to look for the next flight of each kind.
const LOOK_AHEAD: usize = 24;

/// Works on the keys whose hashes fall to it. The result is the same for any number of shards.
pub(crate) struct Shard {
    index: usize,
    /// Open addressing from a key's hash to its last member.
    table: Vec<u32>,
    members: Vec<Member>,
    /// The slots of `table` whose keys have several nodes.
    crowded: Vec<u32>,
    group: Group,
    covers: Covers,
    dropped: Vec<(u32, u32)>,
    charge: Charge,
}

#[derive(Clone, Copy)]
struct Member {
    part: u32,
    node: u32,
    hash: u32,
    previous: u32,
}

/// The nodes with one key, raised to what the remaining flights can tell apart.
#[derive(Default)]
struct Group {
    rivals: Vec<Rival>,
    floor: Vec<Lanes>,
    labels: Vec<Lanes>,
    costs: Vec<i64>,
    kept: Vec<Rival>,
    kept_labels: Vec<Lanes>,
}

#[derive(Clone, Copy)]
struct Rival {
    part: u32,
    node: u32,
    area: AreaId,
    /// Its index in the group's labels and costs.
    slot: usize,
    lateness: i64,
}

impl Nodes<'_> {
    /// Drops each node that others make needless: the same flights gone, no later, no dearer, no more committed.
    pub fn drop_dominated(&mut self) {
        let (task, total) = (self.task, self.len());
        if total < 2 || self.mode != Mode::Growing {
            return;
        }
        let shared = total >= WORTH_SHARDING && task.0.shared.meter.crew.will_help();
        let count = if shared { rayon::current_num_threads() } else { 1 };
        while self.shards.len() < count {
            self.shards.push(Shard::new(task, self.shards.len()));
        }
        let parts = &*self.parts;
        task.for_each(&mut self.shards[..count], |shard| shard.run(task, parts, count, total));
        let shards = &self.shards[..count];
        task.for_parts(self.parts, |Part { store, parents, .. }| {
            let part = (parents.start / super::engine::PARENTS_PER_PART) as u32;
            for shard in shards {
                let own = &shard.dropped[shard.dropped.partition_point(|dropped| dropped.0 < part)..];
                own.iter().take_while(|own| own.0 == part).for_each(|own| store.heads[own.1 as usize].parent = NONE);
            }
            let Store { alive, heads, .. } = store;
            alive.retain(|&node| heads[node as usize].parent != NONE);
        });
    }
}

impl Shard {
    fn new(task: &Task, index: usize) -> Self {
        let (table, members, crowded, group, covers, dropped) = Default::default();
        Self { index, table, members, crowded, group, covers, dropped, charge: Charge::new(&task.0.shared.meter) }
    }

    fn run(&mut self, task: &Task, parts: &[Part], shards: usize, total: usize) {
        self.group_by_key(&task.0, parts, shards, total);
        self.charge.set(
            self.covers.bytes()
                + 4 * self.table.capacity()
                + 32 * self.members.capacity()
                + 128 * self.group.labels.capacity(),
        );
        self.dropped.clear();
        let mut effort = 0;
        for index in 0..self.crowded.len() {
            self.group.rivals.clear();
            let mut at = self.table[self.crowded[index] as usize];
            while let Some(&Member { part, node, previous, .. }) = self.members.get(at as usize) {
                let area = parts[part as usize].store.heads[node as usize].area;
                self.group.rivals.push(Rival { part, node, area, slot: self.group.rivals.len(), lateness: 0 });
                at = previous;
            }
            self.group.raise(&task.0, parts);
            self.group.sift(task, &mut self.covers, &mut self.dropped);
            effort += self.group.rivals.len() * self.group.floor.len();
            if effort > 4096 {
                effort = 0;
                if task.must_stop() {
                    break;
                }
            }
        }
        if parts.len() > 1 {
            self.dropped.sort_unstable_by_key(|dropped| dropped.0);
        }
    }

    fn group_by_key(&mut self, task: &Tables, parts: &[Part], shards: usize, total: usize) {
        let size = (total + 1).next_power_of_two() * if shards == 1 { 2 } else { 1 };
        self.table.clear();
        self.table.resize(size, NONE);
        self.members.clear();
        self.crowded.clear();
        for (part, Part { store, .. }) in parts.iter().enumerate() {
            for &node in &store.alive {
                let hash = store.heads[node as usize].hash;
                if ((u64::from(hash) * shards as u64) >> 32) as usize != self.index {
                    continue;
                }
                let mut slot = hash as usize & (size - 1);
                while let Some(other) = self.members.get(self.table[slot] as usize) {
                    let key = || parts[other.part as usize].store.key(other.node as usize);
                    if other.hash == hash && task.are_alike(key(), store.key(node as usize)) {
                        self.crowded.extend((other.previous == NONE).then_some(slot as u32));
                        break;
                    }
                    slot = (slot + 1) & (size - 1);
                }
                let previous = std::mem::replace(&mut self.table[slot], self.members.len() as u32);
                self.members.push(Member { part: part as u32, node, hash, previous });
            }
        }
    }
}

impl Group {
    /// Raises each time to the first at which a remaining flight could use it, and each greatest-counts cost to
    /// what the remaining flights will cost anyway. Many more nodes then compare.
    fn raise(&mut self, task: &Tables, parts: &[Part]) {
        let store = |rival: &Rival| &parts[rival.part as usize].store;
        let sample = Node::new(task, store(&self.rivals[0]), self.rivals[0].node as usize);
        let (blocks, width, front) = (task.shared.kinds.blocks, task.combines.len(), sample.front());
        let latest = self.rivals.iter().map(|rival| store(rival).heads[rival.node as usize].step);
        let all_clear =
            latest.map(|step| step.time + task.shared.kinds.longest[usize::from(step.kind)]).fold(0, Tick::max);
        let ahead = (front..task.entries.len()).take(LOOK_AHEAD);
        let seen = front + ahead.take_while(|&flight| task.first_opening[flight] < all_clear).count();
        self.floor.clear();
        self.floor.resize(blocks, [task.first_opening[seen]; LANES]);
        let floor = self.floor.as_flattened_mut();
        sample.passed_over().chain(front..seen).for_each(|flight| {
            // The first of its likes opens first.
            let opens = task.entries[if flight < front { task.likes[flight] as usize } else { flight }].opens;
            for exit in task.exits(flight) {
                floor[usize::from(exit.kind)] = floor[usize::from(exit.kind)].min(opens);
            }
        });

        self.labels.resize(self.labels.len().max(self.rivals.len() * blocks), [0; LANES]);
        self.costs.clear();
        let least_ahead = &task.least_ahead[front * width..][..width];
        for (rival, raised) in self.rivals.iter_mut().zip(self.labels.chunks_mut(blocks)) {
            let (store, node) = (store(rival), rival.node as usize);
            rival.lateness = label::raise(store.label(node), &self.floor, raised);
            self.costs.push(store.cost(node)[0]);
            for (slot, &least) in least_ahead.iter().enumerate().skip(1) {
                self.costs.push(match (task.combines[slot], store.cost(node)[slot]) {
                    (Combine::Greatest, cost) => cost.max(least),
                    (Combine::Sum, cost) if task.open => cost,
                    (Combine::Sum, cost) => cost + task.owed(store.key(node), slot - 1),
                });
            }
        }
    }

    /// Sorts so that a node comes after all that can dominate it, then keeps those that nothing kept covers.
    fn sift(&mut self, task: &Task, covers: &mut Covers, dropped: &mut Vec<(u32, u32)>) {
        let tables = &task.0;
        let (automaton, blocks, width) = (&tables.shared.automaton, tables.shared.kinds.blocks, tables.combines.len());
        let cost = |rival: &Rival| &self.costs[rival.slot * width..][..width];
        self.rivals.sort_unstable_by(|a, b| {
            let breadth = |rival: &Rival| automaton.breadth(rival.area);
            (cost(a), a.lateness)
                .cmp(&(cost(b), b.lateness))
                .then_with(|| breadth(b).cmp(&breadth(a)).then((a.part, a.node).cmp(&(b.part, b.node))))
        });
        self.kept.clear();
        self.kept_labels.clear();
        for (index, rival) in self.rivals.iter().enumerate() {
            if index % 256 == 255 && task.must_stop() {
                return;
            }
            let label = &self.labels[rival.slot * blocks..][..blocks];
            let (mut covered, mut from) = (0, 0);
            while covered != Covers::ALL
                && let Some(found) = label::first_no_later(&self.kept_labels, from, label)
            {
                if no_dearer(&tables.combines, cost(&self.kept[found]), cost(rival)) {
                    covered |= covers.mask(automaton, self.kept[found].area, rival.area);
                }
                from = found + 1;
            }
            if covered == Covers::ALL {
                dropped.push((rival.part, rival.node));
            } else {
                self.kept.push(*rival);
                self.kept_labels.extend_from_slice(label);
            }
        }
    }
}
