//! A batch of parents, as a neighbourhood sees it.

use crate::growing::{Brief, Candidate, Grower, Scout, TakeOffs, WayFinder};
use crate::limits::Reservation;
use crate::nodes::{Batch, Frontier, NodeRef, Schedule};
use crate::reordering::{EditBrief, Editor, Order};
use crate::task::{Tables, Task};

/// The scratch space for making one batch, which is kept from round to round.
pub(crate) struct Workspace {
    finder: WayFinder,
    candidates: Vec<Candidate>,
    editor: Option<Editor>,
    pub scout: Option<Box<dyn Scout>>,
    memory: Reservation,
}

impl Workspace {
    pub fn new(task: &Tables) -> Self {
        Self {
            finder: WayFinder::default(),
            candidates: Vec::new(),
            editor: None,
            scout: None,
            memory: Reservation::new(task.budget()),
        }
    }

    /// Books the work and the memory that making `batch` has taken.
    pub fn account_for(&mut self, batch: &mut Batch) {
        batch.work += std::mem::take(&mut self.finder.work) + self.scout.as_mut().map_or(0, |scout| scout.take_work());
        batch.report_memory();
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
}

impl Expansion<'_> {
    /// The flights being sequenced.
    pub fn task(&self) -> &Task {
        self.task
    }

    /// Gives each parent a child for each flight that can take off next, by each entrance with its own separations.
    pub fn add_take_offs(&mut self, options: TakeOffs) {
        let Workspace { finder, candidates, scout, .. } = self.workspace;
        let scout = scout.as_deref_mut().filter(|_| options.shortcuts && !options.late);
        Grower { task: &self.task.tables, options, brief: self.brief, scout, finder, candidates }
            .grow(self.frontier, self.batch);
    }

    /// Calls `edit` with each parent's order.
    pub fn edit_orders(&mut self, edit: impl FnMut(&mut Order<'_>)) {
        let (task, Workspace { finder, editor, .. }) = (&*self.task.tables, &mut *self.workspace);
        let Self { frontier, root, is_descent, round, incumbent, .. } = *self;
        let brief = EditBrief { task, frontier, root, is_descent, round, incumbent };
        editor.get_or_insert_with(|| Editor::new(task)).edit(&brief, finder, self.batch, edit);
    }
}
