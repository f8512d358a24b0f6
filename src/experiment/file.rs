//! The experiment file, with every part loaded and checked.

use std::path::{Path, PathBuf};

use holdshort_framework::{
    Error, Layout, Limits, Located, Objectives, Plugin, Result, Rules, Setting, Solver, Traffic,
};
use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use super::record::FIXED_COLUMNS;
use super::variants::{self, Variant};
use crate::baseline::Baseline;
use crate::options::{self, Slots};

/// An experiment: traffic × instances × rules × layouts × solvers, with their sweeps.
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
    /// Whether a slot may be missed. Default: `hard`.
    #[serde(default)]
    slots: Slots,
    /// What gains are measured against. Default: `fcfs`.
    #[serde(default)]
    baseline: Baseline,
    /// Seconds for each run. Default: 60, or none with `work_limit`.
    time_limit: Option<Located<f64>>,
    /// Nodes for each run. Unlike a time limit, this repeats exactly.
    work_limit: Option<u64>,
    /// Memory for each run, such as `"500MB"`. Default: `"2GB"`.
    memory_limit: Option<Located<String>>,
}

pub struct Part<T> {
    pub variant: Variant,
    pub loaded: T,
}

pub struct Experiment {
    pub name: String,
    pub description: String,
    pub folder: PathBuf,
    pub traffic: Vec<Part<Box<dyn Traffic>>>,
    pub layouts: Vec<Part<Layout>>,
    pub rules: Vec<Part<Rules>>,
    pub solvers: Vec<Part<Solver>>,
    pub objectives: Objectives,
    pub baseline: Baseline,
    pub limits: Limits,
    /// Every setting, with presets and files read in.
    pub resolved: Value,
}

impl Experiment {
    pub fn load(path: &Path) -> Result<Self> {
        Self::from_setting(&Setting::read(path)?, &path.file_stem().unwrap_or_default().to_string_lossy())
    }

    pub fn from_setting(setting: &Setting, default_name: &str) -> Result<Self> {
        let file: ExperimentFile = setting.parse()?;
        let or = |part: &Option<Setting>, default: &str| {
            part.clone().unwrap_or_else(|| Setting::text(default, setting.location()))
        };
        let objective = or(&file.objective, options::DEFAULT_OBJECTIVES);
        let objectives = file.slots.apply(Objectives::from_setting(&objective)?)?;
        if let Some(name) = objectives.names().find(|name| FIXED_COLUMNS.contains(name)) {
            let error = Error::new(format!("the results have a column `{name}` of their own"));
            return Err(error.with_remedy("give the objective another `name`").at(objective.location()));
        }
        let (limits, limits_as_json) = file.limits()?;
        let mut experiment = Self {
            name: file.name.clone().unwrap_or_else(|| default_name.to_owned()),
            description: file.description.clone().unwrap_or_default(),
            folder: setting.location().folder().to_owned(),
            traffic: load(&file.traffic, "traffic", Plugin::build::<dyn Traffic>)?,
            layouts: load(&or(&file.layouts, "a"), "layout", Layout::from_setting)?,
            rules: load(&or(&file.rules, "study"), "rules", Rules::from_setting)?,
            solvers: load(&or(&file.solvers, "auto"), "solver", Solver::from_setting)?,
            objectives,
            baseline: file.baseline,
            limits,
            resolved: Value::Null,
        };
        let layouts = || experiment.layouts.iter().map(|layout| &layout.variant.name);
        let mut chosen = experiment.solvers.iter().flat_map(|solver| &solver.variant.only_on);
        if let Some(name) = chosen.find(|name| !layouts().any(|layout| *layout == ***name)) {
            return Err(Error::unknown("layout", name, layouts()).at(name.location()));
        }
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
        Ok(experiment)
    }
}

impl ExperimentFile {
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
