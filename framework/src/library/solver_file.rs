//! A solver's file: a table of blocks, checked as a mix.

use std::sync::Arc;

use schemars::JsonSchema;
use serde::Deserialize;

use crate::blocks::{Acceptance, Blocks, Global, Local, Mode, Neighbourhood, Pruning};
use crate::engine::{Decomposition, Searcher};
use crate::settings::{Error, Named, Plugin, Result, Setting};
use crate::tuning::Tuning;

/// A solver: blocks for the one search engine. Each is a name, or a table with `type` and settings.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct SolverFile {
    /// What it is for.
    #[serde(rename = "description")]
    _description: Option<String>,
    /// The solver whose schedule it starts from.
    #[schemars(extend("$ref" = "#/$defs/solver"))]
    pub start: Option<Setting>,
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
    /// Decides which child of a complete order becomes the next, uphill too, and when the search ends.
    #[schemars(extend("$ref" = "#/$defs/acceptance"))]
    acceptance: Option<Setting>,
    /// Split the case into easier ones, outermost first.
    #[schemars(extend("$ref" = "#/$defs/decomposition-list"))]
    decomposition: Option<Setting>,
    /// The thresholds of the engine itself.
    #[serde(default)]
    pub tuning: Tuning,
}

impl SolverFile {
    /// With whether a block is known to draw random numbers.
    pub fn searcher(&self) -> Result<(Searcher, bool)> {
        let blocks = Arc::new(self.blocks()?);
        if blocks.neighbourhood.block.mode() == Mode::Reordering {
            self.check_reordering(&blocks)?;
        }
        let (mut is_random, mut searcher) = (blocks.is_random(), Searcher::new(blocks));
        for setting in self.decomposition.iter().flat_map(Setting::items).rev() {
            let Named { name, mut block } = Plugin::build_named::<dyn Decomposition>(setting)?;
            block.prepare().map_err(|error| error.at(setting.location()))?;
            is_random |= block.is_random();
            searcher = searcher.inside_named(Some(name.into()), block.into());
        }
        Ok((searcher, is_random))
    }

    fn blocks(&self) -> Result<Blocks> {
        let Named { name: own, block } = Plugin::build_named::<dyn Neighbourhood>(&self.neighbourhood)?;
        let mode = block.mode();
        let fits = |setting: &Setting, works: bool| {
            works.then_some(()).ok_or_else(|| misfit(setting, &self.neighbourhood, mode))
        };
        let mut blocks = Blocks::new(Named { name: own, block: block.into() });
        if let Some(setting) = &self.acceptance {
            fits(setting, mode == Mode::Reordering)?;
            let rule = blocks.acceptance.insert(Plugin::build_named::<dyn Acceptance>(setting)?);
            rule.block.check_settings().map_err(|error| error.at(setting.location()))?;
        }
        if let Some(setting) = &self.local {
            fits(setting, blocks.local.insert(Plugin::build_named::<dyn Local>(setting)?).block.works_in(mode))?;
        }
        for setting in self.global.iter().flat_map(Setting::items) {
            let mut global = Plugin::build_named::<dyn Global>(setting)?;
            fits(setting, global.block.works_in(mode))?;
            global.block.prepare().map_err(|error| error.at(setting.location()))?;
            blocks.global.push(global);
        }
        for setting in self.pruning.iter().flat_map(Setting::items) {
            let pruning = Plugin::build_named::<dyn Pruning>(setting)?;
            fits(setting, pruning.block.works_in(mode))?;
            if pruning.block.needs_ranks() && blocks.local.is_none() {
                let error = Error::new(format!("`{}` goes by ranks, but no local evaluator gives any", pruning.name));
                return Err(error.with_remedy("add a line such as `local = \"twt\"`").at(setting.location()));
            }
            blocks.passes = blocks.passes.or_else(|| pruning.block.passes().map(Arc::new));
            blocks.pruning.push(pruning);
        }
        Ok(blocks)
    }

    fn check_reordering(&self, blocks: &Blocks) -> Result<()> {
        let (cause, remedy) = if self.start.is_none() {
            ("and has none to start from", "add `start = \"fcfs\"`")
        } else if !blocks.descends() && blocks.acceptance.is_none() {
            ("and nothing would end the search", "add `\"improving\"` to `pruning`, or an `acceptance`")
        } else {
            return Ok(());
        };
        let cause = format!("`{}` changes a complete order, {cause}", name(&self.neighbourhood));
        Err(Error::new(cause).with_remedy(remedy).at(self.neighbourhood.location()))
    }
}

fn name(block: &Setting) -> &str {
    block.block_type().unwrap_or_default()
}

fn misfit(block: &Setting, neighbourhood: &Setting, mode: Mode) -> Error {
    let made = if mode == Mode::Growing { "schedules that grow by one take-off" } else { "complete orders" };
    Error::new(format!("`{}` does not work on {made}, which `{}` makes", name(block), name(neighbourhood)))
        .with_remedy("leave this block out, or choose another neighbourhood")
        .at(block.location())
}
