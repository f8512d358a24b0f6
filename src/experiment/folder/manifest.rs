//! What a result folder says of itself: its experiment, its shard, and the programs that wrote it.

use std::fs;
use std::path::Path;

use holdshort_framework::{Error, Objectives, Result, Unit};
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::program::Program;
use crate::baseline::Baseline;
use crate::experiment::design::Design;
use crate::experiment::goals::Goals;
use crate::experiment::presentation::Presentation;
use crate::output::{digest, drawing};

/// The version of the folder's layout and files. One without named objectives, blends, seeds and simulations is still of format 1.
const FORMAT: u32 = 2;
pub const MANIFEST: &str = "experiment.json";

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Shard {
    /// From 1.
    pub index: usize,
    pub of: usize,
}

impl Shard {
    pub const WHOLE: Self = Self { index: 1, of: 1 };

    /// Runs are dealt out in turn, and each round of dealing starts one further on, so that no shard gets one solver.
    pub fn holds(self, run: usize) -> bool {
        ((run - 1) % self.of + (run - 1) / self.of) % self.of + 1 == self.index
    }
}

impl std::str::FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let shard = text
            .split_once('/')
            .and_then(|(index, of)| Some(Self { index: index.parse().ok()?, of: of.parse().ok()? }));
        shard.filter(|it| (1..=it.of).contains(&it.index) && it.of <= 1_000_000).ok_or("write I/N, with I from 1 to N")
    }
}

impl std::fmt::Display for Shard {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}/{}", self.index, self.of)
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Manifest {
    pub format: u32,
    pub version: String,
    pub name: String,
    pub description: String,
    pub shard: Shard,
    /// In the whole experiment.
    pub runs: usize,
    /// All that the runs are scored on.
    pub objectives: Vec<String>,
    /// Where that is more: the objectives that are solved for, by the name of their list, and those that are no blends.
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    pub goals: IndexMap<String, Vec<String>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub terms: Vec<String>,
    /// Of the objectives that state one.
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    pub units: IndexMap<String, Unit>,
    /// Those that have written to the folder, in order. The first folders lack it.
    #[serde(default)]
    pub programs: Vec<Program>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub doubts: Vec<String>,
    pub baseline: Baseline,
    /// All that the results depend on: the resolved settings, and a digest of each instance.
    pub settings: Value,
    /// How the parts that start from a preset are written in the file. The first folders lack it.
    #[serde(default)]
    pub presets: Value,
    pub drawings: IndexMap<String, String>,
    #[serde(default)]
    pub presentation: Presentation,
}

impl Manifest {
    pub fn of(design: &Design<'_>, shard: Shard) -> Self {
        let Design { setup, instances, runs, warnings, .. } = design;
        let mut settings = setup.resolved.clone();
        settings["instances"] = instances.iter().map(|it| (it.path.clone(), Value::from(digest([&it.csv])))).collect();
        settings["runs"] = digest(runs.iter().map(|run| json!(run.labels).to_string())).into();
        let names = |objectives: &Objectives| objectives.names().map(str::to_owned).collect::<Vec<_>>();
        let Goals { parts, are_named, scored } = &setup.goals;
        let units = names(scored).into_iter().enumerate().map(|(index, name)| (name, scored.unit(index)));
        let scores_more = *are_named || names(scored) != names(&parts[0].loaded);
        let goals = parts.iter().filter(|_| scores_more).map(|part| (part.variant.name.clone(), names(&part.loaded)));
        Self {
            format: if scores_more || setup.has_seeds() || !setup.simulations.is_empty() { FORMAT } else { 1 },
            version: env!("CARGO_PKG_VERSION").into(),
            name: setup.name.clone(),
            description: setup.description.clone(),
            shard,
            runs: runs.len(),
            objectives: names(scored),
            units: units.filter(|(_, unit)| *unit != Unit::default()).collect(),
            goals: goals.collect(),
            terms: if scores_more { names(&scored.unblended()) } else { Vec::new() },
            programs: vec![Program::this_one()],
            doubts: warnings.clone(),
            baseline: setup.baseline,
            settings,
            presets: setup.uses_of_presets(),
            presentation: setup.presentation.clone(),
            drawings: setup.layouts.iter().map(|it| (it.variant.name.clone(), drawing::svg(&it.loaded))).collect(),
        }
    }

    pub fn add_programs(&mut self, programs: &[Program]) {
        for program in programs {
            if !self.programs.contains(program) {
                self.programs.push(program.clone());
            }
        }
    }

    /// The doubts about its design, and about the builds that have written its results.
    pub fn warnings(&self) -> Vec<String> {
        let later = self.programs.iter().skip(1).filter_map(|later| later.other_plugins_than(&self.programs[0]));
        let of_builds = later.map(|change| {
            format!("these results come from more than one build, and {change}; a new folder keeps them apart")
        });
        self.doubts.iter().cloned().chain(of_builds).collect()
    }

    pub fn read(folder: &Path) -> Result<Self> {
        let refuse = |cause: String| Error::new(format!("`{}` is not a result folder: {cause}", folder.display()));
        let text = fs::read_to_string(folder.join(MANIFEST)).map_err(|error| refuse(format!("{MANIFEST}: {error}")))?;
        let stored: Value = serde_json::from_str(&text).map_err(|error| refuse(format!("{MANIFEST}: {error}")))?;
        if stored["format"].as_u64() > Some(FORMAT.into()) {
            return Err(refuse("a later holdshort wrote it".into()));
        }
        let manifest: Self = serde_json::from_value(stored).map_err(|error| refuse(format!("{MANIFEST}: {error}")))?;
        let is_sound = manifest.shard.to_string().parse::<Shard>().is_ok() && !manifest.objectives.is_empty();
        is_sound.then_some(manifest).ok_or_else(|| refuse(format!("{MANIFEST} is damaged")))
    }

    /// What makes its results unfit to stand beside those of `other`.
    pub fn difference(&self, other: &Self) -> Option<String> {
        let mut parts = self.settings.as_object().into_iter().flatten();
        let changed = parts
            .find(|(part, settings)| other.settings[part] != **settings)
            .map(|(part, _)| format!("its {part} changed"));
        let is_added = |part: &&str| self.settings.get(part).is_none() && other.settings.get(part).is_some();
        let added = ["simulation", "at_most", "tables", "functions"].into_iter().find(is_added);
        let changed = changed.or(added.map(|part| format!("its {part} changed")));
        changed.or_else(|| (self.name != other.name).then(|| format!("it is named `{}`", self.name)))
    }

    /// The numbers of the runs that its shard holds.
    pub fn run_numbers(&self) -> impl Iterator<Item = usize> + '_ {
        (1..=self.runs).filter(|&run| self.shard.holds(run))
    }
}
