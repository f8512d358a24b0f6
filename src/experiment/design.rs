//! An experiment's instances, cases and runs, all made and checked before the first run starts.

use std::sync::{Arc, OnceLock};

use holdshort_framework::{
    Error, Flight, Layout, Objectives, Problem, ProblemBuilder, Result, Role, Rules, Simulator, Traffic, TrafficContext,
};
use indexmap::{IndexMap, IndexSet};
use rayon::prelude::*;

use super::file::Setup;

use super::own::Method;
use super::presentation::REFERENCE;
use super::record::{Dimension, Labels};
use super::size;
use super::variants::{Part, Variant};
use crate::lists::{self, some_of};
use crate::options::Columns;
use crate::output::{csv, file_name};
use crate::panics;

pub struct Instance {
    /// Its file, under the folder of instances.
    pub path: String,
    pub csv: String,
}

/// An instance under one set of rules and objectives, on one layout.
pub struct Problems {
    pub own: Problem,
    /// The same under all the experiment's objectives, if those are more.
    pub scoring: Option<Problem>,
    /// Its proven optimum, which all its simulations share.
    pub hindsight: OnceLock<Option<Vec<i64>>>,
}

/// The error is what a plugin panicked with while it was built.
type Case = Arc<Result<Problems, String>>;

pub struct Run<'a> {
    pub labels: Labels,
    pub case: Case,
    /// `None` for the reference.
    pub solver: Option<&'a Method>,
    /// With the seed of its forecasts.
    pub simulation: Option<(&'a Simulator, u64)>,
}

pub struct Design<'a> {
    pub setup: &'a Setup,
    pub instances: Vec<Instance>,
    pub runs: Vec<Run<'a>>,
    /// What it allows, but its author most likely did not mean.
    pub warnings: Vec<String>,
    /// So far, with those that `only_on` leaves without runs: a case's number says which instance it is on.
    cases: usize,
}

/// An instance that is still to be made.
struct Order<'a> {
    traffic: &'a Part<Box<dyn Traffic>>,
    rules: &'a Part<Rules>,
    index: usize,
    name: String,
}

impl<'a> Design<'a> {
    pub fn new(setup: &'a Setup) -> Result<Self> {
        let orders = orders(setup)?;
        size::check(setup, orders.len(), 0)?;
        // The first instance of a traffic stands for the others.
        let alike = orders.chunk_by(|_, next| next.index > 0);
        let flights = alike.map(|alike| Ok(alike.len() * builder_of(setup, &alike[0])?.flights().len()));
        size::check(setup, orders.len(), flights.sum::<Result<usize>>()?)?;
        let made: Vec<Result<_>> = orders.par_iter().map(|order| make(setup, order)).collect();
        let mut design = Self { setup, instances: Vec::new(), runs: Vec::new(), warnings: Vec::new(), cases: 0 };
        let (mut paths, mut queues) = (IndexSet::new(), IndexMap::<&str, UsedQueues>::new());
        let mut is_without_waits = false;
        for (order, made) in orders.iter().zip(made) {
            let (flights, cases) = made?;
            is_without_waits |= has_only_takeoffs(&flights);
            design.instances.push(Instance { path: free_path(setup, order, &mut paths), csv: csv::flights(&flights) });
            for ((layout, goal), case) in settings(setup).zip(cases) {
                let Some(case) = case else {
                    design.cases += setup.simulations.len().max(1);
                    continue;
                };
                if let Ok(Problems { own, .. }) = &*case {
                    let used = queues.entry(&layout.variant.name).or_default().entry(&order.traffic.variant.name);
                    let own_queues = own.flights().iter().filter_map(|flight| own.queue_of(flight.id()));
                    used.or_default().extend(own_queues.collect::<IndexSet<_>>().into_iter().map(str::to_owned));
                }
                let simulations =
                    setup.simulations.iter().map(Some).chain(setup.simulations.is_empty().then_some(None));
                simulations.for_each(|it| design.add_runs(order, [&layout.variant, &goal.variant], it, &case));
            }
        }
        design.warnings =
            setup.layouts.iter().filter_map(|it| unused_queues(it, queues.get(&*it.variant.name)?)).collect();
        design.warnings.extend(design.remarks_of_objectives().into_iter().chain(setup.own.warning()));
        design.warnings.extend(is_without_waits.then(|| "some flights are from a log without off-block times, so their `ready` is their real take-off; delays and savings on them mean nothing".into()));
        Ok(design)
    }

