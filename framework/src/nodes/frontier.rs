//! The nodes to expand next, and how each came about.

use super::batch::{Batch, NodeId};
use super::step::Step;
use super::store::{NodeRef, Store};
use super::trail::{PathEnd, Trail};
use crate::ground::FlightIndex;
use crate::task::Context;

#[derive(Default)]
pub(crate) struct Frontier {
    /// Where the nodes are stored.
    pub batches: Vec<Batch>,
    pub nodes: Vec<NodeId>,
    /// For each growing node, where its path ends in the trail.
    pub path_ends: Vec<PathEnd>,
    pub trail: Trail,
    /// For each reordered node, its flights.
    pub orders: Vec<Vec<FlightIndex>>,
}

impl Frontier {
    #[inline]
    pub fn node(&self, index: usize) -> NodeRef<'_> {
        self.nodes[index].among(&self.batches)
    }

    /// Makes a copy of `root` the only node. Returns the store that holds it.
    pub fn start_from(&mut self, task: &Context, root: NodeRef<'_>) -> &mut Store {
        self.trail.start_over();
        self.orders.clear();
        self.path_ends.clear();
        self.path_ends.push(PathEnd::START);
        self.nodes.clear();
        self.nodes.push(NodeId { batch: 0, index: 0 });
        self.batches.resize_with(self.batches.len().max(1), || Batch::with_room(task));
        let store = &mut self.batches[0].store;
        store.hold_only(root);
        store
    }

    /// The take-offs of a growing child of one of its nodes.
    pub fn path_to(&self, child: NodeRef<'_>) -> Vec<Step> {
        let mut steps = self.trail.steps_to(self.path_ends[child.head().parent as usize]);
        steps.push(child.head().step);
        steps
    }

    /// Copies its nodes into one batch, and frees the others.
    pub fn compact(&mut self, task: &Context) {
        let mut kept = Batch::new(task);
        for index in 0..self.nodes.len() {
            kept.store.push_copy(self.node(index));
            self.nodes[index] = kept.id_of(index as u32);
        }
        kept.report_memory();
        self.batches = vec![kept];
    }

    /// Makes copies of the children that are left its nodes. Most are dropped, so the copies take far less memory.
    pub fn take_survivors(&mut self, task: &Context, children: &[Batch]) {
        self.batches.resize_with(children.len(), || Batch::new(task));
        let mut pairs: Vec<_> = self.batches.iter_mut().zip(children).collect();
        task.threads().for_each_in_round(&mut pairs, |(kept, made)| {
            kept.start_over(made.number, made.parents.clone());
            kept.store.hold_survivors(&made.store);
            kept.report_memory();
        });
        self.nodes.clear();
        for batch in &self.batches {
            self.nodes.extend(batch.store.alive.iter().map(|&index| batch.id_of(index)));
        }
    }

    /// Without its batches, which report their own.
    pub fn bytes(&self) -> usize {
        let orders = self.orders.first().map_or(0, |order| self.orders.len() * size_of_val(&order[..]));
        self.trail.bytes() + self.nodes.capacity() * 32 + orders
    }
}
