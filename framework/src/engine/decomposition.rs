//! Searches that solve a task by way of easier ones, and how they nest around the loop.

use std::sync::Arc;

use super::name::{self, MAIN, Name};
use super::rounds::Engine;
use super::search::Search;
use crate::blocks::Blocks;
use crate::limits::Run;
use crate::nodes::{Schedule, Standing};
use crate::reordering::following;
use crate::settings::{Family, Result};
use crate::task::{Property, Task};

/// Solves a task by way of easier tasks. The bounds that it states are taken on trust.
pub trait Decomposition: Send + Sync {
    /// Starts a search of `task`. `inner` starts the rest of the solver on any task.
    fn start(&self, task: Task, inner: Searcher) -> Box<dyn Search>;

    /// What it rests on. It is left out for a task that does not offer all of these.
    fn needs(&self) -> &[Property] {
        Property::USUAL
    }

    /// Whether it draws random numbers, so that an experiment gives it seeds.
    fn is_random(&self) -> bool {
        false
    }

    /// Loads what its settings refer to, and refuses settings that make no sense.
    fn prepare(&mut self) -> Result<()> {
        Ok(())
    }
}

impl Family for dyn Decomposition {
    const NAME: &'static str = "decomposition";
}

/// All of a solver that lies inside a [`Decomposition`].
#[derive(Clone)]
pub struct Searcher {
    outermost: Option<Arc<Layer>>,
    pub(crate) blocks: Arc<Blocks>,
    /// `None` until it is started.
    name: Option<Name>,
}

struct Layer {
    /// `None` if its figures are those of the search that made it.
    name: Option<Arc<str>>,
    decomposition: Arc<dyn Decomposition>,
    inner: Option<Arc<Layer>>,
}

impl Searcher {
    pub(crate) fn new(blocks: Arc<Blocks>) -> Self {
        Self { outermost: None, blocks, name: None }
    }

    /// Starts a search of `task` that knows the order of `hint`, a schedule that holds at least its flights.
    pub fn start(&self, task: Task, hint: Option<&Schedule>) -> Box<dyn Search> {
        let known = hint.and_then(|hint| {
            let follow = if task.context.outline().has_merges { following::follow_quickly } else { following::follow };
            let followed = follow(&task.context, hint.order_in(&task.context))?;
            Some(Schedule { found_by: hint.found_by.clone(), ..followed })
        });
        let mut layers = std::iter::successors(self.outermost.as_deref(), |layer| layer.inner.as_deref());
        let (run, name) = (task.context.run.clone(), self.name(&task));
        let mut search = match layers.find(|layer| task.offers(layer.decomposition.needs())) {
            None => Box::new(Engine::new(task, self.blocks.clone(), Some(name))),
            Some(layer) => {
                let name = Some(layer.name.iter().fold(name, |name, outer| name.inside(outer, &run)));
                let inner = Self { outermost: layer.inner.clone(), blocks: self.blocks.clone(), name };
                let search = layer.decomposition.start(task, inner);
                layer
                    .name
                    .clone()
                    .into_iter()
                    .fold(search, |search, name| Box::new(Accounted { name, search, run: run.clone() }))
            }
        };
        search.standing_mut().offer(known);
        search
    }

    /// The same solver with one more decomposition around it.
    #[must_use]
    pub fn inside(self, decomposition: Arc<dyn Decomposition>) -> Self {
        self.inside_named(None, decomposition)
    }

    pub(crate) fn inside_named(self, name: Option<Arc<str>>, decomposition: Arc<dyn Decomposition>) -> Self {
        Self { outermost: Some(Arc::new(Layer { name, decomposition, inner: self.outermost })), ..self }
    }

    /// The same solver under another name in statistics and logs.
    #[must_use]
    pub fn named(self, name: &str, task: &Task) -> Self {
        Self { name: Some(self.name(task).beside(name.into(), &task.context.run)), ..self }
    }

    pub(crate) fn named_as(self, other: Self) -> Self {
        Self { name: other.name, ..self }
    }

    /// Books the time of `turn`, and what it adds to `standing`, under that name. Returns its work.
    pub fn account_for(&self, task: &Task, standing: &mut Standing, turn: impl FnOnce(&mut Standing) -> u64) -> u64 {
        name::account(&self.name(task).own, &task.context.run, standing, turn, |standing| standing)
    }

    fn name(&self, task: &Task) -> Name {
        self.name.clone().unwrap_or_else(|| Name::new(MAIN.into(), &task.context.run))
    }
}

/// A decomposition's search, under its name.
struct Accounted {
    name: Arc<str>,
    search: Box<dyn Search>,
    run: Arc<Run>,
}

impl Search for Accounted {
    fn advance(&mut self, work: u64) -> u64 {
        name::account(
            &self.name,
            &self.run,
            &mut self.search,
            |search| search.advance(work),
            |search| search.standing_mut(),
        )
    }

    fn standing(&self) -> &Standing {
        self.search.standing()
    }

    fn standing_mut(&mut self) -> &mut Standing {
        self.search.standing_mut()
    }

    fn is_exhausted(&self) -> bool {
        self.search.is_exhausted()
    }

    fn is_proving(&self) -> bool {
        self.search.is_proving()
    }

    fn is_unfinished(&self) -> bool {
        self.search.is_unfinished()
    }
}
