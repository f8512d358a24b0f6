//! Finds the children of a round by the hashes of their keys.

use super::shards::Shard;
use crate::ground::{NEVER, Tick};
use crate::nodes::{self, Batch, NodeId};
use crate::task::Context;

const NONE: u32 = u32::MAX;

#[derive(Default)]
pub(super) struct ByKey {
    by_shard: Vec<Table>,
    shards: usize,
}

/// Aligned so that two threads never write to one cache line.
#[derive(Default)]
#[repr(align(128))]
struct Table {
    buckets: Vec<Bucket>,
    entries: Vec<Entry>,
}

#[derive(Clone, Copy)]
struct Bucket {
    last: u32,
    /// The earliest take-off among its entries.
    time: Tick,
}

#[derive(Clone, Copy)]
struct Entry {
    id: NodeId,
    hash: u32,
    time: Tick,
    previous: u32,
}

impl ByKey {
    pub fn fill(&mut self, task: &Context, batches: &[Batch]) {
        let nodes = nodes::count_living(batches);
        self.shards = Shard::count(task, nodes);
        Shard::fill_tables(task, self.shards, &mut self.by_shard, |table, shard| table.fill(batches, shard, nodes));
    }

    /// Those with this hash whose take-off is no later than `time`.
    #[inline]
    pub fn find(&self, hash: u32, time: Tick) -> impl Iterator<Item = NodeId> {
        let Table { buckets, entries, .. } = &self.by_shard[Shard::number_for(hash, self.shards)];
        let bucket = buckets[hash as usize & (buckets.len() - 1)];
        let last = if bucket.time <= time { entries.get(bucket.last as usize) } else { None };
        let chain = std::iter::successors(last, |entry| entries.get(entry.previous as usize));
        chain.filter(move |entry| entry.hash == hash && entry.time <= time).map(|entry| entry.id)
    }

    pub fn bytes(&self) -> usize {
        let of_table =
            |it: &Table| it.buckets.capacity() * size_of::<Bucket>() + it.entries.capacity() * size_of::<Entry>();
        self.by_shard.iter().map(of_table).sum()
    }
}

impl Table {
    fn fill(&mut self, batches: &[Batch], shard: Shard, nodes: usize) {
        let size = (nodes / shard.count).next_power_of_two();
        self.buckets.clear();
        self.buckets.resize(size, Bucket { last: NONE, time: NEVER });
        self.entries.clear();
        shard.for_each_node(batches, |id, child| {
            let (hash, time) = (child.likeness_hash(), child.head().step.time);
            let bucket = &mut self.buckets[hash as usize & (size - 1)];
            self.entries.push(Entry { id, hash, time, previous: bucket.last });
            *bucket = Bucket { last: self.entries.len() as u32 - 1, time: bucket.time.min(time) };
        });
    }
}
