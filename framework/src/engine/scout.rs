//! Tries a take-off without the layout first. On a large layout, finding the ways for one take-off can cost as much as
//! solving the rest of a short case in any order, and mostly that shows the take-off to be hopeless.

use rustc_hash::FxHashMap;

use crate::ground::Lanes;
use crate::growing::Scout;
use crate::nodes::{NodeRef, OwnedKey, Standing, Step, Store};
use crate::task::{Context, Task, Value};

const MOST_REMEMBERED: usize = 1024;

/// A search that can start over from any node.
pub(super) trait Restarts: Send {
    /// Seeks a way to finish `node` that beats `to_beat`, until it has one or has done `work`. Returns the work done.
    fn seek_from(&mut self, node: NodeRef<'_>, to_beat: &[i64], work: u64) -> (&Standing, u64);
}

pub(super) struct OpenScout<S> {
    open: Task,
    search: S,
    parent: Store,
    child: Store,
    /// Nodes that differ only in the area ask the same.
    known: FxHashMap<(OwnedKey, Vec<Lanes>, Value), bool>,
    /// For one take-off, after which it counts as hopeful. It halves each time that it is not enough.
    allowance: u64,
    most_work: u64,
    work: u64,
}

impl<S> OpenScout<S> {
    /// `search` is one of `open`, the task without its layout.
    pub fn new(open: Task, search: S, most_work: u64) -> Self {
        let (parent, child) = (Store::new(&open.context), Store::new(&open.context));
        Self { open, search, parent, child, known: FxHashMap::default(), allowance: most_work, most_work, work: 0 }
    }
}

impl<S: Restarts> Scout for OpenScout<S> {
    fn is_hopeless(&mut self, task: &Context, parent: NodeRef<'_>, step: Step, to_beat: &[i64]) -> bool {
        self.parent.hold_without_layout(task, parent);
        self.child.clear();
        self.child.push_child(&self.open.context, self.parent.first(), 0, step, parent.head().area);
        let child = self.child.first();
        if self.known.len() > MOST_REMEMBERED {
            self.known.clear();
        }
        // What must be beaten only falls, so a hopeless node stays so.
        let question = (child.key().to_owned(), child.label(task).vectors().collect(), Value::from_slice(child.cost()));
        *self.known.entry(question).or_insert_with(|| {
            let (standing, work) = self.search.seek_from(child, to_beat, self.allowance);
            self.work += work;
            let is_hopeless = standing.rules_out_beating(to_beat);
            if is_hopeless {
                task.run.note("ruled out by the scout");
                self.allowance = (2 * work).clamp(self.allowance, self.most_work);
            } else if work >= self.allowance {
                self.allowance = (self.allowance / 2).max(self.most_work / 40);
            }
            is_hopeless
        })
    }

    fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work)
    }
}
