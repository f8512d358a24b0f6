//! The blocks of one solver's loop, and the order in which they see a round.

use std::sync::Arc;

use web_time::Instant;

use super::acceptance::Acceptance;
use super::nodes::Nodes;
use super::traits::{Global, Local, Neighbourhood, Pruning};
use crate::limits::Tally;
use crate::settings::{Family, Named};
use crate::task::Task;
use crate::tuning::Passes;

pub(crate) struct Blocks {
    pub neighbourhood: Named<Arc<dyn Neighbourhood>>,
    pub local: Option<Named<Box<dyn Local>>>,
    pub global: Vec<Named<Box<dyn Global>>>,
    pub pruning: Vec<Named<Box<dyn Pruning>>>,
    pub acceptance: Option<Named<Box<dyn Acceptance>>>,
    /// If a pruning block widens.
    pub passes: Option<Arc<Passes>>,
    /// The global evaluators that have stated bounds, and want those audited.
    pub to_audit: Vec<usize>,
}

impl Blocks {
    pub fn new(neighbourhood: Named<Arc<dyn Neighbourhood>>) -> Self {
        let (local, global, pruning, acceptance, passes, to_audit) = Default::default();
        Self { neighbourhood, local, global, pruning, acceptance, passes, to_audit }
    }

    /// Fresh copies of those that are sound for a task.
    pub fn for_task(&self, task: &Task) -> Self {
        Self {
            local: self.local.clone(),
            global: self.global.iter().filter(|it| task.offers(it.block.needs())).cloned().collect(),
            pruning: self.pruning.clone(),
            acceptance: self.acceptance.clone(),
            passes: self.passes.clone(),
            ..Self::new(self.neighbourhood.clone())
        }
    }

    /// Ranks, scores and prunes the children of a round.
    pub fn judge(&mut self, nodes: &mut Nodes<'_>) {
        self.local.iter_mut().for_each(|local| call(local, nodes, Local::rank));
        self.prune(nodes, true);
        for (index, global) in self.global.iter_mut().enumerate() {
            nodes.has_claimed = false;
            call(global, nodes, Global::score);
            if nodes.has_claimed && global.block.is_audited() && !self.to_audit.contains(&index) {
                self.to_audit.push(index);
            }
        }
        self.prune(nodes, false);
    }

    fn prune(&mut self, nodes: &mut Nodes<'_>, is_before_scoring: bool) {
        let due = self.pruning.iter_mut().filter(|it| it.block.runs_before_scoring() == is_before_scoring);
        due.for_each(|pruning| call(pruning, nodes, Pruning::prune));
    }

    pub fn descends(&self) -> bool {
        self.pruning.iter().any(|it| it.block.descends())
    }

    pub fn is_random(&self) -> bool {
        self.acceptance.is_some()
            || self.local.iter().any(|it| it.block.is_random())
            || self.global.iter().any(|it| it.block.is_random())
            || self.pruning.iter().any(|it| it.block.is_random())
    }

    /// Tells every block that a pass has ended. Returns whether the next one would keep more.
    pub fn widen(&mut self) -> bool {
        self.pruning.iter_mut().fold(false, |is_wider, it| it.block.widen() | is_wider)
    }
}

#[inline]
fn call<B: Family + ?Sized>(
    named: &mut Named<Box<B>>,
    nodes: &mut Nodes<'_>,
    work: impl FnOnce(&mut B, &mut Nodes<'_>),
) {
    let Some(watch) = &nodes.task.context.run.watch else { return work(&mut named.block, nodes) };
    let (before, since) = (nodes.len(), Some(Instant::now()));
    work(&mut named.block, nodes);
    watch.add(B::NAME, named.name, Tally { since, made: 0, dropped: before - nodes.len() });
}
