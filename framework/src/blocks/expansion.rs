//! A batch of parents, as a neighbourhood sees it.

use super::mode::Mode;
use crate::ground::FlightIndex;
use crate::growing::{Brief, Candidate, Chooser, Grower, PassageFinder, Scout, TakeOffs};
use crate::limits::{Random, Reservation};
use crate::nodes::{Batch, Frontier, Node, NodeRef, Schedule};
use crate::reordering::{EditBrief, Editor, Order};
use crate::settings::Error;
use crate::task::{Context, Task};

/// The scratch space for making one batch, which is kept from round to round.
pub(crate) struct Workspace {
    finder: PassageFinder,
    candidates: Vec<Candidate>,
    editor: Option<Editor>,
    pub scout: Option<Box<dyn Scout>>,
    memory: Reservation,
}

impl Workspace {
    pub fn new(task: &Context) -> Self {
        Self {
            finder: PassageFinder::default(),
            candidates: Vec::new(),
            editor: None,
            scout: None,
            memory: Reservation::new(&task.run),
        }
    }

    /// Books the work and the memory that making `batch` has taken.
    pub fn account_for(&mut self, batch: &mut Batch) {
        batch.work += std::mem::take(&mut self.finder.work);
        batch.report();
        // The scout's own search has charged the run.
        batch.work += self.scout.as_mut().map_or(0, |scout| scout.take_work());
        self.memory.set(self.finder.covers.bytes());
    }
}

/// A batch of parents, and the means to make their children.
pub struct Expansion<'a> {
    pub(crate) task: &'a Task,
    pub(crate) frontier: &'a Frontier,
    /// The node that every order starts from.
    pub(crate) root: NodeRef<'a>,
    pub(crate) brief: Brief<'a>,
    /// Children that do not beat their parent will be dropped.
    pub(crate) is_descent: bool,
    /// How many rounds this pass has had.
    pub(crate) round: usize,
    pub(crate) incumbent: Option<&'a Schedule>,
    pub(crate) batch: &'a mut Batch,
    pub(crate) workspace: &'a mut Workspace,
    /// The neighbourhood's name and mode.
    pub(crate) block: &'static str,
    pub(crate) mode: Mode,
    /// Until then, the parents count as cut.
    pub(crate) is_expanded: bool,
}

impl Expansion<'_> {
    /// The flights being sequenced.
    pub fn task(&self) -> &Task {
        self.task
    }

    /// Random numbers that depend on the seed, the round and these parents' place in it alone.
    pub fn random(&self) -> Random {
        self.task.context.run.random(&[self.task.context.first_number(), self.round, self.batch.number, usize::MAX])
    }

    /// Gives each parent a child for each flight that can take off next, by each entrance with its own separations.
    pub fn add_take_offs(&mut self, options: TakeOffs) {
        self.grow(options, None);
    }

    /// The same for the waiting flights that `choose` names for each parent, in place of a `reach`.
    ///
    /// A parent counts as cut unless those are all that may go, so no choice can cause a false proof.
    pub fn choose_take_offs<Chosen: IntoIterator<Item = FlightIndex>>(
        &mut self,
        options: TakeOffs,
        mut choose: impl FnMut(Node<'_>) -> Chosen,
    ) {
        let (task, block) = (&*self.task.context, self.block);
        let mut chooser = |parent: NodeRef<'_>, chosen: &mut Vec<FlightIndex>| {
            chosen.extend(choose(Node::new(task, parent)));
            chosen.sort_unstable();
            chosen.dedup();
            if chosen.iter().any(|&flight| flight.get() >= task.len() || parent.key().is_gone(task, flight)) {
                task.run.fail(Error::of_block(block, "chose a flight that is not waiting", "choose among `waiting()`"));
                chosen.clear();
            }
        };
        self.grow(TakeOffs { reach: None, ..options }, Some(&mut chooser));
    }

    fn grow(&mut self, options: TakeOffs, chooser: Option<Chooser<'_>>) {
        if self.is_in(Mode::Growing, "adds take-offs") {
            let Workspace { finder, candidates, scout, .. } = self.workspace;
            let scout = scout.as_deref_mut().filter(|_| options.shortcuts && !options.late);
            Grower { task: &self.task.context, options, brief: self.brief, scout, finder, candidates }.grow(
                self.frontier,
                self.batch,
                chooser,
            );
            self.is_expanded = true;
        }
    }

    /// Ends the run with an error if it is not.
    fn is_in(&self, mode: Mode, deed: &str) -> bool {
        if self.mode != mode {
            let deed = format!("{deed}, but its `mode` is `{:?}`", self.mode);
            self.task.context.run.fail(Error::of_block(
                self.block,
                deed,
                &format!("let `mode` return `Mode::{mode:?}`"),
            ));
        }
        self.mode == mode
    }

    /// Calls `edit` with each parent's order.
    pub fn edit_orders(&mut self, edit: impl FnMut(&mut Order<'_>)) {
        if !self.is_in(Mode::Reordering, "edits orders") {
            return;
        }
        let (task, Workspace { finder, editor, .. }) = (&*self.task.context, &mut *self.workspace);
        let Self { frontier, root, is_descent, round, incumbent, block, .. } = *self;
        let brief = EditBrief { task, frontier, root, is_descent, round, incumbent, block };
        editor.get_or_insert_with(|| Editor::new(task)).edit(&brief, finder, self.batch, edit);
    }
}
