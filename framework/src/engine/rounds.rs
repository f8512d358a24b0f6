//! The one loop that every solver runs.

use std::sync::Arc;

use super::growth::Growth;
use super::method::{Method, Pass, SearchState};
use super::rearrangement::Rearrangement;
use super::scout::{self, OpenScout, Restarts};
use super::search::Search;
use crate::blocks::{Blocks, Expansion, Mode, Nodes, Workspace};
use crate::growing::{Brief, Dominance, Laggards};
use crate::limits::{Budget, Reservation};
use crate::nodes::{Batch, Frontier, LeftOut, NodeRef, PARENTS_PER_BATCH, Schedule, Standing, Store, batch_size};
use crate::task::Task;

/// The clock is looked at after so much work.
const WORK_BETWEEN_CHECKS: u64 = 64;
/// With so many, the room that each keeps from its fullest round would be much of the search's memory.
const MANY_BATCHES: usize = 256;

pub(crate) struct Engine {
    state: SearchState,
    method: Box<dyn Method>,
    /// As the solver's file gave them, and the copies that keep this search's state.
    fresh_blocks: Arc<Blocks>,
    blocks: Blocks,
    /// What they say of themselves, which each round needs.
    may_widen: bool,
    descends: bool,
    scratch: Scratch,
    /// The best schedule that an evaluator came across.
    spare: Option<Schedule>,
    work: u64,
    is_exhausted: bool,
    budget: Arc<Budget>,
}

/// Memory that rounds reuse.
struct Scratch {
    workspaces: Vec<Workspace>,
    dominance: Dominance,
    laggards: Laggards,
    held_by_blocks: usize,
    memory: Reservation,
}

impl Engine {
    /// Runs rounds until about `work` is done, the search is over, or a limit is reached. Returns the work done.
    pub fn run(&mut self, work: u64) -> u64 {
        let (before, mut checked_at) = (self.work, self.work);
        while self.is_open() && self.work - before < work && !self.budget.was_spent() {
            if self.state.frontier.nodes.is_empty() {
                self.begin_pass();
            } else {
                self.round();
            }
            if self.work - checked_at > WORK_BETWEEN_CHECKS {
                checked_at = self.work;
                self.budget.is_spent();
            }
        }
        if self.budget.was_spent() || (self.is_exhausted && self.state.standing.valid().is_none()) {
            self.state.standing.offer(self.spare.take());
        }
        self.work - before
    }

    /// A round that a limit breaks off is incomplete, and nothing of it is adopted.
    fn round(&mut self) {
        self.expand();
        if self.budget.was_spent() {
            return;
        }
        self.state.pass.level += 1;
        if !self.method.harvest(&mut self.state) {
            self.judge();
        }
        if self.budget.was_spent() {
            return;
        }
        self.adopt();
        if self.state.frontier.nodes.is_empty() {
            self.end_pass();
        }
    }

    fn begin_pass(&mut self) {
        let SearchState { task, root, to_go, standing, .. } = &mut self.state;
        if *to_go == 0 {
            standing.offer(Schedule::new(&task.tables, Vec::new(), root.first().cost()));
            standing.raise(root.first().cost());
        } else {
            self.method.begin_pass(&mut self.state, &self.blocks);
        }
    }

    fn expand(&mut self) {
        let SearchState { task, root, to_go, standing, frontier, batches, batches_in_use, pass } = &mut self.state;
        let (parents, workspaces) = (frontier.nodes.len(), &mut self.scratch.workspaces);
        let size = batch_size(parents, pass.has_costly_links);
        let used = parents.div_ceil(size);
        *batches_in_use = used;
        batches.resize_with(batches.len().max(used), || Batch::with_room(&task.tables));
        workspaces.resize_with(workspaces.len().max(used), || Workspace::new(&task.tables));
        for (number, batch) in batches[..used].iter_mut().enumerate() {
            batch.start_over(number, number * size..parents.min((number + 1) * size));
        }
        if pass.has_costly_links && scout::is_worthwhile(task) {
            for workspace in workspaces[..used].iter_mut().filter(|workspace| workspace.scout.is_none()) {
                let search = |open: Task| OpenScout::new(open.clone(), Self::new(open, self.fresh_blocks.clone()));
                workspace.scout = task.without_layout().map(|open| Box::new(search(open)) as _);
            }
        }
        let brief = Brief {
            pass: self.may_widen.then_some(pass.number),
            to_beat: standing.to_beat(),
            to_go: to_go.saturating_sub(pass.level),
            anchors: pass.anchors.as_ref(),
        };
        let (neighbourhood, is_descent, root) = (&self.blocks.neighbourhood, self.descends, root.first());
        let (round, incumbent) = (pass.level, standing.best());
        self.budget.threads.for_pairs_in_round(&mut batches[..used], &mut workspaces[..used], |batch, workspace| {
            if used == 1 || !batch.must_stop() {
                neighbourhood.expand(&mut Expansion {
                    task,
                    frontier,
                    root,
                    brief,
                    is_descent,
                    round,
                    incumbent,
                    batch,
                    workspace,
                });
            }
            if used > MANY_BATCHES {
                batch.store.shrink();
            }
            workspace.account_for(batch);
        });
        for batch in &mut batches[..used] {
            self.work += 1 + batch.work + batch.store.made() as u64;
            standing.offer(batch.found.take());
        }
    }

