//! The side search `solver`.

use holdshort_framework::search::advanced::{fits, searcher_of};
use holdshort_framework::search::{Property, Search, Searcher, SideSearch, Standing, Task, Turns};
use holdshort_framework::{Error, Result, Setting, Solver, register};
use schemars::JsonSchema;
use serde::Deserialize;

/// Runs another solver on the same case. The two share their best schedule and their bound.
///
/// It is left out where one of that solver's global evaluators would be. A turn lasts at least one round, so a solver
/// with long rounds, such as `beam` on a long list, holds the others up.
#[derive(Deserialize, JsonSchema)]
struct OtherSolver {
    /// A preset, a file or a table. Its `start` and its `tuning` are not used.
    #[schemars(extend("$ref" = "#/$defs/solver"))]
    solver: Setting,
    /// After so many nodes for each flight without a better schedule of its own, it gets a quarter of its share; after
    /// twice as many a ninth, and so on.
    #[serde(default = "usual_patience")]
    patience: u64,
    /// Once the bound is nearer to the best schedule than this part of its value, the share falls with the gap.
    #[serde(default = "usual_gap")]
    wide_gap: f64,
    #[serde(skip)]
    loaded: Option<Solver>,
}

fn usual_patience() -> u64 {
    5000
}

fn usual_gap() -> f64 {
    0.25
}

impl SideSearch for OtherSolver {
    fn start(&self, task: &Task, inner: Searcher, _: &Standing) -> Option<Box<dyn Turns>> {
        let search = searcher_of(self.loaded.as_ref()?, inner).start(task.clone(), None);
        let patience = self.patience.saturating_mul(task.len() as u64);
        Some(Box::new(Beside { search, patience, wide_gap: self.wide_gap, in_vain: 0 }))
    }

    fn needs(&self) -> &[Property] {
        &[]
    }

    fn suits(&self, task: &Task) -> bool {
        self.loaded.as_ref().is_some_and(|solver| fits(solver, task))
    }

    fn prepare(&mut self) -> Result<()> {
        if !(0.0..=1.0).contains(&self.wide_gap) {
            return Err(Error::new("this `wide_gap` is out of range").with_remedy("use a share from 0 to 1"));
        }
        self.loaded = Some(Solver::from_setting(&self.solver)?);
        Ok(())
    }
}

struct Beside {
    search: Box<dyn Search>,
    patience: u64,
    wide_gap: f64,
    /// Its work since it last found a better schedule.
    in_vain: u64,
}

impl Turns for Beside {
    fn take_turn(&mut self, work: u64, standing: &mut Standing) -> u64 {
        self.search.standing_mut().learn_from(standing);
        let (before, done) = (standing.improvements(), self.search.advance(work));
        standing.learn_from(self.search.standing());
        self.in_vain = if standing.improvements() == before { self.in_vain + done } else { 0 };
        done
    }

    fn is_over(&self) -> bool {
        !self.search.is_unfinished()
    }

    fn promise(&self, standing: &Standing) -> f64 {
        let mut pairs = standing.best_value().unwrap_or_default().iter().zip(standing.bound());
        let gap =
            pairs.find(|(best, bound)| bound < best).map_or(1.0, |(&best, &bound)| 1.0 - bound as f64 / best as f64);
        (gap / self.wide_gap).min(1.0) / (1.0 + self.in_vain as f64 / self.patience.max(1) as f64).powi(2)
    }
}

register!(SideSearch, "solver", OtherSolver);
