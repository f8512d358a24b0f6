//! The experiment file, with every part loaded and checked.

use std::path::PathBuf;

use holdshort_framework::{
    Error, Layout, Limits, Located, Plugin, Result, Rules, Setting, Simulation, Simulator, Solver, Traffic,
};
use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use super::goals::{Common, Goals};
use super::own::{Method, OwnParts};
use super::presentation::{Choice, Delays, Presentation, Prices};
use super::record::{Dimension, FIXED_COLUMNS};
use super::seeds;
use super::variants::{self, Part, Variant};
use crate::baseline::Baseline;
use crate::options::{self, Slots};

/// An experiment: traffic × instances × rules × layouts × objectives × solvers, with their sweeps.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct ExperimentFile {
    /// The report's title. Default: the file's name.
    name: Option<String>,
    /// What it asks.
    description: Option<String>,
    /// Sources of instances, each under its name.
    #[schemars(extend("$ref" = "#/$defs/traffic-part"))]
    traffic: Setting,
    /// Holding areas. Default: `a`.
    #[schemars(extend("$ref" = "#/$defs/layout-part"))]
    layouts: Option<Setting>,
    /// Separations and closures. Default: `study`.
    #[schemars(extend("$ref" = "#/$defs/rules-part"))]
    rules: Option<Setting>,
    /// Solvers. Default: `auto`.
    #[schemars(extend("$ref" = "#/$defs/solver-part"))]
    solvers: Option<Setting>,
    /// What to minimise, in order. Default: `["makespan", "total-delay"]`.
    #[schemars(extend("$ref" = "#/$defs/objective-list"))]
    objective: Option<Setting>,
    /// In place of `objective`: several such lists, each under its name.
    #[schemars(extend("$ref" = "#/$defs/objectives-part"))]
    objectives: Option<Setting>,
    /// Caps for every run, as in `{ total-shift = 10 }`. A list under `objectives` may have its own, and sweep them.
    #[schemars(extend("type" = "object"))]
    at_most: Option<Setting>,
    /// What the formulas in this file look up, as in `NAME[key]`.
    #[serde(rename = "tables")]
    #[schemars(extend("type" = "object"))]
    _tables: Option<Setting>,
    /// Plays each case as a day with forecasts. Slots are then soft, and the limits hold for each plan.
    #[schemars(extend("$ref" = "#/$defs/simulation-part"))]
    simulation: Option<Setting>,
    /// With how many seeds each random solver is run, and each simulation that draws forecasts. Default: 1.
    #[schemars(with = "Option<u64>")]
    repeats: Option<Setting>,
    /// The first of those seeds. Default: 1.
    seed: Option<u64>,
    /// Whether a slot may be missed. Default: `hard`.
    #[serde(default)]
    slots: Slots,
    /// What gains are measured against. Default: `fcfs`.
    #[serde(default)]
    baseline: Baseline,
    /// The option that the report sets every other against: a part's name, or a swept value as in `"growth=1"`.
    #[schemars(extend("type" = ["string", "number", "object"]))]
    compare_with: Option<Setting>,
    /// What the report calls parts, axes and swept settings, as in `{ b = "With a bay", mean_gap = "headway" }`.
    #[serde(default)]
    labels: IndexMap<String, Located<String>>,
    /// On how many days of a year such traffic comes. The report then gives savings a year.
    days_a_year: Option<Located<f64>>,
    /// With these, the report gives savings in money: `{ fuel = 0.8, co2 = 80, delay = 20, currency = "€" }`.
    prices: Option<Located<Prices>>,
    /// Makes the report one on capacity, as in the file that `holdshort capacity` writes.
    capacity: Option<Delays>,
    /// Seconds for each run. Default: 60, or none with `work_limit`.
    time_limit: Option<Located<f64>>,
    /// Nodes for each run. Unlike a time limit, this repeats exactly.
    work_limit: Option<u64>,
    /// Memory for each run, such as `"500MB"`. Default: `"2GB"`.
    memory_limit: Option<Located<String>>,
}

