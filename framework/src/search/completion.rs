//! Scores nodes by letting another solver finish them.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::costs::Value;
use super::engine::Engine;
use super::store::Store;
use super::{Mode, Nodes, Schedule, Search, Task};
use crate::{Combine, Solver};

/// Nodes per thread's share of the work.
const SHARE: usize = 32;

/// A solver's engine, after the engines of the solvers that it starts from.
pub(crate) struct Relay(Vec<Engine>);

impl Relay {
    pub fn new(task: &Task, solver: &Solver) -> Self {
        let chain = std::iter::successors(Some(solver), |solver| solver.start.as_deref());
        let mut engines: Vec<Engine> =
            chain.map(|solver| Engine::new(task.clone(), solver.searcher.blocks.clone())).collect();
        engines.reverse();
        Self(engines)
    }

    /// The best way to finish a node that they find, and the work that took.
    pub fn finish(&mut self, store: &Store, node: usize) -> (Option<Schedule>, u64) {
        let (mut best, mut work) = (None, 0);
        for engine in &mut self.0 {
            engine.restart_from(store, node);
            engine.standing_mut().offer(best);
            work += engine.run(u64::MAX);
            best = engine.standing().best().cloned();
        }
        (best, work)
    }
}

/// Nodes that differ only in their summed costs, and so are finished alike.
struct Alike {
    members: Vec<(usize, usize)>,
    rest: Option<Schedule>,
    work: u64,
}

impl Nodes<'_> {
    /// Scores each node by the schedule that `solver`, without its decompositions, finishes it to.
    ///
    /// The best of those is the answer if the search is stopped, or ends without a schedule of its own.
    pub fn score_by_completion(&mut self, solver: &Solver) {
        if self.mode != Mode::Growing {
            return;
        }
        let (task, mut groups) = (self.task, self.group_alike());
        let parts = &*self.parts;
        task.for_each(&mut groups.chunks_mut(SHARE).collect::<Vec<_>>(), |share| {
            let mut relay = Relay::new(task, solver);
            for group in share.iter_mut().take_while(|_| !task.must_stop()) {
                let (part, node) = group.members[0];
                (group.rest, group.work) = relay.finish(&parts[part].store, node);
            }
        });
        for Alike { members, rest, work } in groups {
            *self.work += work;
            let sample = Value::from_slice(self.parts[members[0].0].store.cost(members[0].1));
            for (part, node) in members {
                let store = &mut self.parts[part].store;
                let mut score = Value::from_elem(i64::MAX, store.width);
                if let Some(rest) = &rest {
                    let ends = rest.value.iter().zip(&sample).zip(store.cost(node));
                    score = ends.map(|((end, sample), own)| end - sample + own).collect();
                    if self.spare.as_ref().is_none_or(|spare| score < spare.value) {
                        let head = &store.heads[node];
                        let path = self.trail.path(self.frontier.ends[head.parent as usize], head.step);
                        self.spare.insert(Schedule::new(task, path, &score)).steps.extend(&rest.steps);
                    }
                }
                let slots = store.slots(node, 2);
                store.values[slots].copy_from_slice(&score);
            }
        }
    }

    fn group_alike(&self) -> Vec<Alike> {
        let mut groups = IndexMap::<_, Vec<_>, FxBuildHasher>::default();
        for (part, store) in self.parts.iter().map(|part| &part.store).enumerate() {
            for node in store.alive.iter().map(|&node| node as usize) {
                let costs = store.cost(node).iter().zip(&self.task.0.combines);
                let greatest: Value =
                    costs.filter(|(_, combine)| **combine != Combine::Sum).map(|(cost, _)| *cost).collect();
                let state = (store.key(node), store.heads[node].area, store.label(node), store.cost(node)[0], greatest);
                groups.entry(state).or_default().push((part, node));
            }
        }
        groups.into_values().map(|members| Alike { members, rest: None, work: 0 }).collect()
    }
}
