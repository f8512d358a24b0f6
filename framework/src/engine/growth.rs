//! The method that grows schedules by one take-off in each round, and derives a bound from what it left out.

use super::method::{Method, SearchState};
use super::passes::Planning;
use crate::blocks::Blocks;
use crate::growing::Anchors;
use crate::nodes::{Batch, Frontier, Least, LeftOut, Schedule};
use crate::reordering::following;
use crate::task::{Context, Value};

pub(super) struct Growth(pub Planning);

impl Method for Growth {
    fn begin_pass(&mut self, state: &mut SearchState) {
        let (task, root, at_the_outset) = (&*state.task.context, state.root.first(), state.is_at_the_outset());
        if task.has_targets {
            state.pass.anchors = Anchors::find(task, state.standing.to_beat());
        }
        state.pass.plan = self.0.begin(task, &state.standing, root.head().step.detail, at_the_outset);
        let start = state.frontier.start_from(task, root);
        if state.pass.plan.detail != root.head().step.detail {
            start.start_in(task, state.pass.plan.detail);
        }
    }

    fn harvest(&mut self, state: &mut SearchState) -> bool {
        if state.pass.level < state.to_go {
            return false;
        }
        let (task, children) = (&state.task.context, &mut state.batches[..state.batches_in_use]);
        let complete = children.iter().flat_map(|batch| batch.store.living());
        let best = complete.min_by_key(|node| &node.cost()[..task.scoring().ranked()]);
        state.standing.offer(best.map(|best| Schedule::new(task, state.frontier.path_to(best), best.cost())));
        children.iter_mut().for_each(|batch| batch.store.alive.clear());
        true
    }

    fn adopt(&mut self, state: &mut SearchState, _: &mut Blocks) {
        // Every valid schedule that beats the incumbent starts with a node that is left, or with one that was left out.
        let (task, children) = (&state.task.context, &mut state.batches[..state.batches_in_use]);
        task.threads().for_each_in_round(children, Batch::find_least_bound);
        let LeftOut { cut, lost, .. } = &state.pass.left_out;
        let bounds = children.iter().map(|batch| &batch.least_bound).chain([cut, lost]).filter_map(Least::get);
        let least = Value::from_slice(bounds.fold(state.standing.to_beat(), Ord::min));
        state.standing.raise(&least);
        let Frontier { path_ends, trail, .. } = &mut state.frontier;
        trail.grow(task, children, path_ends);
        state.promote_children();
    }

    fn end_pass(&mut self, state: &SearchState, blocks: &mut Blocks) -> bool {
        let (task, to_beat) = (&state.task.context, state.standing.to_beat());
        self.0.end(task, &state.pass.left_out, to_beat, blocks.widen(), state.is_at_the_outset())
    }

    /// What the first pass has gained so far is kept, and the other flights leave in turn.
    fn completion(&self, state: &SearchState, task: &Context) -> Option<Schedule> {
        let frontier = &state.frontier;
        let is_due = state.pass.number == 0 && state.pass.level > 0 && state.is_at_the_outset();
        let best = (0..frontier.nodes.len()).filter(|_| is_due).min_by_key(|&index| frontier.node(index).score())?;
        task.run.note("completion");
        let gone = frontier.trail.steps_to(frontier.path_ends[best]).into_iter().map(|step| step.flight);
        following::follow_quickly(task, gone.chain(frontier.node(best).key().remaining(task)).collect())
    }

    fn restart(&mut self, blocks: &Blocks) {
        self.0 = Planning::new(blocks);
    }
}
