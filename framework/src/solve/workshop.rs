//! The tables of a case, which outlive each run on them.

use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::Duration;

use web_time::Instant;

use crate::area::Automaton;
use crate::limits::Run;
use crate::problem::{Case, Departure};
use crate::settings::Result;
use crate::task::{Context, Tables, Task};
use crate::tuning::Tuning;

pub(crate) struct Workshop {
    pub case: Arc<Case>,
    tables: Tables,
    /// With that of the case.
    pub time_to_build: Duration,
    /// The links that earlier runs have built. A run takes it, and hands it back if it ends by itself.
    automaton: Mutex<Option<Arc<Automaton>>>,
    pub(super) reference: OnceLock<Result<Vec<Departure>>>,
}

impl Workshop {
    pub fn new(case: Arc<Case>) -> Result<Self> {
        let started = Instant::now();
        let (tables, (automaton, reference)) = (Tables::of_whole(&case, &|_, _| true)?, Default::default());
        Ok(Self { time_to_build: case.time_to_build + started.elapsed(), case, tables, automaton, reference })
    }

    /// For a case on the same layout as that of `earlier`, whose links it takes over if they fit.
    pub fn after(earlier: Option<&Self>, case: Arc<Case>) -> Result<Self> {
        Ok(Self { automaton: earlier.and_then(|earlier| earlier.spare().take()).into(), ..Self::new(case)? })
    }

    /// Lets `work` have the whole task under a run.
    pub fn with_task<T>(&self, run: Arc<Run>, tuning: Tuning, work: impl FnOnce(&Task) -> T) -> T {
        let task = Task::new(Context::new(self.tables.clone(), self.spare().take(), run, tuning));
        let outcome = work(&task);
        *self.spare() = (!task.context.run.is_stopped()).then(|| task.context.automaton.clone());
        outcome
    }

    fn spare(&self) -> MutexGuard<'_, Option<Arc<Automaton>>> {
        self.automaton.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
