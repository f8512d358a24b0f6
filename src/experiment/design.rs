//! An experiment's instances, cases and runs, all made and checked before the first run starts.

use std::sync::Arc;

use holdshort_framework::{Error, Flight, Problem, Result, Rules, Solver, Traffic, TrafficContext};
use indexmap::IndexSet;
use rayon::prelude::*;
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use super::file::{Experiment, Part};
use super::folder::{FORMAT, Manifest, Shard, file_name};
use super::record::Labels;
use crate::output::{csv, drawing};
use crate::{options, panics};

const MOST_RUNS: usize = 2_000_000;

pub struct Instance {
    /// Its file, under the folder of instances.
    pub path: String,
    pub csv: String,
}

/// An instance under one set of rules, on one layout; or what a plugin panicked with while it was built.
type Case = Arc<Result<Problem, String>>;

pub struct Run<'a> {
    pub labels: Labels,
    pub case: Case,
    /// `None` for the reference.
    pub solver: Option<&'a Solver>,
}

pub struct Design<'a> {
    pub experiment: &'a Experiment,
    pub instances: Vec<Instance>,
    pub runs: Vec<Run<'a>>,
}

/// An instance that is still to be made.
struct Order<'a> {
    traffic: &'a Part<Box<dyn Traffic>>,
    rules: &'a Part<Rules>,
    index: usize,
    name: String,
}

impl<'a> Design<'a> {
    pub fn new(experiment: &'a Experiment) -> Result<Self> {
        let orders = orders(experiment)?;
        let count = orders.len().saturating_mul(experiment.layouts.len() * (experiment.solvers.len() + 1));
        if count > MOST_RUNS {
            return Err(Error::new(format!("the experiment has {count} runs"))
                .with_remedy(format!("the most is {MOST_RUNS}: split it")));
        }
        let made: Vec<Result<_>> = orders.par_iter().map(|order| make(experiment, order)).collect();
        let mut design = Self { experiment, instances: Vec::new(), runs: Vec::new() };
        let (mut paths, mut cases_so_far) = (IndexSet::new(), 0);
        for (order, made) in orders.iter().zip(made) {
            let (flights, cases) = made?;
            let rules =
                if experiment.rules.len() > 1 { format!("-{}", order.rules.variant.name) } else { String::new() };
            let stem =
                format!("{}/{}", file_name(&order.traffic.variant.name), file_name(&format!("{}{rules}", order.name)));
            let mut free =
                (1..).map(|copy| if copy == 1 { format!("{stem}.csv") } else { format!("{stem}-{copy}.csv") });
            let path = free.find(|path| paths.insert(path.to_lowercase())).unwrap_or_default();
            design.instances.push(Instance { path, csv: csv::flights(&flights) });
            for (layout, case) in cases.into_iter().enumerate() {
                design.add_runs(order, layout, case, cases_so_far);
                cases_so_far += 1;
            }
        }
        Ok(design)
    }

    fn add_runs(&mut self, order: &Order<'_>, layout: usize, case: Case, case_number: usize) {
        let (layout, solvers) = (&self.experiment.layouts[layout].variant, &self.experiment.solvers);
        let is_taken = |name: &String| solvers.iter().any(|solver| solver.variant.name == *name);
        let mut reference = "fcfs".to_owned();
        while is_taken(&reference) {
            reference += "-reference";
        }
        let runs_here = |solver: &&Part<Solver>| {
            solver.variant.only_on.is_empty() || solver.variant.only_on.iter().any(|name| **name == layout.name)
        };
        for solver in [None].into_iter().chain(solvers.iter().filter(runs_here).map(Some)) {
            let parts = [
                ("traffic", Some(&order.traffic.variant)),
                ("layout", Some(layout)),
                ("rules", Some(&order.rules.variant)),
            ];
            let parts = parts.into_iter().chain([("solver", solver.map(|solver| &solver.variant))]);
            let sweep = parts.flat_map(|(dimension, variant)| {
                variant
                    .into_iter()
                    .flat_map(|variant| &variant.sweep)
                    .map(move |(key, value)| (format!("{dimension}.{key}"), value.clone()))
            });
            let labels = Labels {
                run: self.runs.len() + 1,
                case: case_number,
                traffic: order.traffic.variant.name.clone(),
                instance: order.name.clone(),
                layout: layout.name.clone(),
                rules: order.rules.variant.name.clone(),
                solver: solver.map_or(&reference, |solver| &solver.variant.name).clone(),
                sweep: sweep.collect(),
            };
            self.runs.push(Run { labels, case: case.clone(), solver: solver.map(|solver| &solver.loaded) });
        }
    }

    pub fn manifest(&self, shard: Shard) -> Manifest {
        let experiment = self.experiment;
        let mut settings = experiment.resolved.clone();
        settings["instances"] =
            self.instances.iter().map(|it| (it.path.clone(), Value::from(digest([&it.csv])))).collect();
        settings["runs"] = digest(self.runs.iter().map(|run| json!(run.labels).to_string())).into();
        Manifest {
            format: FORMAT,
            version: env!("CARGO_PKG_VERSION").into(),
            name: experiment.name.clone(),
            description: experiment.description.clone(),
            shard,
            runs: self.runs.len(),
            objectives: experiment.objectives.names().map(str::to_owned).collect(),
            baseline: experiment.baseline,
            settings,
            presets: experiment.uses_of_presets(),
            drawings: experiment.layouts.iter().map(|it| (it.variant.name.clone(), drawing::svg(&it.loaded))).collect(),
        }
    }
}

fn digest(texts: impl IntoIterator<Item: AsRef<[u8]>>) -> String {
    let hash = texts.into_iter().fold(Sha256::new(), |hash, text| hash.chain_update(text)).finalize();
    hash[..12].iter().map(|byte| format!("{byte:02x}")).collect()
}

fn with_context<T>(experiment: &Experiment, rules: &Rules, work: impl FnOnce(&TrafficContext<'_>) -> T) -> T {
    let columns =
        options::needed_columns(rules, &experiment.objectives, experiment.layouts.iter().map(|it| &it.loaded));
    work(&TrafficContext::new(&experiment.folder, rules, &columns))
}

fn orders(experiment: &Experiment) -> Result<Vec<Order<'_>>> {
    let mut orders = Vec::new();
    for traffic in &experiment.traffic {
        for rules in &experiment.rules {
            let names = with_context(experiment, &rules.loaded, |context| traffic.loaded.instances(context));
            let names = names.map_err(|error| error.at(traffic.variant.setting.location()))?;
            orders.extend(names.into_iter().enumerate().map(|(index, name)| Order { traffic, rules, index, name }));
        }
    }
    Ok(orders)
}

fn make(experiment: &Experiment, order: &Order<'_>) -> Result<(Vec<Flight>, Vec<Case>)> {
    let at_traffic = |error: Error| error.at(order.traffic.variant.setting.location());
    let builder =
        with_context(experiment, &order.rules.loaded, |context| order.traffic.loaded.problem(order.index, context));
    let builder =
        builder.map_err(at_traffic)?.rules(order.rules.loaded.clone()).objectives(experiment.objectives.clone());
    let cases = experiment.layouts.iter().map(|layout| {
        match panics::catch(|| builder.clone().layout(layout.loaded.clone()).build()) {
            Ok(built) => Ok(Arc::new(Ok(built.map_err(at_traffic)?))),
            Err(panic) => Ok(Arc::new(Err(panic))),
        }
    });
    Ok((builder.flights().to_vec(), cases.collect::<Result<_>>()?))
}
