//! The one loop that every solver runs.

use std::sync::Arc;

use web_time::Instant;

use super::audit;
use super::growth::Growth;
use super::method::{Method, Pass, SearchState};
use super::name::{Name, SEARCH};
use super::passes::Planning;
use super::rearrangement::Rearrangement;
use super::scout::{OpenScout, Restarts};
use super::search::Search;
use crate::area::Detail;
use crate::blocks::{Blocks, Expansion, Mode, Neighbourhood, Nodes, Workspace};
use crate::growing::{Brief, Dominance, Laggards};
use crate::limits::{PassReport, Reservation, Run, Tally};
use crate::nodes::{
    Batch, Frontier, LeftOut, NodeRef, PARENTS_PER_BATCH, Schedule, Standing, Store, batch_size, count_living,
};
use crate::problem::Stop;
use crate::settings::Family;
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
    mode: Mode,
    descends: bool,
    /// `None` if it is a part of another search.
    name: Option<Name>,
    scratch: Scratch,
    work: u64,
    /// The work at which the frontier is next made into a schedule.
    next_completion: u64,
    is_exhausted: bool,
    run: Arc<Run>,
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
        self.run_until(work, |_| false)
    }

    fn run_until(&mut self, work: u64, is_enough: impl Fn(&Standing) -> bool) -> u64 {
        let (before, mut checked_at) = (self.work, self.work);
        let since = self.run.watch.as_ref().map(|_| Instant::now());
        while self.is_unfinished() && self.work - before < work && !self.run.is_stopped() && !is_enough(self.standing())
        {
            if self.state.frontier.nodes.is_empty() {
                self.begin_pass();
            } else {
                self.round();
            }
            if self.work - checked_at > WORK_BETWEEN_CHECKS {
                checked_at = self.work;
                self.run.must_stop();
            }
        }
        if let Some(name) = &self.name {
            self.state.standing.credit(&name.own);
            // The turns of a side search are timed as a whole.
            self.run
                .watch
                .iter()
                .filter(|_| !name.is_beside)
                .for_each(|it| it.add(SEARCH, &name.own, Tally { since, ..Tally::default() }));
        }
        self.work - before
    }

    /// A round that a limit breaks off is incomplete, and nothing of it is adopted.
    fn round(&mut self) {
        self.expand();
        if self.run.is_stopped() {
            return;
        }
        self.state.pass.level += 1;
        let made = count_living(self.state.children());
        let is_complete = self.method.harvest(&mut self.state);
        if !is_complete {
            self.judge(made);
        }
        let dropped = if is_complete { 0 } else { made - count_living(self.state.children()) };
        self.name.iter().for_each(|name| name.add_nodes(&self.run, made, dropped));
        if self.run.is_stopped() {
            return;
        }
        self.adopt();
        if self.state.frontier.nodes.is_empty() {
            self.end_pass();
        } else if self.work >= self.next_completion {
            // At the same points whatever the limit, so that more work never gives a worse schedule.
            self.next_completion = 2 * self.work;
            self.state.standing.offer(self.method.completion(&self.state, &self.state.task.context));
        }
    }

    fn begin_pass(&mut self) {
        let SearchState { task, root, to_go, standing, .. } = &mut self.state;
        if *to_go == 0 {
            standing.offer(Schedule::new(&task.context, Vec::new(), root.first().cost()));
            standing.raise(root.first().cost());
        } else {
            self.method.begin_pass(&mut self.state);
        }
    }

    fn expand(&mut self) {
        let SearchState { task, root, to_go, standing, frontier, batches, batches_in_use, pass } = &mut self.state;
        let (parents, workspaces) = (frontier.nodes.len(), &mut self.scratch.workspaces);
        let size = batch_size(parents, pass.plan.has_costly_links);
        let used = parents.div_ceil(size);
        *batches_in_use = used;
        batches.resize_with(batches.len().max(used), || Batch::with_room(&task.context));
        workspaces.resize_with(workspaces.len().max(used), || Workspace::new(&task.context));
        for (number, batch) in batches[..used].iter_mut().enumerate() {
            batch.start_over(number, number * size..parents.min((number + 1) * size));
        }
        if let Some(most_work) = pass.plan.scout_work {
            for workspace in workspaces[..used].iter_mut().filter(|workspace| workspace.scout.is_none()) {
                let search = |open: Task| {
                    OpenScout::new(open.clone(), Self::new(open, self.fresh_blocks.clone(), None), most_work)
                };
                workspace.scout =
                    task.with_room_only().or_else(|| task.without_layout()).map(|open| Box::new(search(open)) as _);
            }
        }
        let brief = Brief {
            reach: pass.plan.reach,
            to_beat: standing.to_beat(),
            to_go: to_go.saturating_sub(pass.level),
            anchors: pass.anchors.as_ref(),
        };
        let (neighbourhood, is_descent, root) = (&self.blocks.neighbourhood, self.descends, root.first());
        let (round, incumbent, mode, block) = (pass.level, standing.best(), self.mode, neighbourhood.name);
        let since = self.run.watch.as_ref().map(|_| Instant::now());
        self.run.threads.for_pairs_in_round(&mut batches[..used], &mut workspaces[..used], |batch, workspace| {
            if used == 1 || !batch.must_stop() {
                let is_expanded = false;
                let mut parents = Expansion {
                    task,
                    frontier,
                    root,
                    brief,
                    is_descent,
                    round,
                    incumbent,
                    batch,
                    workspace,
                    block,
                    mode,
                    is_expanded,
                };
                neighbourhood.block.expand(&mut parents);
                if !parents.is_expanded && mode == Mode::Growing {
                    batch.parents.clone().for_each(|parent| batch.left_out.cut.note(frontier.node(parent).bound()));
                }
            }
            batch.work += 1;
            if used > MANY_BATCHES {
                batch.store.shrink();
            }
            workspace.account_for(batch);
        });
        for batch in &mut batches[..used] {
            self.work += batch.work + batch.store.made() as u64;
            standing.offer(batch.found.take());
        }
        if let Some(watch) = &self.run.watch {
            watch.add(
                <dyn Neighbourhood>::NAME,
                block,
                Tally { since, made: count_living(&batches[..used]), dropped: 0 },
            );
        }
    }

    fn judge(&mut self, made: usize) {
        let mut spare = None;
        let mut nodes = Nodes {
            task: &self.state.task,
            batches: &mut self.state.batches[..self.state.batches_in_use],
            frontier: &self.state.frontier,
            standing: &self.state.standing,
            spare: &mut spare,
            dominance: &mut self.scratch.dominance,
            laggards: &mut self.scratch.laggards,
            mode: self.mode,
            level: self.state.pass.level,
            work: &mut self.work,
            memory: 0,
            width: self.state.pass.plan.width_after(self.state.frontier.nodes.len(), made),
            has_claimed: false,
        };
        self.blocks.judge(&mut nodes);
        self.scratch.held_by_blocks = nodes.memory;
        self.state.standing.offer(spare);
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
        self.report_pass();
        self.state.pass = Pass { number: self.state.pass.number + 1, work_before: self.work, ..Pass::default() };
    }

    fn report_pass(&self) {
        let (Some(observer), Some(name)) = (&self.run.limits.pass_observer, &self.name) else { return };
        let SearchState { task, pass, standing, .. } = &self.state;
        observer(PassReport {
            search: &name.own,
            flights: task.len(),
            is_near_a_schedule: task.context.roster.ordering.follows_a_schedule,
            number: pass.number + 1,
            width: pass.plan.width,
            is_narrow: pass.plan.detail == Detail::NARROW && task.has_large_layout(),
            work: self.work - pass.work_before,
            progress: standing.progress(),
        });
    }

    /// Holds the bounds that have been stated against the best schedule.
    fn audit(&mut self) {
        let is_due = self.mode == Mode::Growing && !self.blocks.to_audit.is_empty() && self.state.is_at_the_outset();
        let Some(best) = self.state.standing.valid().filter(|_| is_due) else { return };
        let task = Task::new(self.state.task.context.in_overtime());
        let mut fresh = self.fresh_blocks.for_task(&task);
        let faults =
            self.blocks.to_audit.drain(..).filter_map(|it| audit::fault_of(&mut fresh.global[it], &task, best));
        faults.for_each(|fault| self.run.fail(fault));
    }

    pub fn new(task: Task, blocks: Arc<Blocks>, name: Option<Name>) -> Self {
        let (run, mode) = (task.context.run.clone(), blocks.neighbourhood.block.mode());
        let state = SearchState {
            root: Store::root(&task.context),
            to_go: task.len(),
            standing: Standing::new(&task),
            frontier: Frontier::default(),
            batches: Vec::new(),
            batches_in_use: 0,
            pass: Pass::default(),
            task,
        };
        let method: Box<dyn Method> = match mode {
            Mode::Growing => Box::new(Growth(Planning::new(&blocks))),
            Mode::Reordering => Box::new(Rearrangement::default()),
        };
        let (scratch, fresh_blocks, blocks) = (Scratch::new(&run), blocks.clone(), blocks.for_task(&state.task));
        Self {
            mode,
            name,
            next_completion: state.task.context.tuning.first_completion.get(),
            descends: blocks.descends(),
            state,
            method,
            fresh_blocks,
            blocks,
            scratch,
            work: 0,
            is_exhausted: false,
            run,
        }
    }

    /// Forgets all but its buffers, to search the ways of finishing a node.
    pub fn restart_from(&mut self, node: NodeRef<'_>) {
        let state = &mut self.state;
        state.root.hold_only(node);
        state.to_go = state.task.len() - node.key().gone();
        state.standing = Standing::over(state.to_go, &state.task.context);
        state.frontier.nodes.clear();
        state.pass = Pass::default();
        self.method.restart(&self.fresh_blocks);
        self.blocks = self.fresh_blocks.for_task(&state.task);
        (self.work, self.is_exhausted) = (0, false);
    }

    /// Keeps only the frontier if the buffers are large, since hundreds of stretches may be waiting for their turn.
    fn pause(&mut self) {
        const SMALL: usize = 1 << 19;
        let SearchState { task, frontier, batches, .. } = &mut self.state;
        let held: usize = batches.iter().chain(&frontier.batches).map(|batch| batch.store.bytes()).sum();
        const LARGE: usize = 1 << 24;
        let is_narrow = frontier.nodes.len() <= 4 * PARENTS_PER_BATCH;
        if held > SMALL && is_narrow {
            frontier.compact(&task.context);
        }
        if held > if is_narrow { SMALL } else { LARGE } {
            (*batches, self.scratch.workspaces, self.scratch.dominance, self.scratch.laggards) = Default::default();
        }
    }

    /// Frees the buffers of a search that is over; a decomposition may keep it for long.
    fn release(&mut self) {
        (self.state.frontier, self.state.batches) = Default::default();
        self.scratch = Scratch::new(&self.run);
        self.blocks.global.clear();
        self.state.pass.level = 0;
    }
}