pub struct Setup {
    pub name: String,
    pub description: String,
    pub folder: PathBuf,
    pub traffic: Vec<Part<Box<dyn Traffic>>>,
    pub layouts: Vec<Part<Layout>>,
    pub rules: Vec<Part<Rules>>,
    pub solvers: Vec<Part<Method>>,
    /// Empty if each case is solved with all known.
    pub simulations: Vec<Part<Simulator>>,
    /// As in the folders from before there were policies, all repeats and traffics have the same errors.
    pub shares_forecasts: bool,
    repeats: Option<Setting>,
    pub first_seed: Option<u64>,
    /// For each solver.
    pub seeds: Vec<Vec<Option<u64>>>,
    pub goals: Goals,
    pub own: OwnParts,
    pub baseline: Baseline,
    pub limits: Limits,
    pub presentation: Presentation,
    /// Every setting, with presets and files read in.
    pub resolved: Value,
}

impl Setup {
    pub fn from_setting(setting: &Setting, default_name: &str, own: &OwnParts) -> Result<Self> {
        let mut file: ExperimentFile = setting.clone().sharing_tables()?.parse()?;
        if file.simulation.is_some() {
            (file.slots, file.work_limit) = (Slots::Soft, file.work_limit.or(Some(Simulation::USUAL_WORK)));
        }
        let or = |part: &Option<Setting>, default: &str| {
            part.clone().unwrap_or_else(|| Setting::text(default, setting.location()))
        };
        let objective = or(&file.objective, options::DEFAULT_OBJECTIVES);
        let (goals, objective_files) = Setting::noting_files(|| file.goals(&objective, own));
        let (limits, limits_as_json) = file.limits()?;
        let mut experiment = Self {
            name: file.name.clone().unwrap_or_else(|| default_name.to_owned()),
            description: file.description.clone().unwrap_or_default(),
            folder: setting.location().folder().to_owned(),
            traffic: load(&file.traffic, "traffic", |it| own.traffic(it))?,
            layouts: load(&or(&file.layouts, "a"), "layout", Layout::from_setting)?,
            rules: load(&or(&file.rules, "study"), "rules", Rules::from_setting)?,
            solvers: load(&or(&file.solvers, "auto"), "solver", |it| own.method(it))?,
            simulations: file.simulation.as_ref().map_or(Ok(Vec::new()), |part| load(part, "simulation", simulator))?,
            shares_forecasts: false,
            repeats: file.repeats.clone(),
            first_seed: file.seed,
            seeds: Vec::new(),
            goals: goals?,
            own: own.clone(),
            baseline: file.baseline,
            limits,
            presentation: Presentation::default(),
            resolved: Value::Null,
        };
        experiment.presentation = file.presentation(&experiment.variants())?;
        experiment.choose_seeds()?;
        experiment.check_names(file.objectives.as_ref().unwrap_or(&objective))?;
        let in_full = |item: &Setting| item.resolve("objective").unwrap_or(item.clone()).to_json();
        experiment.resolved = json!({
            "traffic": resolved(&experiment.traffic, |part| with_defaults(&part.variant.setting)),
            "layouts": resolved(&experiment.layouts, |part| part.variant.setting.to_json()),
            "rules": resolved(&experiment.rules, |part| part.variant.setting.to_json()),
            "solvers": resolved(&experiment.solvers, |part| part.loaded.settings().clone()),
            "objective": objective.items().iter().map(in_full).collect::<Value>(),
            "slots": file.slots,
            "baseline": file.baseline,
            "limits": limits_as_json,
        });
        if experiment.goals.are_named {
            experiment.resolved["objective"] =
                resolved(&experiment.goals.parts, |part| part.variant.setting.items().iter().map(in_full).collect());
        }
        if !experiment.simulations.is_empty() {
            experiment.resolved["simulation"] = resolved(&experiment.simulations, |part| part.loaded.settings());
        }
        // A blend and a cap name their files, and what those hold must be on record too.
        let files =
            objective_files.iter().map(|path| Ok(Setting::read(path)?.to_json())).collect::<Result<Vec<_>>>()?;
        let further = [
            ("at_most", file.at_most.as_ref().map(Setting::to_json)),
            ("tables", setting.get("tables").map(Setting::to_json)),
            ("functions", (!own.versions.is_empty()).then(|| json!(own.versions))),
            ("objective files", (!files.is_empty()).then(|| files.into())),
        ];
        further
            .into_iter()
            .filter_map(|(key, it)| Some((key, it?)))
            .for_each(|(key, it)| experiment.resolved[key] = it);
        Ok(experiment)
    }

