//! Finds the nodes of a round whose keys are alike, and drops those that their rivals make needless.

use super::groups::Groups;
use super::rivals::{DOMINANCE_NEEDS, Rivals};
use super::shards::Shard;
use crate::area::bits::{self, bits};
use crate::limits::Reservation;
use crate::nodes::{self, Batch, NodeId};
use crate::task::Context;

const EFFORT_BETWEEN_CHECKS: usize = 4096;
/// So few nodes are grouped sooner in pairs than by a table. Sets of them are the bits of a `u64`.
const FEW_NODES: usize = 32;
/// A dropped node needs no parent, so this serves as its mark.
const NO_PARENT: u32 = u32::MAX;

/// The scratch space, which is kept from round to round.
#[derive(Default)]
pub(crate) struct Dominance {
    /// One of each for every thread.
    by_shard: Vec<Groups>,
    sifters: Vec<Sifter>,
    memory: Option<Reservation>,
}

impl Dominance {
    pub fn drop_dominated(&mut self, task: &Context, batches: &mut [Batch]) {
        let nodes = nodes::count_living(batches);
        if nodes < 2 || !task.offers.all(DOMINANCE_NEEDS) {
            return;
        }
        let shards = Shard::count(task, nodes);
        self.sifters.extend((self.sifters.len()..shards).map(|number| Sifter { number, ..Sifter::default() }));
        if batches.len() == 1 && nodes <= FEW_NODES {
            self.report_memory(task);
            return self.sifters[0].sift_few(task, batches);
        }
        Shard::fill_tables(task, shards, &mut self.by_shard, |groups, shard| {
            groups.gather(task, batches, shard, nodes)
        });
        self.report_memory(task);
        let by_shard = &self.by_shard[..shards];
        task.threads().for_each(&mut self.sifters[..shards], |sifter| sifter.sift(task, batches, by_shard));
        task.threads().for_each_in_round(batches, |batch| {
            for groups in by_shard {
                groups.dropped_in(batch.number).for_each(|index| batch.store.head_mut(index).parent = NO_PARENT);
            }
            batch.store.retain(|node| node.head().parent != NO_PARENT);
        });
    }

    fn report_memory(&mut self, task: &Context) {
        let bytes = self.by_shard.iter().map(Groups::bytes).chain(self.sifters.iter().map(|it| it.rivals.bytes()));
        self.memory.get_or_insert_with(|| Reservation::new(&task.run)).set(bytes.sum());
    }
}

/// Aligned so that two threads never write to one cache line.
#[derive(Default)]
#[repr(align(128))]
struct Sifter {
    number: usize,
    ids: Vec<NodeId>,
    rivals: Rivals,
}

impl Sifter {
    /// For one batch of few nodes.
    fn sift_few(&mut self, task: &Context, batches: &mut [Batch]) {
        let (batch, mut grouped, mut dropped) = (&batches[0], 0, 0);
        let (alive, mut hashes) = (&batch.store.alive[..], [0; FEW_NODES]);
        hashes.iter_mut().zip(batch.store.living()).for_each(|(hash, node)| *hash = node.likeness_hash());
        let key = |place: usize| batch.store.node(alive[place]).key();
        for first in 0..alive.len() - 1 {
            if bits::has(grouped, first) {
                continue;
            }
            let mut group = 1 << first;
            for other in first + 1..alive.len() {
                if hashes[other] == hashes[first] && key(first).is_alike(key(other), task) {
                    group |= 1 << other;
                }
            }
            grouped |= group;
            if group != 1 << first {
                self.ids.clear();
                self.ids.extend(bits(group).map(|place| batch.id_of(alive[place])));
                let drop = |rival| dropped |= bits(group).nth(rival).map_or(0, |place| 1 << place);
                self.rivals.sift(task, batches, &self.ids, drop);
            }
        }
        let mut places = 0..;
        batches[0].store.alive.retain(|_| places.next().is_some_and(|place| !bits::has(dropped, place)));
    }

    /// Starts on the groups that its own thread has gathered. They differ much in size, so it then helps with the rest.
    fn sift(&mut self, task: &Context, batches: &[Batch], by_shard: &[Groups]) {
        let mut effort = 0;
        for groups in by_shard[self.number..].iter().chain(&by_shard[..self.number]) {
            for group in groups.take().filter(|group| group.len() > 1) {
                self.ids.clear();
                self.ids.extend(group.ids());
                effort += self.rivals.sift(task, batches, &self.ids, |rival| group.mark_dropped(rival));
                if effort > EFFORT_BETWEEN_CHECKS {
                    effort = 0;
                    if task.must_stop() {
                        return;
                    }
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::growing::take_offs::tests::node_after;

    use crate::task::fixture::{BAY, Example, heavy, medium};

    /// Those of these starts of an order that dominance keeps.
    fn kept(example: Example, orders: &[&'static str]) -> Vec<&'static str> {
        let task = example.context();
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
