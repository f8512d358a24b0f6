//! Splits the children of a round by the hashes of their keys, so that each thread can index a part by itself.

use crate::nodes::{Batch, NodeId, NodeRef};
use crate::task::Tables;

/// Below this many nodes, a second thread costs more than it brings.
const WORTH_SHARDING: usize = 200;

/// The keys whose hashes fall into one of `count` equal ranges. No result may depend on the count.
#[derive(Clone, Copy, Default)]
pub(super) struct Shard {
    pub number: usize,
    pub count: usize,
}

impl Shard {
    /// One for each thread that is worth its while for so many nodes.
    pub fn all(task: &Tables, nodes: usize) -> impl ExactSizeIterator<Item = Self> + use<> {
        let is_shared = nodes >= WORTH_SHARDING && task.threads().will_help();
        let count = if is_shared { rayon::current_num_threads() } else { 1 };
        (0..count).map(move |number| Self { number, count })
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