    fn remarks_of_objectives(&self) -> Vec<String> {
        const MOST: usize = 8;
        let cases =
            self.runs.iter().filter(|run| run.solver.is_none()).filter_map(|run| run.case.as_ref().as_ref().ok());
        let problems = || cases.clone().map(|it| it.scoring.as_ref().unwrap_or(&it.own));
        let remarks: IndexSet<&String> = problems().flat_map(Problem::remarks).collect();
        let more =
            (remarks.len() > MOST).then(|| format!("the objectives gave {} more warnings", remarks.len() - MOST));
        let assumed = problems()
            .take(1)
            .flat_map(Problem::assumptions)
            .map(|it| format!("proofs assume, as on the first instance, that {it}"));
        remarks.iter().take(MOST).map(|it| it.to_string()).chain(more).chain(assumed).collect()
    }

    fn add_runs(
        &mut self,
        order: &Order<'_>,
        [layout, goal]: [&Variant; 2],
        simulation: Option<&'a Part<Simulator>>,
        case: &Case,
    ) {
        let Setup { solvers, seeds, goals, .. } = self.setup;
        let mut reference = REFERENCE.to_owned();
        while solvers.iter().any(|solver| solver.variant.name == reference) {
            reference += "-reference";
        }
        let (traffic, rules) = (&order.traffic.variant, &order.rules.variant);
        let parts = [
            (Dimension::Traffic, traffic),
            (Dimension::Layout, layout),
            (Dimension::Rules, rules),
            (Dimension::Objectives, goal),
        ];
        let parts = parts.into_iter().chain(simulation.map(|part| (Dimension::Simulation, &part.variant)));
        let of_case = Labels {
            run: self.runs.len() + 1,
            case: self.cases,
            traffic: traffic.name.clone(),
            instance: order.name.clone(),
            layout: layout.name.clone(),
            rules: rules.name.clone(),
            solver: reference,
            sweep: parts.flat_map(|(dimension, variant)| swept(dimension, variant)).collect(),
            objectives: goals.are_named.then(|| goal.name.clone()),
            seed: None,
            simulation: simulation.map(|part| part.variant.name.clone()),
        };
        self.cases += 1;
        let setup = self.setup;
        let simulated =
            |seed| simulation.map(|part| (&part.loaded, seed_of_forecasts(setup, &part.loaded, order, seed)));
        self.runs.push(Run { labels: of_case.clone(), case: case.clone(), solver: None, simulation: None });
        for (Part { variant, loaded }, seeds) in solvers.iter().zip(seeds) {
            for &seed in seeds.iter().filter(|_| variant.runs_on(layout)) {
                let mut labels =
                    Labels { run: self.runs.len() + 1, solver: variant.name.clone(), seed, ..of_case.clone() };
                labels.sweep.extend(swept(Dimension::Solver, variant));
                self.runs.push(Run { labels, case: case.clone(), solver: Some(loaded), simulation: simulated(seed) });
            }
        }
    }
}

/// Each traffic, instance and repeat has forecasts of its own. All layouts, rules and solvers meet the same.
fn seed_of_forecasts(setup: &Setup, simulation: &Simulator, order: &Order<'_>, seed: Option<u64>) -> u64 {
    let of_instance = simulation.simulation().seed.wrapping_add((order.index as u64) << 32);
    if setup.shares_forecasts {
        return of_instance;
    }
    let own = format!("{of_instance} {} {}", seed.or(setup.first_seed).unwrap_or(1), order.traffic.variant.name);
    own.bytes().fold(0, |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3))
}

/// As `calibrate` writes them where nothing shows when a flight began to wait.
fn has_only_takeoffs(flights: &[Flight]) -> bool {
    let mut logged = flights.iter().filter(|flight| !flight.get("actual").is_empty()).peekable();
    logged.peek().is_some() && logged.all(|it| it.get("aobt").is_empty() && it.get("actual").parse() == Ok(it.ready()))
}

fn swept(dimension: Dimension, variant: &Variant) -> impl Iterator<Item = (String, String)> {
    variant.sweep.iter().map(move |(key, value)| (format!("{}.{key}", dimension.name()), value.clone()))
}

/// In the order of an instance's cases.
fn settings(setup: &Setup) -> impl Iterator<Item = (&Part<Layout>, &Part<Objectives>)> {
    setup.layouts.iter().flat_map(|layout| setup.goals.parts.iter().map(move |goal| (layout, goal)))
}

