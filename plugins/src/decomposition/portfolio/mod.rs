//! The decomposition `portfolio`.

mod entry;
mod rota;

use std::sync::Arc;

use holdshort_framework::search::{Decomposition, Property, Search, Searcher, Task};
use holdshort_framework::{Error, Result, Setting, register};
use schemars::JsonSchema;
use serde::Deserialize;

use entry::Entry;
pub use entry::terms_schema;
use rota::Rota;

/// Runs side searches beside the rest of the solver, over one best schedule and one bound. Exact.
///
/// For each node of the main search's work, each side search earns its `share`, and takes a turn when it has some in
/// hand. The subproblems of a side search get the help of those that are listed after it.
#[derive(Deserialize, JsonSchema)]
pub(crate) struct Portfolio {
    /// The side searches, each with its own settings and its terms.
    #[schemars(extend("$ref" = "#/$defs/side-search-list"))]
    searches: Setting,
    /// The main search works only while no side search has anything to do.
    #[serde(default)]
    main_waits: bool,
    #[serde(skip)]
    team: Team,
}

/// The entries from one on.
#[derive(Clone, Default)]
pub(crate) struct Team {
    entries: Arc<[Entry]>,
    first: usize,
    main_waits: bool,
}

impl Team {
    pub fn of(searches: &Setting, main_waits: bool) -> Result<Self> {
        let mut entries = Vec::<Entry>::new();
        for setting in searches.items() {
            let entry = Entry::load(setting)?;
            if entry.name == "main" || entries.iter().any(|earlier| earlier.name == entry.name) {
                let error = Error::new(format!("two searches of this portfolio are named `{}`", entry.name));
                return Err(error.with_remedy("give this one a `name` of its own").at(setting.location()));
            }
            entries.push(entry);
        }
        Ok(Self { entries: entries.into(), first: 0, main_waits })
    }

    fn after(&self, entry: usize) -> Self {
        Self { entries: self.entries.clone(), first: entry + 1, main_waits: false }
    }
}

impl Decomposition for Team {
    fn start(&self, task: Task, inner: Searcher) -> Box<dyn Search> {
        let fitting: Vec<usize> = (self.first..self.entries.len()).filter(|&it| self.entries[it].fits(&task)).collect();
        if fitting.is_empty() {
            inner.start(task, None)
        } else {
            Box::new(Rota::new(self.clone(), &fitting, task, inner))
        }
    }

    /// Each entry has its own.
    fn needs(&self) -> &[Property] {
        &[]
    }
}

impl Decomposition for Portfolio {
    fn start(&self, task: Task, inner: Searcher) -> Box<dyn Search> {
        self.team.start(task, inner)
    }

    fn needs(&self) -> &[Property] {
        self.team.needs()
    }

    fn is_random(&self) -> bool {
        self.team.entries.iter().any(Entry::is_random)
    }

    fn prepare(&mut self) -> Result<()> {
        self.team = Team::of(&self.searches, self.main_waits)?;
        Ok(())
    }
}

register!(Decomposition, "portfolio", Portfolio);
