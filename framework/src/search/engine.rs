//! The one loop that every solver runs.

use std::sync::Arc;

use super::blocks::Blocks;
use super::costs::Value;
use super::dominance::Shard;
use super::expansion::{Frontier, Part};
use super::limits::Charge;
use super::store::Store;
use super::trail::Trail;
use super::{Expansion, Mode, Node, Nodes, Schedule, Search, Standing, Task, walk};
use crate::area::Detail;

/// Fixed, so that the order of nodes does not depend on the number of threads.
pub(crate) const PARENTS_PER_PART: usize = 48;

/// On a large layout, so many passes of a widening search run on narrow states. They mostly meet the bound without
/// the layout, and full states take ten times the memory.
const NARROW_PASSES: u32 = 4;

pub(crate) struct Engine {
    task: Task,
    fresh_blocks: Arc<Blocks>,
    blocks: Blocks,
    mode: Mode,
    root: Store,
    to_go: usize,
    standing: Standing,
    spare: Option<Schedule>,
    frontier: Frontier,
    children: Vec<Part>,
    trail: Trail,
    shards: Vec<Shard>,
    pass: Pass,
    /// The detail of the passes that are not narrow.
    detail: Detail,
    /// How often a block has asked for a wider pass.
    widenings: u32,
    work: u64,
    exhausted: bool,
    held_by_blocks: usize,
    charge: Charge,
}

/// One sweep from the root.
#[derive(Default)]
struct Pass {
    number: u32,
    level: usize,
    /// The least bound among all that this pass has left out on no sure ground.
    cut: Option<Value>,
    /// Likewise among what the area's detail has lost.
    lost: Option<Value>,
    is_narrow: bool,
    /// The neighbourhood left out children that a later pass would make.
    held_back: bool,
}

impl Engine {
    pub fn new(task: Task, blocks: Arc<Blocks>) -> Self {
        Self {
            blocks: Blocks::clone(&blocks),
            mode: blocks.neighbourhood.mode(),
            fresh_blocks: blocks,
            root: Store::root(&task.0),
            to_go: task.len(),
            standing: Standing::new(&task),
            spare: None,
            frontier: Frontier::default(),
            children: Vec::new(),
            trail: Trail::default(),
            shards: Vec::new(),
            pass: Pass::default(),
            detail: Detail::FULL,
            widenings: 0,
            work: 0,
            exhausted: false,
            held_by_blocks: 0,
            charge: Charge::new(&task.0.shared.meter),
            task,
        }
    }

    /// Forgets all but its buffers, to search the ways of finishing a node.
    pub fn restart_from(&mut self, store: &Store, node: usize) {
        self.root.hold_only(store, node);
        self.to_go = self.task.len() - Node::new(&self.task.0, store, node).gone();
        self.blocks.clone_from(&self.fresh_blocks);
        self.standing = Standing::over(self.to_go, self.task.objectives());
        self.frontier.nodes.clear();
        (self.detail, self.widenings) = (Detail::FULL, 0);
        (self.spare, self.pass, self.work, self.exhausted) = (None, Pass::default(), 0, false);
    }

    fn begin_pass(&mut self) {
        self.trail.clear();
        let frontier = &mut self.frontier;
        frontier.stores.resize_with(frontier.stores.len().max(1), || Part::new(&self.task));
        let first = &mut frontier.stores[0].store;
        first.hold_only(&self.root, 0);
        let is_early = self.pass.number < NARROW_PASSES && self.blocks.pruning.iter().any(|block| block.widens());
        let stays_narrow = is_early && first.heads[0].step.detail == Detail::NARROW;
        if self.mode == Mode::Growing && !stays_narrow && self.to_go == self.task.len() {
            first.start_in(self.detail);
        }
        self.pass.is_narrow = stays_narrow;
        frontier.nodes.push((0, 0));
        frontier.ends.clear();
        frontier.ends.push(Trail::START);
        if self.to_go == 0 {
            self.standing.offer(Schedule::new(&self.task, Vec::new(), self.root.cost(0)));
            self.standing.raise(self.root.cost(0));
        } else if self.mode == Mode::Reordering {
            frontier.orders.clear();
            if let Some(start) = self.standing.best() {
                frontier.orders.push(start.steps_in(&self.task).map(|step| step.flight).collect());
                first.values[..first.width].copy_from_slice(&start.value);
            }
        }
    }