    fn judge(&mut self) {
        let mut nodes = Nodes {
            task: &self.state.task,
            batches: &mut self.state.batches[..self.state.batches_in_use],
            frontier: &self.state.frontier,
            standing: &self.state.standing,
            spare: &mut self.spare,
            dominance: &mut self.scratch.dominance,
            laggards: &mut self.scratch.laggards,
            mode: self.blocks.neighbourhood.mode(),
            level: self.state.pass.level,
            work: &mut self.work,
            memory: 0,
        };
        self.blocks.judge(&mut nodes);
        self.scratch.held_by_blocks = nodes.memory;
    }

    fn adopt(&mut self) {
        for batch in &self.state.batches[..self.state.batches_in_use] {
            self.state.pass.left_out.add(&batch.left_out);
        }
        self.method.adopt(&mut self.state, &mut self.blocks);
        self.scratch.memory.set(self.state.frontier.bytes() + self.scratch.held_by_blocks);
    }

    fn end_pass(&mut self) {
        self.is_exhausted = !self.method.end_pass(&self.state, &mut self.blocks);
        self.state.pass = Pass { number: self.state.pass.number + 1, ..Pass::default() };
    }

    pub fn new(task: Task, blocks: Arc<Blocks>) -> Self {
        let budget = task.tables.budget().clone();
        let state = SearchState {
            root: Store::root(&task.tables),
            to_go: task.len(),
            standing: Standing::new(&task),
            frontier: Frontier::default(),
            batches: Vec::new(),
            batches_in_use: 0,
            pass: Pass::default(),
            task,
        };
        let method: Box<dyn Method> = match blocks.neighbourhood.mode() {
            Mode::Growing => Box::new(Growth::default()),
            Mode::Reordering => Box::new(Rearrangement::default()),
        };
        let (scratch, fresh_blocks, blocks) = (Scratch::new(&budget), blocks.clone(), blocks.for_task(&state.task));
        Self {
            may_widen: blocks.may_widen(),
            descends: blocks.descends(),
            state,
            method,
            fresh_blocks,
            blocks,
            scratch,
            spare: None,
            work: 0,
            is_exhausted: false,
            budget,
        }
    }

    /// Forgets all but its buffers, to search the ways of finishing a node.
    pub fn restart_from(&mut self, node: NodeRef<'_>) {
        let state = &mut self.state;
        state.root.hold_only(node);
        state.to_go = state.task.len() - node.key().gone();
        state.standing = Standing::over(state.to_go, state.task.tables.scoring());
        state.frontier.nodes.clear();
        state.pass = Pass::default();
        self.method.restart();
        self.blocks = self.fresh_blocks.for_task(&state.task);
        (self.spare, self.work, self.is_exhausted) = (None, 0, false);
    }

    /// Keeps only the frontier if the buffers are large, since hundreds of stretches may be waiting for their turn.
    fn pause(&mut self) {
        const SMALL: usize = 1 << 19;
        let SearchState { task, frontier, batches, .. } = &mut self.state;
        let held: usize = batches.iter().chain(&frontier.batches).map(|batch| batch.store.bytes()).sum();
        const LARGE: usize = 1 << 26;
        let is_narrow = frontier.nodes.len() <= 4 * PARENTS_PER_BATCH;
        if held > SMALL && is_narrow {
            frontier.compact(&task.tables);
            (self.scratch.dominance, self.scratch.laggards) = Default::default();
        }
        if held > if is_narrow { SMALL } else { LARGE } {
            (*batches, self.scratch.workspaces) = Default::default();
        }
    }

    /// Frees the buffers of a search that is over; a decomposition may keep it for long.
    fn release(&mut self) {
        (self.state.frontier, self.state.batches) = Default::default();
        self.scratch = Scratch::new(&self.budget);
        self.blocks.global.clear();
    }
}

impl Restarts for Engine {
    fn seek_from(&mut self, node: NodeRef<'_>, to_beat: &[i64], work: u64) -> (&Standing, u64) {
        self.restart_from(node);
        self.state.standing.only_below(to_beat);
        while self.is_open() && self.state.standing.to_beat() == to_beat && self.work < work && !self.budget.was_spent()
        {
            self.run(1);
        }
        (&self.state.standing, self.work)
    }
}

impl Search for Engine {
    fn advance(&mut self, work: u64) -> u64 {
        let done = self.run(work);
        self.budget.threads.dismiss();
        if !self.is_open() {
            self.release();
        } else if self.budget.was_spent() {
            self.method.wrap_up(&mut self.state);
        } else {
            self.pause();
        }
        done
    }

    fn standing(&self) -> &Standing {
        &self.state.standing
    }

    fn standing_mut(&mut self) -> &mut Standing {
        &mut self.state.standing
    }

    fn is_exhausted(&self) -> bool {
        self.is_exhausted
    }

    fn is_proving(&self) -> bool {
        let (LeftOut { cut, lost, .. }, to_beat) = (&self.state.pass.left_out, self.state.standing.to_beat());
        let is_steady = self.blocks.neighbourhood.mode() == Mode::Growing && !self.state.task.has_large_layout();
        is_steady && !cut.is_below(to_beat) && !lost.is_below(to_beat)
    }
}

impl Scratch {
    fn new(budget: &Arc<Budget>) -> Self {
        Self {
            workspaces: Vec::new(),
            dominance: Dominance::default(),
            laggards: Laggards::default(),
            held_by_blocks: 0,
            memory: Reservation::new(budget),
        }
    }
}