/// `taken` is in lower case, since some file systems tell no case apart.
fn free_path(setup: &Setup, order: &Order<'_>, taken: &mut IndexSet<String>) -> String {
    let rules = if setup.rules.len() > 1 { format!("-{}", order.rules.variant.name) } else { String::new() };
    let stem = format!("{}/{}", file_name(&order.traffic.variant.name), file_name(&format!("{}{rules}", order.name)));
    let mut paths = (1..).map(|copy| if copy == 1 { format!("{stem}.csv") } else { format!("{stem}-{copy}.csv") });
    paths.find(|path| taken.insert(path.to_lowercase())).unwrap_or_default()
}

/// By traffic: the queues of one layout that its flights come through.
type UsedQueues<'a> = IndexMap<&'a str, IndexSet<String>>;

fn unused_queues(Part { variant, loaded: layout }: &Part<Layout>, used: &UsedQueues) -> Option<String> {
    let queues: Vec<&str> = layout.spots(Role::Queue).map(|queue| layout.graph()[queue].name()).collect();
    let (mut unused, mut sources) = (IndexSet::new(), IndexSet::new());
    for (traffic, own) in used.iter().filter(|_| queues.len() > 1) {
        for queue in queues.iter().filter(|queue| !own.contains(**queue)) {
            unused.insert(format!("`{queue}`"));
            sources.insert(format!("`{traffic}`"));
        }
    }
    (!unused.is_empty()).then(|| {
        format!(
            "on layout `{}`, no flight of traffic {} comes through the queue {}; give `poisson` odds under `queues`, or a list a column `queue`",
            variant.name,
            some_of(&sources, 4),
            some_of(&unused, 6)
        )
    })
}

fn with_context<T>(setup: &Setup, rules: &Rules, work: impl FnOnce(&TrafficContext<'_>) -> T) -> T {
    let columns = Columns::of(rules, &setup.goals.scored, setup.layouts.iter().map(|it| &it.loaded));
    let mut context = TrafficContext::new(&setup.folder, rules, &columns.required).with_wake_table(lists::wake_of_type);
    context.optional_columns = &columns.optional;
    work(&context)
}

fn orders(setup: &Setup) -> Result<Vec<Order<'_>>> {
    let mut orders = Vec::new();
    for traffic in &setup.traffic {
        for rules in &setup.rules {
            let names = with_context(setup, &rules.loaded, |context| traffic.loaded.instances(context));
            let names = names.map_err(|error| error.at(traffic.variant.setting.location()))?;
            orders.extend(names.into_iter().enumerate().map(|(index, name)| Order { traffic, rules, index, name }));
        }
    }
    Ok(orders)
}

fn builder_of(setup: &Setup, order: &Order<'_>) -> Result<ProblemBuilder> {
    let builder =
        with_context(setup, &order.rules.loaded, |context| order.traffic.loaded.problem(order.index, context));
    Ok(builder.map_err(|error| error.at(order.traffic.variant.setting.location()))?.rules(order.rules.loaded.clone()))
}

fn make<'a>(setup: &'a Setup, order: &Order<'_>) -> Result<(Vec<Flight>, Vec<Option<Case>>)> {
    let at_traffic = |error: Error| error.at(order.traffic.variant.setting.location());
    let (builder, scored) = (builder_of(setup, order)?, setup.goals.scored.names().count());
    // By layout. All its lists of objectives share it.
    let mut scorings = IndexMap::<&str, Problem>::new();
    let mut build = |layout: &'a Part<Layout>, goal: &Objectives| -> Result<Problems> {
        let under = |objectives: &Objectives| {
            builder.clone().layout(layout.loaded.clone()).objectives(objectives.clone()).build()
        };
        let has_more = scored > goal.names().count();
        if has_more && !scorings.contains_key(&*layout.variant.name) {
            scorings.insert(&layout.variant.name, under(&setup.goals.scored)?);
        }
        let scoring = scorings.get(&*layout.variant.name).filter(|_| has_more).cloned();
        Ok(Problems { own: under(goal)?, scoring, hindsight: OnceLock::new() })
    };
    let mut case = |layout, goal: &Objectives| match panics::catch(|| build(layout, goal)) {
        Ok(built) => Ok(Arc::new(Ok(built.map_err(at_traffic)?))),
        Err(panic) => Ok(Arc::new(Err(panic))),
    };
    let cases = settings(setup).map(|(layout, goal)| {
        goal.variant.runs_on(&order.traffic.variant).then(|| case(layout, &goal.loaded)).transpose()
    });
    Ok((builder.flights().to_vec(), cases.collect::<Result<_>>()?))
}