    pub(super) fn choose_seeds(&mut self) -> Result<()> {
        let draws_forecasts = !self.shares_forecasts && self.simulations.iter().any(|it| it.loaded.is_random());
        let seeds = self
            .solvers
            .iter()
            .map(|solver| seeds::of(solver, self.repeats.as_ref(), self.first_seed, draws_forecasts));
        self.seeds = seeds.collect::<Result<_>>()?;
        Ok(())
    }

    pub fn has_seeds(&self) -> bool {
        self.seeds.iter().flatten().any(Option::is_some)
    }

    fn variants(&self) -> Vec<(Dimension, &Variant)> {
        fn of<T>(dimension: Dimension, parts: &[Part<T>]) -> Vec<(Dimension, &Variant)> {
            parts.iter().map(|part| (dimension, &part.variant)).collect()
        }
        let goals = if self.goals.are_named { &self.goals.parts[..] } else { &[] };
        [
            of(Dimension::Layout, &self.layouts),
            of(Dimension::Rules, &self.rules),
            of(Dimension::Objectives, goals),
            of(Dimension::Simulation, &self.simulations),
            of(Dimension::Traffic, &self.traffic),
            of(Dimension::Solver, &self.solvers),
        ]
        .concat()
    }

    fn check_names(&self, objectives: &Setting) -> Result<()> {
        let is_taken = |name: &&str| {
            FIXED_COLUMNS.contains(name)
                || (*name == "seed" && self.has_seeds())
                || (["simulation", "kept"].contains(name) && !self.simulations.is_empty())
                || (*name == "objectives" && self.goals.are_named)
        };
        if let Some(name) = self.goals.scored.names().find(is_taken) {
            let error = Error::new(format!("the results have a column `{name}` of their own"));
            return Err(error.with_remedy("give the objective another `name`").at(objectives.location()));
        }
        if let Some(Part { variant, .. }) =
            self.solvers.iter().find(|it| it.loaded.engine().is_none() && !self.simulations.is_empty())
        {
            let error =
                Error::new(format!("the solver `{}` is a function, which cannot play a simulation", variant.name));
            return Err(error.with_remedy("leave out one of the two").at(variant.setting.location()));
        }
        let variants = self.variants();
        let of = |dimension| variants.iter().filter(move |(own, _)| *own == dimension).map(|(_, variant)| *variant);
        for (limited, by) in [(Dimension::Solver, Dimension::Layout), (Dimension::Objectives, Dimension::Traffic)] {
            let known = || of(by).flat_map(|variant| [variant.name_without_sweep(), &variant.name]);
            if let Some(name) = of(limited).flat_map(|it| &it.only_on).find(|name| !known().any(|it| it == ***name)) {
                return Err(
                    Error::unknown(by.name(), name, known().collect::<indexmap::IndexSet<_>>()).at(name.location())
                );
            }
        }
        match self.traffic.iter().find(|it| !self.goals.parts.iter().any(|goal| goal.variant.runs_on(&it.variant))) {
            Some(Part { variant, .. }) => {
                Err(Error::new(format!("no list of objectives is for the traffic `{}`", variant.name))
                    .with_remedy("add it to the `only_on` of one")
                    .at(objectives.location()))
            }
            None => Ok(()),
        }
    }
}

