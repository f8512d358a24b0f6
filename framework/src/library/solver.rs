//! A solver as callers load and run it.

use std::cell::Cell;
use std::sync::Arc;

use serde_json::Value as Json;

use super::compiled::Compiled;
use super::problem::Problem;
use super::solver_file::SolverFile;
use crate::blocks::Nodes;
use crate::check::Entry;
use crate::engine::{Recipe, Searcher, completion};
use crate::explain::{Conflict, conflict};
use crate::limits::Limits;
use crate::problem::{Answer, Case};
use crate::settings::{Error, Location, Result, Setting};
use crate::solve;
use crate::task::Task;
use crate::tuning::Tuning;

/// A configuration of the search engine. Cloning it is cheap.
#[derive(Clone)]
pub struct Solver {
    pub(crate) recipe: Recipe,
    tuning: Tuning,
    settings: Arc<Json>,
    /// With the solvers that it uses.
    is_random: bool,
    may_be_random: bool,
}

thread_local! {
    /// For each solver that is being loaded, outermost first, the solvers inside it.
static LOADING: Cell<Vec<Vec<Solver>>> = const { Cell::new(Vec::new()) };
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
                Arc::make_mut(&mut solver.settings)["uses"] = inner.iter().map(|it| it.settings().clone()).collect();
            }
            solver.is_random |= inner.iter().any(Self::is_random);
            solver.may_be_random |= inner.iter().any(Self::may_be_random);
            loading.last_mut().into_iter().for_each(|outer| outer.push(solver.clone()));
            solver
        });
        LOADING.set(loading);
        solver
    }

    /// Its table as JSON, with the tables of the solvers that it refers to under `uses`.
    pub fn settings(&self) -> &Json {
        &self.settings
    }

    /// Whether one of its blocks is known to draw random numbers.
    pub fn is_random(&self) -> bool {
        self.is_random
    }

    /// Whether its answer could depend on the seed.
    pub fn may_be_random(&self) -> bool {
        self.is_random || self.may_be_random
    }

    /// Finds the best schedule that it can within the limits. The schedule has passed the checker, and is no worse than
    /// FCFS where that is valid.
    pub fn solve(&self, problem: &Problem, limits: &Limits) -> Result<Answer> {
        self.solve_from(problem, limits, &[])
    }

    /// Solves again from an earlier plan, whose flights may since have been added, removed or changed.
    ///
    /// If that plan is still valid the result is never worse, and its order is kept unless a change gains something.
    pub fn solve_from(&self, problem: &Problem, limits: &Limits, earlier: &[Entry]) -> Result<Answer> {
        self.solve_compiled(&Compiled::new(problem)?, limits, earlier)
    }

    /// The same on tables that other solves share. `earlier` may be empty.
    pub fn solve_compiled(&self, compiled: &Compiled, limits: &Limits, earlier: &[Entry]) -> Result<Answer> {
        solve::solve(&compiled.0, &self.recipe, self.tuning, limits, earlier)
    }

    /// For a problem that is proven infeasible, a small set of flights that conflict. The solver must be able to prove.
    pub fn conflict(&self, problem: &Problem, limits: &Limits) -> Conflict {
        let solve = |case: Case, limits: &Limits| Ok(self.solve(&Problem { case: case.into() }, limits)?.status);
        conflict::find(&problem.case, &solve, limits)
    }

    fn from_file(setting: &Setting) -> Result<Self> {
        let file: SolverFile = setting.parse()?;
        let (searcher, is_random) = file.searcher()?;
        let may_be_random = searcher.blocks.neighbourhood.block.may_be_random();
        let start = file.start.as_ref().map(Self::from_setting).transpose()?;
        let recipe = Recipe { start: start.map(|solver| Arc::new(solver.recipe)), searcher };
        Ok(Self { recipe, tuning: file.tuning, settings: Arc::new(setting.to_json()), is_random, may_be_random })
    }
}

/// Scores each node by the schedule that `solver`, without its decompositions, finishes it to. The best of those
/// schedules is offered to the search.
pub fn score_by_completion(nodes: &mut Nodes<'_>, solver: &Solver) {
    completion::score(nodes, &solver.recipe);
}

/// The searches of `solver`, without its `start` and its `tuning`, under the name of `other`.
pub fn searcher_of(solver: &Solver, other: Searcher) -> Searcher {
    solver.recipe.searcher.clone().named_as(other)
}

/// Whether a task offers all that the global evaluators of `solver` need.
pub fn fits(solver: &Solver, task: &Task) -> bool {
    solver.recipe.searcher.blocks.global.iter().all(|it| task.offers(it.block.needs()))
}