impl Restarts for Engine {
    fn seek_from(&mut self, node: NodeRef<'_>, to_beat: &[i64], work: u64) -> (&Standing, u64) {
        self.restart_from(node);
        self.state.standing.only_below(to_beat);
        self.run_until(work, |standing| standing.to_beat() != to_beat);
        (&self.state.standing, self.work)
    }
}

impl Search for Engine {
    fn advance(&mut self, work: u64) -> u64 {
        let before = self.state.standing.improvements();
        let done = self.run_until(work, |standing| standing.improvements() != before);
        self.run.threads.dismiss();
        if !self.is_unfinished() {
            if self.state.pass.level > 0 {
                self.report_pass();
            }
            self.audit();
            self.release();
        } else if let Some(stop) = self.run.stopped() {
            self.audit();
            // A work limit repeats, so there the last completion must do.
            if stop != Stop::Work && self.state.pass.number == 0 && !self.state.frontier.nodes.is_empty() {
                self.state.standing.offer(self.method.completion(&self.state, &self.state.task.context.in_overtime()));
                self.state.frontier.nodes.clear();
            }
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
        let is_steady = self.mode == Mode::Growing && !self.state.task.has_large_layout();
        is_steady && !cut.is_below(to_beat) && !lost.is_below(to_beat)
    }
}

impl Scratch {
    fn new(run: &Arc<Run>) -> Self {
        Self {
            workspaces: Vec::new(),
            dominance: Dominance::default(),
            laggards: Laggards::default(),
            held_by_blocks: 0,
            memory: Reservation::new(run),
        }
    }
}
