//! Finds the nodes of a round whose keys are alike, and drops those that their rivals make needless.

use super::rivals::{DOMINANCE_NEEDS, Rivals};
use crate::limits::Reservation;
use crate::nodes::{Batch, NodeId};
use crate::task::Tables;

/// Below this many nodes, a second thread costs more than it brings.
const WORTH_SHARDING: usize = 200;
const EFFORT_BETWEEN_CHECKS: usize = 4096;
const NONE: u32 = u32::MAX;

/// The scratch space, which is kept from round to round.
#[derive(Default)]
pub(crate) struct Dominance {
    shards: Vec<Shard>,
}

impl Dominance {
    pub fn drop_dominated(&mut self, task: &Tables, batches: &mut [Batch]) {
        let nodes: usize = batches.iter().map(|batch| batch.store.alive.len()).sum();
        if nodes < 2 || !task.offers.all(DOMINANCE_NEEDS) {
            return;
        }
        let count =
            if nodes >= WORTH_SHARDING && task.threads().will_help() { rayon::current_num_threads() } else { 1 };
        while self.shards.len() < count {
            self.shards.push(Shard::new(task, self.shards.len()));
        }
        let shards = &mut self.shards[..count];
        task.threads().for_each(shards, |shard| {
            shard.group_by_key(task, batches, count, nodes);
            shard.line_up();
            shard.sift_groups(task, batches);
        });
        task.threads().for_each_in_round(batches, |batch| {
            let own = batch.id_of(0).batch;
            for Shard { members, .. } in shards.iter() {
                let from_here = &members[members.partition_point(|member| member.id.batch < own)..];
                let in_batch = from_here.iter().take_while(|member| member.id.batch == own);
                for member in in_batch.filter(|member| member.group == NONE) {
                    // A dropped node needs no parent, so that serves as the mark.
                    batch.store.head_mut(member.id.index).parent = NONE;
                }
            }
            batch.store.retain(|node| node.head().parent != NONE);
        });
    }
}

/// Works on the keys whose hashes fall to it. The result is the same for any number of shards.
struct Shard {
    number: usize,
    /// Open addressing from a key's hash to its group.
    buckets: Vec<u32>,
    groups: Vec<Group>,
    /// In the order of the batches.
    members: Vec<Member>,
    /// The members' indexes, group by group.
    by_group: Vec<u32>,
    ids: Vec<NodeId>,
    rivals: Rivals,
    memory: Reservation,
}

/// The nodes whose keys are alike.
struct Group {
    first: NodeId,
    hash: u32,
    /// How many there are; once all are known, where they end in `by_group`.
    end: u32,
}

struct Member {
    id: NodeId,
    /// `NONE` once it is dropped.
    group: u32,
}

impl Shard {
    fn new(task: &Tables, number: usize) -> Self {
        let (buckets, groups, members, by_group, ids, rivals) = Default::default();
        Self { number, buckets, groups, members, by_group, ids, rivals, memory: Reservation::new(task.budget()) }
    }

    fn group_by_key(&mut self, task: &Tables, batches: &[Batch], shards: usize, nodes: usize) {
        let size = (nodes + 1).next_power_of_two();
        self.buckets.clear();
        self.buckets.resize(size, NONE);
        self.groups.clear();
        self.members.clear();
        for batch in batches {
            for node in batch.store.living() {
                let (id, hash) = (batch.id_of(node.index()), node.likeness_hash());
                if ((u64::from(hash) * shards as u64) >> 32) as usize != self.number {
                    continue;
                }
                let is_other =
                    |it: &Group| it.hash != hash || !it.first.among(batches).key().is_alike(node.key(), task);
                let mut bucket = hash as usize & (size - 1);
                while self.groups.get(self.buckets[bucket] as usize).is_some_and(is_other) {
                    bucket = (bucket + 1) & (size - 1);
                }
                if self.buckets[bucket] == NONE {
                    self.buckets[bucket] = self.groups.len() as u32;
                    self.groups.push(Group { first: id, hash, end: 0 });
                }
                self.groups[self.buckets[bucket] as usize].end += 1;
                self.members.push(Member { id, group: self.buckets[bucket] });
            }
        }
        self.memory.set(self.rivals.bytes() + 4 * self.buckets.capacity() + 32 * self.members.capacity());
    }

