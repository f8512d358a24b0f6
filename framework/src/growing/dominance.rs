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
            shard.sift_groups(task, batches);
        });
        task.threads().for_each_in_round(batches, |batch| {
            let own = batch.id_of(0).batch;
            for Shard { dropped, .. } in shards.iter() {
                let from_here = &dropped[dropped.partition_point(|id| id.batch < own)..];
                for id in from_here.iter().take_while(|id| id.batch == own) {
                    // A dropped node needs no parent, so that serves as the mark.
                    batch.store.head_mut(id.index).parent = NONE;
                }
            }
            batch.store.retain(|node| node.head().parent != NONE);
        });
    }
}

/// Works on the keys whose hashes fall to it. The result is the same for any number of shards.
struct Shard {
    number: usize,
    /// Open addressing from a key's hash to the last member with that key.
    buckets: Vec<u32>,
    members: Vec<Member>,
    /// The buckets whose keys have several nodes.
    crowded: Vec<u32>,
    rivals: Rivals,
    dropped: Vec<NodeId>,
    memory: Reservation,
}

#[derive(Clone, Copy)]
struct Member {
    id: NodeId,
    hash: u32,
    /// The member before it with the same key.
    previous: u32,
}

impl Shard {
    fn new(task: &Tables, number: usize) -> Self {
        let (buckets, members, crowded, rivals, dropped) = Default::default();
        Self { number, buckets, members, crowded, rivals, dropped, memory: Reservation::new(task.budget()) }
    }

    fn group_by_key(&mut self, task: &Tables, batches: &[Batch], shards: usize, nodes: usize) {
        let size = (nodes + 1).next_power_of_two() * if shards == 1 { 2 } else { 1 };
        self.buckets.clear();
        self.buckets.resize(size, NONE);
        self.members.clear();
        self.crowded.clear();
        for batch in batches {
            for node in batch.store.living() {
                let hash = node.head().likeness_hash;
                if ((u64::from(hash) * shards as u64) >> 32) as usize != self.number {
                    continue;
                }
                let mut bucket = hash as usize & (size - 1);
                while let Some(other) = self.members.get(self.buckets[bucket] as usize) {
                    if other.hash == hash && other.id.among(batches).key().is_alike(node.key(), task) {
                        self.crowded.extend((other.previous == NONE).then_some(bucket as u32));
                        break;
                    }
                    bucket = (bucket + 1) & (size - 1);
                }
                let previous = std::mem::replace(&mut self.buckets[bucket], self.members.len() as u32);
                self.members.push(Member { id: batch.id_of(node.index()), hash, previous });
            }
        }
        self.memory.set(self.rivals.bytes() + 4 * self.buckets.capacity() + 32 * self.members.capacity());
    }

    fn sift_groups(&mut self, task: &Tables, batches: &[Batch]) {
        self.dropped.clear();
        let mut effort = 0;
        for &bucket in &self.crowded {
            let last = self.members.get(self.buckets[bucket as usize] as usize);
            let group = std::iter::successors(last, |member| self.members.get(member.previous as usize));
            effort += self.rivals.sift(task, batches, group.map(|member| member.id), &mut self.dropped);
            if effort > EFFORT_BETWEEN_CHECKS {
                effort = 0;
                if task.budget().is_spent() {
                    break;
                }
            }
        }
        if batches.len() > 1 {
            self.dropped.sort_unstable_by_key(|id| id.batch);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::take_offs::tests::children;
    use super::*;
    use crate::nodes::Store;
    use crate::task::fixture::{BAY, Example, heavy, medium};

    /// Those of these starts of an order that dominance keeps.
    fn kept(example: Example, orders: &[&'static str]) -> Vec<&'static str> {
        let task = example.tables();
        let mut batches = [Batch::new(&task)];
        for order in orders {
            let mut store = Store::root(&task);
            for flight in order.bytes().map(|digit| usize::from(digit - b'0')) {
                let next = children(&task, store.first(), false, &[]).store;
                store.hold_only(next.living().find(|node| node.head().step.flight.get() == flight).unwrap());
            }
            batches[0].store.push_copy(store.first());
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
