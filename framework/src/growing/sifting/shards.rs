//! Splits the children of a round by the hashes of their keys, so that each thread can index a part by itself.

use smallvec::SmallVec;

use crate::nodes::{Batch, NodeId, NodeRef};
use crate::task::Context;

/// Below this many nodes, a second thread costs more than it brings.
const WORTH_SHARDING: usize = 200;

/// The keys whose hashes fall into one of `count` equal ranges. No result may depend on the count.
#[derive(Clone, Copy)]
pub(super) struct Shard {
    number: usize,
    pub count: usize,
}

impl Shard {
    /// One for each thread that is worth its while for so many nodes.
    pub fn count(task: &Context, nodes: usize) -> usize {
        if nodes >= WORTH_SHARDING && task.threads().will_help() { task.threads().count() } else { 1 }
    }

    /// Fills a table for each of `count` shards, side by side. Any further `tables` are spare.
    pub fn fill_tables<Table: Default + Send>(
        task: &Context,
        count: usize,
        tables: &mut Vec<Table>,
        fill: impl Fn(&mut Table, Self) + Sync + Send,
    ) {
        tables.resize_with(tables.len().max(count), Table::default);
        let mut jobs: SmallVec<[_; 2]> = tables.iter_mut().zip(0..count).collect();
        task.threads().for_each(&mut jobs, |(table, number)| fill(table, Self { number: *number, count }));
    }

    /// Goes by the high bits, which leaves the low ones for the buckets of a table.
    #[inline(always)]
    pub fn number_for(hash: u32, count: usize) -> usize {
        ((u64::from(hash) * count as u64) >> 32) as usize
    }

    /// Calls `visit` on each of its nodes that is alive, in the order of the batches.
    #[inline(always)]
    pub fn for_each_node<'a>(self, batches: &'a [Batch], mut visit: impl FnMut(NodeId, NodeRef<'a>)) {
        for batch in batches {
            for node in batch.store.living() {
                if Self::number_for(node.likeness_hash(), self.count) == self.number {
                    visit(batch.id_of(node.index()), node);
                }
            }
        }
    }
}