impl ExperimentFile {
    fn presentation(&self, variants: &[(Dimension, &Variant)]) -> Result<Presentation> {
        if let Some(days) = self.days_a_year.as_ref().filter(|days| !(***days > 0.0 && ***days <= 366.0)) {
            let error = Error::new("`days_a_year` is out of range").with_remedy("it must be above 0 and at most 366");
            return Err(error.at(days.location()));
        }
        let mut presentation = Presentation {
            compare_with: self.compare_with.as_ref().map(|wish| Choice::find(wish, variants)).transpose()?,
            labels: IndexMap::new(),
            days_a_year: self.days_a_year.as_deref().copied(),
            prices: self.prices.as_ref().map(Prices::check).transpose()?,
            capacity: self.capacity.clone(),
        };
        presentation.set_labels(&self.labels, variants).map(|()| presentation)
    }

    fn goals(&self, objective: &Setting, own: &OwnParts) -> Result<Goals> {
        let common = Common { slots: self.slots, at_most: self.at_most.as_ref(), own: &own.objectives };
        match (&self.objectives, &self.objective) {
            (Some(part), Some(_)) => Err(Error::new("the experiment has both `objective` and `objectives`")
                .with_remedy("make `objective` one of the lists under `objectives`")
                .at(part.location())),
            (Some(part), None) => Goals::of_part(part, common),
            (None, _) => Goals::of_one_list(objective, common),
        }
    }

    fn limits(&self) -> Result<(Limits, Value)> {
        let seconds = self.time_limit.as_deref().copied().or(self.work_limit.is_none().then_some(60.0));
        let refuse = |remedy: &str, location| Error::new("this limit is out of range").with_remedy(remedy).at(location);
        let time = seconds.map(options::duration).transpose();
        let time = time.map_err(|remedy| refuse(remedy, self.time_limit.as_ref().map(Located::location)))?;
        let memory = options::bytes(self.memory_limit.as_deref().map_or(options::DEFAULT_MEMORY, String::as_str));
        let memory = memory.map_err(|remedy| refuse(remedy, self.memory_limit.as_ref().map(Located::location)))?;
        let limits = Limits::none().with_time(time).with_memory(memory).with_work(self.work_limit.unwrap_or(u64::MAX));
        Ok((limits, json!({ "seconds": seconds, "work": self.work_limit, "bytes": memory })))
    }
}

/// Each run brings its own solver.
fn simulator(setting: &Setting) -> Result<Simulator> {
    Simulator::from_setting(setting, Solver::load("fcfs")?)
}

fn load<T>(part: &Setting, dimension: &str, build: impl Fn(&Setting) -> Result<T>) -> Result<Vec<Part<T>>> {
    variants::expand(part, dimension)?
        .into_iter()
        .map(|variant| Ok(Part { loaded: build(&variant.setting)?, variant }))
        .collect()
}

fn resolved<T>(parts: &[Part<T>], settings: impl Fn(&Part<T>) -> Value) -> Value {
    parts.iter().map(|part| (part.variant.name.clone(), settings(part))).collect()
}

/// A traffic source's settings with those that were left to their defaults, so that its seed is always on record.
fn with_defaults(setting: &Setting) -> Value {
    let mut settings = setting.to_json();
    let plugins = Plugin::all().unwrap_or_default();
    let plugin = plugins.iter().find(|plugin| plugin.family() == "traffic" && settings["type"] == plugin.name());
    let schema = plugin.map(|plugin| plugin.schema()).unwrap_or_default();
    for (key, property) in schema["properties"].as_object().into_iter().flatten() {
        if let (None, Some(default)) = (settings.get(key), property.get("default")) {
            settings[key] = default.clone();
        }
    }
    settings
}