    fn round(&mut self) {
        let used = self.expand();
        if self.task.0.shared.meter.stopped().is_some() {
            return;
        }
        self.pass.level += 1;
        let complete = self.mode == Mode::Growing && self.pass.level == self.to_go;
        if complete {
            self.offer_complete(used);
        } else {
            self.evaluate_and_prune(used);
        }
        // A round that a limit broke off is incomplete, and proves nothing.
        if self.task.0.shared.meter.stopped().is_some() {
            return;
        }
        for part in &mut self.children[..used] {
            part.store.cut.iter().for_each(|cut| Store::note_cut(&mut self.pass.cut, cut));
            part.lost.iter().for_each(|lost| Store::note_cut(&mut self.pass.lost, lost));
            self.pass.held_back |= part.held_back;
        }
        self.adopt(if complete { 0 } else { used });
        if self.frontier.nodes.is_empty() {
            self.end_pass();
        }
    }

    /// Returns how many parts hold the children.
    fn expand(&mut self) -> usize {
        let (task, frontier, root, blocks) = (&self.task, &self.frontier, &self.root, &self.blocks);
        let used = frontier.nodes.len().div_ceil(PARENTS_PER_PART);
        self.children.resize_with(self.children.len().max(used), || Part::new(task));
        for (index, part) in self.children[..used].iter_mut().enumerate() {
            part.parents = index * PARENTS_PER_PART..frontier.nodes.len().min((index + 1) * PARENTS_PER_PART);
        }
        let pass = blocks.pruning.iter().any(|block| block.widens()).then_some(self.pass.number);
        let (to_beat, to_go) = (&self.standing.to_beat[..], self.to_go.saturating_sub(self.pass.level));
        let descending = blocks.pruning.iter().any(|block| block.descends());
        task.for_parts(&mut self.children[..used], |part| {
            part.store.clear();
            (part.held_back, part.lost, part.work) = (false, None, 0);
            if used == 1 || !part.must_stop(task) {
                blocks.neighbourhood.expand(&mut Expansion {
                    task,
                    frontier,
                    root,
                    part,
                    pass,
                    descending,
                    to_beat,
                    to_go,
                });
            }
            part.work += std::mem::take(&mut part.ways.work);
            part.report_memory();
        });
        for part in &mut self.children[..used] {
            self.work += 1 + part.work + part.store.heads.len() as u64;
            self.standing.offer(part.found.take());
        }
        used
    }

    fn evaluate_and_prune(&mut self, used: usize) {
        let nodes = &mut Nodes {
            task: &self.task,
            parts: &mut self.children[..used],
            frontier: &self.frontier,
            trail: &self.trail,
            standing: &self.standing,
            spare: &mut self.spare,
            shards: &mut self.shards,
            mode: self.mode,
            level: self.pass.level,
            work: &mut self.work,
            memory: 0,
        };
        let Blocks { local, global, pruning, .. } = &mut self.blocks;
        local.iter_mut().for_each(|block| block.rank(nodes));
        pruning.iter_mut().filter(|block| block.runs_before_scoring()).for_each(|block| block.prune(nodes));
        global.iter_mut().for_each(|block| block.score(nodes));
        pruning.iter_mut().filter(|block| !block.runs_before_scoring()).for_each(|block| block.prune(nodes));
        self.held_by_blocks = nodes.memory;
    }

    fn offer_complete(&mut self, used: usize) {
        for Part { store, .. } in &self.children[..used] {
            for (node, head) in store.heads.iter().enumerate() {
                if self.standing.would_keep(store.cost(node)) {
                    let steps = self.trail.path(self.frontier.ends[head.parent as usize], head.step);
                    self.standing.offer(Schedule::new(&self.task, steps, store.cost(node)));
                }
            }
        }
    }

    /// Makes the children that are left the frontier, and derives the bound.
    fn adopt(&mut self, used: usize) {
        let frontier = &mut self.frontier;
        let (parents, parent_orders) = (frontier.nodes.len(), std::mem::take(&mut frontier.orders));
        let left_out = [self.pass.cut.as_deref(), self.pass.lost.as_deref()];
        let mut least = left_out.into_iter().flatten().fold(&self.standing.to_beat[..], Ord::min);
        frontier.nodes.clear();
        for (part, Part { store, .. }) in self.children[..used].iter().enumerate() {
            for &node in &store.alive {
                frontier.nodes.push((part as u32, node));
                let head = &store.heads[node as usize];
                if self.mode == Mode::Growing {
                    frontier.ends.push(self.trail.push(frontier.ends[head.parent as usize], head.step));
                    least = least.min(store.bound(node as usize));
                } else if let [start, edit @ ..] = store.key(node as usize) {
                    let mut order = parent_orders[head.parent as usize].clone();
                    order[*start as usize..][..edit.len()].copy_from_slice(edit);
                    frontier.orders.push(order);
                }
            }
        }
        if self.mode == Mode::Growing {
            // Every valid schedule that beats the best starts with a node that is left, or with one that was cut.
            let least = Value::from_slice(least);
            self.standing.raise(&least);
            frontier.ends.drain(..parents);
            self.trail.tidy(&mut frontier.ends);
        }
        let orders = frontier.orders.len() * self.to_go * size_of::<u32>();
        self.charge.set(self.trail.bytes() + frontier.nodes.capacity() * 32 + orders + self.held_by_blocks);
        std::mem::swap(&mut frontier.stores, &mut self.children);
    }

