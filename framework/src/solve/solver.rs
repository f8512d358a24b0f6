//! A solver as callers load and run it.

use std::cell::Cell;
use std::sync::Arc;

use serde_json::Value as Json;

use super::run;
use super::solver_file::SolverFile;
use crate::check::Entry;
use crate::engine::Recipe;
use crate::limits::Limits;
use crate::problem::{Answer, Problem};
use crate::settings::{Error, Location, Result, Setting};

/// A configuration of the search engine. Cloning it is cheap.
#[derive(Clone)]
pub struct Solver {
    pub(crate) recipe: Recipe,
    settings: Arc<Json>,
}

thread_local! {
    /// The settings of the solvers that are being loaded, outermost first, with those of the solvers inside each.
    static LOADING: Cell<Vec<Vec<Json>>> = const { Cell::new(Vec::new()) };
}

impl Solver {
    /// A preset by name, or a TOML file by path.
    pub fn load(name: &str) -> Result<Self> {
        Self::from_setting(&Setting::text(name, &Location::file("the choice of solver")))
    }

    /// From a preset's name, a path or a table. A mix that cannot work is refused with the reason.
    pub fn from_setting(setting: &Setting) -> Result<Self> {
        const DEEPEST: usize = 8;
        let mut loading = LOADING.take();
        let depth = loading.len();
        loading.push(Vec::new());
        LOADING.set(loading);
        let solver = if depth < DEEPEST {
            setting.resolve("solver").and_then(|file| Self::from_file(&file))
        } else {
            let error = Error::new("this solver ends up using itself");
            Err(error.with_remedy("let `start` and `solver` name a simpler one").at(setting.location()))
        };
        let mut loading = LOADING.take();
        let inner = loading.pop().unwrap_or_default();
        let solver = solver.map(|mut solver| {
            if !inner.is_empty() {
                Arc::make_mut(&mut solver.settings)["uses"] = inner.into();
            }
            loading.last_mut().into_iter().for_each(|outer| outer.push(Json::clone(&solver.settings)));
            solver
        });
        LOADING.set(loading);
        solver
    }

    /// Its table as JSON, with the tables of the solvers that it refers to under `uses`.
    pub fn settings(&self) -> &Json {
        &self.settings
    }

    /// Finds the best schedule that it can within the limits. The schedule has passed the checker.
    pub fn solve(&self, problem: &Problem, limits: &Limits) -> Result<Answer> {
        self.solve_from(problem, limits, &[])
    }

    /// Solves again from an earlier plan, whose flights may since have been added, removed or changed.
    ///
    /// If that plan is still valid the result is never worse, and its order is kept unless a change gains something.
    pub fn solve_from(&self, problem: &Problem, limits: &Limits, earlier: &[Entry]) -> Result<Answer> {
        run::solve(&self.recipe, &problem.case, limits, earlier)
    }

    fn from_file(setting: &Setting) -> Result<Self> {
        let file: SolverFile = setting.parse()?;
        let searcher = file.searcher()?;
        let start = file.start.as_ref().map(Self::from_setting).transpose()?;
        let recipe = Recipe { start: start.map(|solver| Arc::new(solver.recipe)), searcher };
        Ok(Self { recipe, settings: Arc::new(setting.to_json()) })
    }
}
