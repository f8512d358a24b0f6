//! A task's tables together with the run that reads them.

use std::ops::Deref;
use std::sync::Arc;

use super::roster::Roster;
use super::tables::Tables;
use crate::area::{AreaState, Automaton, Detail, Link, Symbol};
use crate::limits::{Run, Threads};
use crate::problem::Stop;
use crate::tuning::Tuning;

/// The tables and the automaton know no limits, and outlive the run.
#[derive(Clone)]
pub(crate) struct Context {
    pub(super) tables: Tables,
    pub automaton: Arc<Automaton>,
    pub run: Arc<Run>,
    pub tuning: Tuning,
}

impl Deref for Context {
    type Target = Tables;

    #[inline(always)]
    fn deref(&self) -> &Tables {
        &self.tables
    }
}

impl Context {
    /// `spare` is an automaton of the same layout, whose links need not be built again.
    pub fn new(tables: Tables, spare: Option<Arc<Automaton>>, run: Arc<Run>, tuning: Tuning) -> Self {
        let (blueprint, caps) = (&tables.ground.area, tuning.caps());
        let fitting = spare.filter(|spare| spare.fits(blueprint, caps) && spare.bytes() < run.limits.memory() / 4);
        let automaton = fitting.unwrap_or_else(|| Arc::new(Automaton::new(blueprint.clone(), caps)));
        run.hold(tables.kinds().bytes() + automaton.bytes());
        Self { tables, automaton, run, tuning }
    }

    pub fn with_roster(&self, roster: Roster) -> Self {
        self.with_same_automaton(Tables::new(self.ground.clone(), roster))
    }

    fn with_same_automaton(&self, tables: Tables) -> Self {
        Self { tables, automaton: self.automaton.clone(), run: self.run.clone(), tuning: self.tuning }
    }

    /// With tables on another ground. Entrances that its rules do not tell apart may need another automaton.
    pub fn with_tables(&self, tables: Tables) -> Self {
        if self.automaton.fits(&tables.ground.area, self.tuning.caps()) {
            self.with_same_automaton(tables)
        } else {
            Self::new(tables, None, self.run.clone(), self.tuning)
        }
    }

    /// The same under [`Run::overtime`]. Which links a work limit has cut off is chance, and must not show.
    pub fn in_overtime(&self) -> Self {
        let run = self.run.overtime();
        match self.run.stopped() {
            Some(Stop::Work) => Self::new(self.tables.clone(), None, run, self.tuning),
            _ => Self { run, ..self.clone() },
        }
    }

    /// The checkpoint.
    #[inline]
    pub fn must_stop(&self) -> bool {
        self.run.must_stop()
    }

    pub fn threads(&self) -> &Threads {
        &self.run.threads
    }

    pub fn has_large_layout(&self) -> bool {
        !self.has_no_layout() && self.outline().is_large(&self.tuning)
    }

    /// The state of the area before anybody moves.
    pub fn first_area(&self, detail: Detail) -> AreaState {
        self.automaton.outset(&self.occupants(), detail)
    }

    #[inline(always)]
    pub fn link(&self, from: AreaState, symbol: Symbol) -> Link {
        self.automaton.link(from, symbol, &self.run)
    }
}
