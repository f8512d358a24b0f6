//! What the loop and a method of search share, and what the loop asks of such a method.

use super::passes::PassPlan;
use crate::blocks::Blocks;
use crate::growing::Anchors;
use crate::nodes::{Batch, Frontier, LeftOut, Schedule, Standing, Store};
use crate::task::{Context, Task};

pub(crate) struct SearchState {
    pub task: Task,
    /// Holds the node from which schedules are sought.
    pub root: Store,
    /// How many flights are left there.
    pub to_go: usize,
    pub standing: Standing,
    pub frontier: Frontier,
    /// The batches of this round, and then spare ones.
    pub batches: Vec<Batch>,
    pub batches_in_use: usize,
    pub pass: Pass,
}

/// One sweep from the root.
#[derive(Default)]
pub(crate) struct Pass {
    pub number: u32,
    /// How many rounds it has had.
    pub level: usize,
    pub left_out: LeftOut,
    pub anchors: Option<Anchors>,
    pub plan: PassPlan,
    /// The search's work when it began.
    pub work_before: u64,
}

impl SearchState {
    /// Whether no flight has left at the root.
    pub fn is_at_the_outset(&self) -> bool {
        self.to_go == self.task.len()
    }

    pub fn children(&self) -> &[Batch] {
        &self.batches[..self.batches_in_use]
    }

    /// Makes the children that are left the frontier. The parents' batches become the spare ones.
    pub fn promote_children(&mut self) {
        const WORTH_COPYING: usize = 64;
        if self.batches_in_use >= WORTH_COPYING {
            return self.frontier.take_survivors(&self.task.context, &self.batches[..self.batches_in_use]);
        }
        self.frontier.nodes.clear();
        for batch in &self.batches[..self.batches_in_use] {
            self.frontier.nodes.extend(batch.store.alive.iter().map(|&index| batch.id_of(index)));
        }
        self.frontier.batches.truncate(WORTH_COPYING);
        self.batches.truncate(WORTH_COPYING);
        std::mem::swap(&mut self.frontier.batches, &mut self.batches);
    }
}

/// How nodes lead to schedules: by growing, or by reordering.
pub(crate) trait Method: Send {
    /// Starts the frontier from the root, at which some flights are left.
    fn begin_pass(&mut self, state: &mut SearchState);

    /// Offers and removes the children if they are schedules that nothing more can be made of. Returns whether so.
    fn harvest(&mut self, _state: &mut SearchState) -> bool {
        false
    }

    /// Takes over the children that the blocks have left.
    fn adopt(&mut self, state: &mut SearchState, blocks: &mut Blocks);

    /// The frontier has run empty. Returns whether another pass could bring more.
    fn end_pass(&mut self, _state: &SearchState, _blocks: &mut Blocks) -> bool {
        false
    }

    /// A schedule that can be made of the frontier at once. `task` may be under another run.
    fn completion(&self, _state: &SearchState, _task: &Context) -> Option<Schedule> {
        None
    }

    /// Forgets what it has learnt.
    fn restart(&mut self, blocks: &Blocks);
}
