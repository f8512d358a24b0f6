//! Gathers the nodes of one shard into groups whose keys are alike, and hands those out to threads.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU32, AtomicUsize};

use super::shards::Shard;
use crate::nodes::{Batch, NodeId};
use crate::task::Context;

const NONE: u32 = u32::MAX;
/// A thread takes so many groups at a time.
const HANDFUL: usize = 16;

/// Aligned so that two threads never write to one cache line.
#[derive(Default)]
#[repr(align(128))]
pub(super) struct Groups {
    /// Open addressing from a key's hash to its entry.
    buckets: Vec<u32>,
    entries: Vec<Entry>,
    /// In the order of the batches.
    members: Vec<Member>,
    /// The members' indexes, group by group.
    by_group: Vec<u32>,
    handed_out: AtomicUsize,
}

struct Entry {
    first: NodeId,
    hash: u32,
    /// How many members the group has; once all are known, where they end in `by_group`.
    end: u32,
}

struct Member {
    id: NodeId,
    /// `NONE` once it is dropped.
    entry: AtomicU32,
}

/// The nodes whose keys are alike.
pub(super) struct Group<'a> {
    members: &'a [Member],
    indexes: &'a [u32],
}

impl Groups {
    /// The round has so many `nodes` in all shards.
    pub fn gather(&mut self, task: &Context, batches: &[Batch], shard: Shard, nodes: usize) {
        let mut own = nodes;
        if shard.count > 1 {
            own = 0;
            shard.for_each_node(batches, |_, _| own += 1);
        }
        let size = (own + own / 4 + 1).next_power_of_two();
        self.buckets.clear();
        self.buckets.resize(size, NONE);
        self.entries.clear();
        self.members.clear();
        shard.for_each_node(batches, |id, node| {
            let hash = node.likeness_hash();
            let is_other = |it: &Entry| it.hash != hash || !it.first.among(batches).key().is_alike(node.key(), task);
            let mut bucket = hash as usize & (size - 1);
            while self.entries.get(self.buckets[bucket] as usize).is_some_and(is_other) {
                bucket = (bucket + 1) & (size - 1);
            }
            if self.buckets[bucket] == NONE {
                self.buckets[bucket] = self.entries.len() as u32;
                self.entries.push(Entry { first: id, hash, end: 0 });
            }
            self.entries[self.buckets[bucket] as usize].end += 1;
            self.members.push(Member { id, entry: self.buckets[bucket].into() });
        });
        self.line_up();
        self.handed_out = 0.into();
    }

    /// A counting sort, so that the nodes of a group can be fetched side by side.
    fn line_up(&mut self) {
        let mut start = 0;
        for entry in &mut self.entries {
            start += std::mem::replace(&mut entry.end, start);
        }
        self.by_group.resize(self.members.len(), 0);
        for (member, index) in self.members.iter_mut().zip(0..) {
            let end = &mut self.entries[*member.entry.get_mut() as usize].end;
            self.by_group[*end as usize] = index;
            *end += 1;
        }
    }

    /// The groups that no other thread takes first.
    pub fn take(&self) -> impl Iterator<Item = Group<'_>> {
        let starts = std::iter::repeat_with(|| self.handed_out.fetch_add(HANDFUL, Relaxed));
        let handfuls = starts.map(|start| start..self.entries.len().min(start + HANDFUL));
        handfuls.take_while(|handful| !handful.is_empty()).flatten().map(|entry| {
            let start = entry.checked_sub(1).map_or(0, |before| self.entries[before].end);
            Group { members: &self.members, indexes: &self.by_group[start as usize..self.entries[entry].end as usize] }
        })
    }

    /// The indexes of the nodes in this batch that were marked.
    pub fn dropped_in(&self, batch: usize) -> impl Iterator<Item = u32> {
        let from_here = &self.members[self.members.partition_point(|member| (member.id.batch as usize) < batch)..];
        let in_batch = from_here.iter().take_while(move |member| member.id.batch as usize == batch);
        in_batch.filter(|member| member.entry.load(Relaxed) == NONE).map(|member| member.id.index)
    }

    pub fn bytes(&self) -> usize {
        size_of::<u32>() * (self.buckets.capacity() + self.by_group.capacity())
            + size_of::<Entry>() * self.entries.capacity()
            + size_of::<Member>() * self.members.capacity()
    }
}

impl Group<'_> {
    pub fn len(&self) -> usize {
        self.indexes.len()
    }

    pub fn ids(&self) -> impl Iterator<Item = NodeId> {
        self.indexes.iter().map(|&index| self.members[index as usize].id)
    }

    /// `rank` counts among [`Self::ids`].
    pub fn mark_dropped(&self, rank: usize) {
        self.members[self.indexes[rank] as usize].entry.store(NONE, Relaxed);
    }
}
