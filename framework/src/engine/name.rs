//! What a search is called in statistics, logs and errors.

use std::sync::Arc;

use web_time::Instant;

use crate::limits::{Run, Tally};
use crate::nodes::Standing;

pub(super) const SEARCH: &str = "search";

/// A named search, with those that it runs inside.
#[derive(Clone)]
pub(crate) struct Name {
    /// That of the search that gets the credit for what the loop finds.
    pub own: Arc<str>,
    /// That is a side search.
    pub is_beside: bool,
    /// All that the loop's nodes count for. Empty unless the run is watched.
    within: Vec<Arc<str>>,
}

impl Name {
    pub fn new(own: Arc<str>, run: &Run) -> Self {
        Self { own: own.clone(), is_beside: false, within: Vec::new() }.inside(&own, run)
    }

    #[must_use]
    pub fn inside(mut self, outer: &Arc<str>, run: &Run) -> Self {
        self.within.extend((run.watch.is_some() && !self.within.contains(outer)).then(|| outer.clone()));
        self
    }

    /// The same for a search with credit of its own, whose nodes are no longer those of this one.
    #[must_use]
    pub fn beside(mut self, own: Arc<str>, run: &Run) -> Self {
        self.within.retain(|outer| self.is_beside || *outer != self.own);
        Self { own: own.clone(), is_beside: true, ..self }.inside(&own, run)
    }

    pub fn add_nodes(&self, run: &Run, made: usize, dropped: usize) {
        for (watch, name) in run.watch.iter().flat_map(|watch| self.within.iter().map(move |name| (watch, name))) {
            watch.add(SEARCH, name, Tally { since: None, made, dropped });
        }
    }
}

/// The solver's own loop.
pub(super) const MAIN: &str = "main";

/// Times one turn of a search, and credits it with what is new in the `standing` of its `state` afterwards.
pub(super) fn account<State: ?Sized>(
    name: &Arc<str>,
    run: &Run,
    state: &mut State,
    turn: impl FnOnce(&mut State) -> u64,
    standing: fn(&mut State) -> &mut Standing,
) -> u64 {
    let since = run.watch.as_ref().map(|_| Instant::now());
    let work = turn(state);
    standing(state).credit(name);
    run.watch.iter().for_each(|watch| watch.add(SEARCH, name, Tally { since, made: 0, dropped: 0 }));
    work
}
