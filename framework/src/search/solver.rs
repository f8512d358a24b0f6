//! A solver: a TOML table of blocks, checked as a mix.

use std::cell::Cell;
use std::sync::Arc;

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::Value as Json;

use super::blocks::Blocks;
use super::{Decomposition, Global, Local, Mode, Neighbourhood, Pruning, Searcher};
use crate::{Error, Place, Plugin, Result, Setting};

/// A solver: blocks for the one search engine. Each is a name, or a table with `type` and settings.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct SolverFile {
    /// What it is for.
    #[serde(rename = "description")]
    _description: Option<String>,
    /// The solver whose schedule it starts from.
    #[schemars(extend("$ref" = "#/$defs/solver"))]
    start: Option<Setting>,
    /// Makes the children of each node.
    #[schemars(extend("$ref" = "#/$defs/neighbourhood"))]
    neighbourhood: Setting,
    /// Ranks the children of each parent, for a filter.
    #[schemars(extend("$ref" = "#/$defs/local"))]
    local: Option<Setting>,
    /// Score the children that are left. Default: the objective so far.
    #[schemars(extend("$ref" = "#/$defs/global-list"))]
    global: Option<Setting>,
    /// Pick the next frontier, in this order.
    #[schemars(extend("$ref" = "#/$defs/pruning-list"))]
    pruning: Option<Setting>,
    /// Split the case into easier ones, outermost first.
    #[schemars(extend("$ref" = "#/$defs/decomposition-list"))]
    decomposition: Option<Setting>,
}

/// A configuration of the search engine. Cloning it is cheap.
#[derive(Clone)]
pub struct Solver {
    pub(crate) start: Option<Arc<Solver>>,
    pub(crate) searcher: Searcher,
    settings: Arc<Json>,
}

thread_local! {
    /// The settings of the solvers that are being loaded, outermost first, with those of the solvers inside each.
    static LOADING: Cell<Vec<Vec<Json>>> = const { Cell::new(Vec::new()) };
}

impl Solver {
    /// A preset by name, or a TOML file by path.
    pub fn load(name: &str) -> Result<Self> {
        Self::from_setting(&Setting::text(name, &Place::file("the choice of solver")))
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
            Err(error.with_remedy("let `start` and `solver` name a simpler one").at(setting.place()))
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

    fn from_file(setting: &Setting) -> Result<Self> {
        let file: SolverFile = setting.parse()?;
        let neighbourhood = Plugin::build::<dyn Neighbourhood>(&file.neighbourhood)?;
        let mode = neighbourhood.mode();
        let fits = |setting: &Setting, works: bool| {
            works.then_some(()).ok_or_else(|| misfit(setting, &file.neighbourhood, mode))
        };
        let mut blocks =
            Blocks { neighbourhood: neighbourhood.into(), local: None, global: Vec::new(), pruning: Vec::new() };
        if let Some(setting) = &file.local {
            fits(setting, blocks.local.insert(Plugin::build::<dyn Local>(setting)?).works_in(mode))?;
        }
        for setting in file.global.iter().flat_map(Setting::items) {
            let mut block = Plugin::build::<dyn Global>(setting)?;
            fits(setting, block.works_in(mode))?;
            block.prepare().map_err(|error| error.at(setting.place()))?;
            blocks.global.push(block);
        }
        for setting in file.pruning.iter().flat_map(Setting::items) {
            let block = Plugin::build::<dyn Pruning>(setting)?;
            fits(setting, block.works_in(mode))?;
            if block.needs_ranks() && blocks.local.is_none() {
                let error = Error::new(format!("`{}` goes by ranks, but no local evaluator gives any", name(setting)));
                return Err(error.with_remedy("add a line such as `local = \"twt\"`").at(setting.place()));
            }
            blocks.pruning.push(block);
        }
        if mode == Mode::Reordering {
            let refuse = |cause: &str, remedy: &str| {
                let cause = format!("`{}` changes a complete order, {cause}", name(&file.neighbourhood));
                Err(Error::new(cause).with_remedy(remedy).at(file.neighbourhood.place()))
            };
            if file.start.is_none() {
                return refuse("and has none to start from", "add `start = \"fcfs\"`");
            } else if !blocks.pruning.iter().any(|block| block.descends()) {
                return refuse("and nothing would end the search", "add `\"improving\"` to `pruning`");
            }
        }
        let decompositions = file.decomposition.iter().flat_map(Setting::items);
        let decompositions = decompositions.map(|setting| Ok(Plugin::build::<dyn Decomposition>(setting)?.into()));
        Ok(Self {
            searcher: Searcher { decompositions: decompositions.collect::<Result<_>>()?, blocks: Arc::new(blocks) },
            start: file.start.as_ref().map(Self::from_setting).transpose()?.map(Arc::new),
            settings: Arc::new(setting.to_json()),
        })
    }
}

fn name(block: &Setting) -> &str {
    block.block_type().unwrap_or_default()
}

fn misfit(block: &Setting, neighbourhood: &Setting, mode: Mode) -> Error {
    let made = if mode == Mode::Growing { "schedules that grow by one take-off" } else { "complete orders" };
    Error::new(format!("`{}` does not work on {made}, which `{}` makes", name(block), name(neighbourhood)))
        .with_remedy("leave this block out, or choose another neighbourhood")
        .at(block.place())
}