    /// A counting sort, so that the nodes of a group can be fetched side by side.
    fn line_up(&mut self) {
        let mut start = 0;
        for group in &mut self.groups {
            start += std::mem::replace(&mut group.end, start);
        }
        self.by_group.resize(self.members.len(), 0);
        for (member, index) in self.members.iter().zip(0..) {
            let end = &mut self.groups[member.group as usize].end;
            self.by_group[*end as usize] = index;
            *end += 1;
        }
    }

    fn sift_groups(&mut self, task: &Tables, batches: &[Batch]) {
        let (mut start, mut effort) = (0, 0);
        for group in &self.groups {
            let indexes = &self.by_group[std::mem::replace(&mut start, group.end as usize)..group.end as usize];
            if indexes.len() < 2 {
                continue;
            }
            self.ids.clear();
            self.ids.extend(indexes.iter().map(|&index| self.members[index as usize].id));
            let drop = |rival: usize| self.members[indexes[rival] as usize].group = NONE;
            effort += self.rivals.sift(task, batches, &self.ids, drop);
            if effort > EFFORT_BETWEEN_CHECKS {
                effort = 0;
                if task.budget().is_spent() {
                    break;
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::take_offs::tests::node_after;
    use super::*;

    use crate::task::fixture::{BAY, Example, heavy, medium};

    /// Those of these starts of an order that dominance keeps.
    fn kept(example: Example, orders: &[&'static str]) -> Vec<&'static str> {
        let task = example.tables();
        let mut batches = [Batch::new(&task)];
        for order in orders {
            batches[0].store.push_copy(node_after(&task, order).first());
        }
        Dominance::default().drop_dominated(&task, &mut batches);
        batches[0].store.living().map(|node| orders[node.index() as usize]).collect()
    }

    #[test]
    fn a_node_that_is_later_and_dearer_is_dropped() {
        assert_eq!(kept(Example::new([medium(0), medium(10), medium(20)]), &["10", "01"]), ["01"]);
    }

    #[test]
    fn nodes_with_other_flights_gone_are_not_compared() {
        assert_eq!(kept(Example::new([medium(0), medium(10), medium(20)]), &["01", "02"]), ["01", "02"]);
    }

    #[test]
    fn a_dearer_node_stays_if_it_frees_the_runway_sooner() {
        // 01 costs 9 × 50 and is clear at 120; 10 costs 70 and is clear at 130.
        let flights = [medium(0), medium(10).with_weight(9), medium(20)];
        assert_eq!(kept(Example::new(flights), &["01", "10"]), ["01", "10"]);
    }

    #[test]
    fn being_sooner_counts_for_nothing_if_no_flight_could_use_it() {
        let flights = [medium(0), medium(10).with_weight(9), medium(130)];
        assert_eq!(kept(Example::new(flights), &["01", "10"]), ["10"]);
    }

    #[test]
    fn a_kind_that_no_remaining_flight_has_counts_for_nothing() {
        // After 01 all are clear at 180. After the dearer 10 a heavy is clear at 120, and a medium at 180.
        let with_third = |third| Example::new([heavy(0).with_weight(3), medium(0), third]);
        assert_eq!(kept(with_third(heavy(0)), &["01", "10"]), ["01", "10"]);
        assert_eq!(kept(with_third(medium(0)), &["01", "10"]), ["01"]);
    }

    #[test]
    fn stand_ins_are_compared_with_the_delay_that_they_still_owe() {
        // Either 0 or 1 stands in the bay while 2 passes. Sending 1 looks free, but leaves the runway busy for longer.
        let flights = [medium(0), medium(10), medium(20), medium(30)];
        assert_eq!(kept(Example::new(flights).layout(BAY), &["12", "02"]), ["02"]);
    }
}