    fn end_pass(&mut self) {
        // A width that has doubled so often is beyond any memory, so only a faulty block could ask for more.
        const MOST_WIDENINGS: u32 = 64;
        let (mut widens, mut wider) = (false, false);
        for block in &mut self.blocks.pruning {
            widens |= block.widens();
            wider |= block.widen();
        }
        self.widenings += u32::from(wider);
        let matters = |left_out: &Option<Value>| left_out.as_ref().is_some_and(|it| *it < self.standing.to_beat);
        let mut again = (wider && self.widenings < MOST_WIDENINGS) || (widens && self.pass.held_back);
        if matters(&self.pass.lost) && self.pass.is_narrow {
            again = true;
        } else if matters(&self.pass.lost)
            && !matters(&self.pass.cut)
            && self.to_go == self.task.len()
            && let Some(finer) = self.detail.finer()
        {
            (self.detail, again) = (finer, true);
        }
        self.exhausted = !again || self.mode != Mode::Growing;
        self.pass = Pass { number: self.pass.number + 1, ..Pass::default() };
    }

    /// Keeps only the frontier if the buffers are large, since hundreds of stretches may be waiting for their turn.
    fn pause(&mut self) {
        const SMALL: usize = 1 << 19;
        let held: usize = self.children.iter().chain(&self.frontier.stores).map(|part| part.store.bytes()).sum();
        if held > SMALL && self.frontier.nodes.len() <= 4 * PARENTS_PER_PART {
            let mut kept = Part::new(&self.task);
            for index in 0..self.frontier.nodes.len() {
                let (store, node) = self.frontier.node(index);
                kept.store.push_copy(store, node);
                self.frontier.nodes[index] = (0, index as u32);
            }
            kept.report_memory();
            (self.frontier.stores, self.children) = (vec![kept], Vec::new());
        }
    }

    /// A limit has broken off the first pass: what it has gained so far is kept, and the rest leave in turn.
    fn finish_first_pass(&mut self) {
        let nodes = (0..self.frontier.nodes.len()).map(|index| (index, self.frontier.node(index)));
        let best = nodes.min_by_key(|(_, (store, node))| store.score(*node));
        if let (Some((index, (store, node))), Mode::Growing, 0) = (best, self.mode, self.pass.number) {
            let gone = self.trail.steps_to(self.frontier.ends[index]).into_iter().map(|step| step.flight);
            let rest = Node::new(&self.task.0, store, node).remaining().map(|flight| flight as u32);
            self.standing
                .offer((self.pass.level > 0).then(|| walk::follow(&self.task, gone.chain(rest).collect())).flatten());
            self.frontier.nodes.clear();
        }
    }

    /// Frees the buffers of a search that is over; a decomposition may keep it for long.
    fn release(&mut self) {
        (self.frontier, self.children, self.trail, self.shards) = Default::default();
        self.blocks.global.clear();
        self.charge.set(0);
    }

    /// Advances without freeing anything at the end, for an engine that will be restarted.
    pub fn run(&mut self, work: u64) -> u64 {
        const WORK_BETWEEN_CHECKS: u64 = 64;
        let (before, mut checked_at) = (self.work, self.work);
        let stopped = |engine: &Self| engine.task.0.shared.meter.stopped().is_some();
        while self.is_open() && self.work - before < work && !stopped(self) {
            if self.frontier.nodes.is_empty() {
                self.begin_pass();
            } else {
                self.round();
            }
            if self.work - checked_at > WORK_BETWEEN_CHECKS {
                checked_at = self.work;
                self.task.must_stop();
            }
        }
        if stopped(self) || (self.exhausted && self.standing.valid().is_none()) {
            self.standing.offer(self.spare.take());
        }
        self.work - before
    }
}

impl Search for Engine {
    fn advance(&mut self, work: u64) -> u64 {
        let done = self.run(work);
        self.task.0.shared.meter.crew.dismiss();
        if !self.is_open() {
            self.release();
        } else if self.task.0.shared.meter.stopped().is_some() {
            self.finish_first_pass();
        } else {
            self.pause();
        }
        done
    }

    fn standing(&self) -> &Standing {
        &self.standing
    }

    fn standing_mut(&mut self) -> &mut Standing {
        &mut self.standing
    }

    fn is_exhausted(&self) -> bool {
        self.exhausted
    }
}
