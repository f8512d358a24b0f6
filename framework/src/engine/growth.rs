//! The method that grows schedules by one take-off in each round, and derives a bound from what it left out.

use super::method::{Method, SearchState};
use super::scout;
use crate::area::Detail;
use crate::blocks::Blocks;
use crate::growing::Anchors;
use crate::nodes::{Batch, Frontier, Least, LeftOut, Schedule};
use crate::reordering::following;
use crate::task::Value;

/// On a large layout, a widening search starts on narrow states. They mostly meet the bound without the layout, and
/// full states take ten times the memory. A short task gets so many passes, a long one goes on while its width cuts.
const NARROW_PASSES: u32 = 3;

/// A width that has doubled so often is beyond any memory, so only a faulty block could ask for more.
const MOST_WIDENINGS: u32 = 64;

#[derive(Default)]
pub(super) struct Growth {
    /// The detail of the passes that are not narrow.
    detail: Detail,
    is_narrow_pass: bool,
    is_past_narrow: bool,
    /// How often a block has asked for a wider pass.
    widenings: u32,
}

impl Method for Growth {
    fn begin_pass(&mut self, state: &mut SearchState, blocks: &Blocks) {
        if state.task.tables.has_targets {
            state.pass.anchors = Anchors::find(&state.task.tables, state.standing.to_beat());
        }
        let root = state.root.first();
        let is_early = !self.is_past_narrow && blocks.may_widen();
        self.is_narrow_pass =
            (is_early || blocks.neighbourhood.has_one_order()) && root.head().step.detail == Detail::NARROW;
        let start = state.frontier.start_from(&state.task.tables, root);
        if !self.is_narrow_pass && state.to_go == state.task.len() {
            start.start_in(&state.task.tables, self.detail);
            state.pass.has_costly_links = root.head().step.detail == Detail::NARROW && blocks.may_widen();
        }
    }

    fn harvest(&mut self, state: &mut SearchState) -> bool {
        if state.pass.level < state.to_go {
            return false;
        }
        let (task, children) = (&state.task.tables, &mut state.batches[..state.batches_in_use]);
        let complete = children.iter().flat_map(|batch| batch.store.living());
        let best = complete.min_by_key(|node| &node.cost()[..task.scoring().ranked()]);
        state.standing.offer(best.map(|best| Schedule::new(task, state.frontier.path_to(best), best.cost())));
        children.iter_mut().for_each(|batch| batch.store.alive.clear());
        true
    }

    fn adopt(&mut self, state: &mut SearchState, _: &mut Blocks) {
        // Every valid schedule that beats the incumbent starts with a node that is left, or with one that was left out.
        let (task, children) = (&state.task.tables, &mut state.batches[..state.batches_in_use]);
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
        let (left_out, to_beat) = (&state.pass.left_out, state.standing.to_beat());
        let is_wider = blocks.widen();
        self.widenings += u32::from(is_wider);
        let has_lost = left_out.lost.is_below(to_beat);
        let needs_no_proof = state.task.tables.roster.seeks_plans_only || blocks.neighbourhood.has_one_order();
        if self.is_narrow_pass && needs_no_proof {
            return (is_wider && self.widenings < MOST_WIDENINGS) || left_out.is_put_off;
        }
        let has_had_enough = state.pass.number + 1 >= NARROW_PASSES && (!is_wider || scout::is_worthwhile(&state.task));
        self.is_past_narrow |= has_had_enough || !(is_wider || left_out.is_put_off);
        // Finer states cost far more, so they come only once nothing else stands in the way of a proof.
        let needs_finer =
            has_lost && !self.is_narrow_pass && !left_out.cut.is_below(to_beat) && state.to_go == state.task.len();
        if let Some(finer) = self.detail.finer().filter(|_| needs_finer) {
            self.detail = finer;
            return true;
        }
        (is_wider && self.widenings < MOST_WIDENINGS)
            || (blocks.may_widen() && left_out.is_put_off)
            || (has_lost && self.is_narrow_pass)
    }

    /// What the first pass has gained so far is kept, and the other flights leave in turn.
    fn wrap_up(&mut self, state: &mut SearchState) {
        let (task, frontier) = (&*state.task.tables, &mut state.frontier);
        let best = (0..frontier.nodes.len()).min_by_key(|&index| frontier.node(index).score());
        let Some(best) = best.filter(|_| state.pass.number == 0) else { return };
        if state.pass.level > 0 {
            let gone = frontier.trail.steps_to(frontier.path_ends[best]).into_iter().map(|step| step.flight);
            let order = gone.chain(frontier.node(best).key().remaining(task)).collect();
            state.standing.offer(following::follow(task, order));
        }
        frontier.nodes.clear();
    }

    fn restart(&mut self) {
        *self = Self::default();
    }
}
