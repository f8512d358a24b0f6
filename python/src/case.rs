//! A case that has been read, and the calls on it.

use std::collections::{BTreeMap, HashMap};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use holdshort::{
    Checked, Entry, Errors, Inputs, Layout, Limits, Loaded, Objectives, Planner, Reading, Result, Rules, Seconds,
    Simulator, Slots, Solver, Unwanted,
};
use pyo3::prelude::*;
use serde::Deserialize;
use serde_json::Value;

use crate::criteria::{Cost, Gaps, Goal, Limit, Stated, Told, records};
use crate::job::{Job, Stage};
use crate::{Plan, format, parse, setting};

/// A file, or what one would hold.
#[derive(FromPyObject)]
pub enum Source {
    Content(String, Vec<u8>),
    Path(PathBuf),
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct ReadingKeys {
    columns: BTreeMap<String, String>,
    map: BTreeMap<String, BTreeMap<String, String>>,
    defaults: BTreeMap<String, String>,
    r#where: Vec<String>,
    drop: Vec<Unwanted>,
    ignore: Vec<String>,
    no_header: bool,
    time_format: Option<String>,
    sheet: Option<String>,
    encoding: Option<String>,
    airport: Option<String>,
    zone: Option<String>,
    in_order: bool,
    file: Option<PathBuf>,
}

#[derive(Deserialize)]
struct CaseKeys {
    layout: Value,
    rules: Value,
    criteria: Criteria,
    slots: Slots,
    now: Option<String>,
}

#[derive(Deserialize)]
struct Criteria {
    objective: Value,
    at_most: Vec<(Value, String)>,
}

impl Criteria {
    fn objectives(&self, slots: Slots, goals: &[Arc<Goal>], job: &Job, told: &Told) -> Result<Objectives> {
        let cost = |goal: &Arc<Goal>| Cost { job: job.clone(), goal: goal.clone(), told: told.clone() };
        let own = &goals.iter().fold(Objectives::default(), |own, goal| own.with(&goal.name, cost(goal)));
        let listed = slots.apply(Objectives::from_setting_among(&setting(&self.objective, "objective"), own)?)?;
        self.at_most
            .iter()
            .try_fold(listed, |all, (capped, most)| all.at_most_among(&setting(capped, "at_most"), most, own))
    }
}

#[derive(Deserialize)]
struct SearchKeys {
    solver: Value,
    time_limit: Option<f64>,
    work_limit: Option<u64>,
    megabytes: f64,
    seed: u64,
    threads: usize,
}

#[derive(Deserialize)]
struct DayKeys {
    error: Option<f64>,
    errors: Option<Value>,
    days: usize,
}

pub fn inputs(flights: Source, keys: &str) -> PyResult<Inputs> {
    let (keys, mut reading): (ReadingKeys, _) = (parse(keys, "reading")?, Reading::default());
    reading = keys.columns.iter().fold(reading, |reading, (field, header)| reading.column(field, header));
    for (field, values) in &keys.map {
        reading = values.iter().fold(reading, |reading, (from, to)| reading.map(field, from, to));
    }
    reading = keys.defaults.iter().fold(reading, |reading, (field, value)| reading.fill(field, value));
    let filtered = keys.r#where.iter().try_fold(reading, |reading, test| reading.only_where(test));
    reading = keys.drop.into_iter().fold(filtered.map_err(|error| Stage::Settings.raise(&error))?, Reading::drop);
    reading = keys.ignore.iter().fold(reading, |reading, header| reading.ignore(header));
    reading = keys.time_format.iter().fold(reading, |reading, format| reading.time_format(format));
    reading = keys.sheet.iter().fold(reading, |reading, name| reading.sheet(name));
    reading = keys.encoding.iter().fold(reading, |reading, name| reading.encoding(name));
    reading = keys.airport.iter().fold(reading, |reading, code| reading.airport(code));
    reading = keys.zone.iter().fold(reading, |reading, offset| reading.zone(offset));
    reading = keys.file.iter().fold(reading, Reading::saved_in);
    reading = if keys.in_order { reading.in_order() } else { reading };
    let inputs = match flights {
        Source::Content(name, bytes) => Inputs::of_bytes(&name, bytes),
        Source::Path(path) => Inputs::new(path),
    };
    Ok(inputs.reading(if keys.no_header { reading.no_header() } else { reading }))
}

fn or_raise<T>(result: Result<T>) -> PyResult<T> {
    result.map_err(|error| Stage::Settings.raise(&error))
}

/// The list as CSV, and the notes on it.
#[pyfunction]
pub fn read(py: Python<'_>, flights: Source, reading: &str, rules: &str) -> PyResult<(String, Vec<String>)> {
    let rules = or_raise(Rules::from_setting(&setting(&parse(rules, "rules")?, "rules")))?;
    let inputs = inputs(flights, reading)?.rules(rules);
    let understood = py.detach(|| inputs.understand()).map_err(|error| Stage::Flights.raise(&error))?;
    Ok((understood.csv, understood.notes))
}

/// A Python separation's name, the class of each flight by id, and the gaps between classes.
type Classed = (String, HashMap<String, usize>, Vec<Vec<Seconds>>);

/// Good for one call.
#[pyclass(module = "holdshort._native")]
pub struct Case {
    loaded: Loaded,
    criteria: Criteria,
    /// The functions that those name.
    goals: Vec<Arc<Goal>>,
    slots: Slots,
    job: Job,
}

#[pymethods]
impl Case {
    #[new]
    fn new(py: Python<'_>, flights: Source, reading: &str, case: &str, goals: Vec<Goal>) -> PyResult<Self> {
        let (goals, job) = (Vec::from_iter(goals.into_iter().map(Arc::new)), Job::default());
        let keys: CaseKeys = parse(case, "slots")?;

        let inputs = inputs(flights, reading)?
            .layout(or_raise(Layout::from_setting(&setting(&keys.layout, "layout")))?)
            .rules(or_raise(Rules::from_setting(&setting(&keys.rules, "rules")))?)
            .objectives(or_raise(keys.criteria.objectives(keys.slots, &goals, &job, &Told::NotYet))?)
            .now(keys.now);
        let loaded = py.detach(|| inputs.load()).map_err(|error| Stage::Flights.raise(&error))?;
        Ok(Self { loaded, criteria: keys.criteria, goals, slots: keys.slots, job })
    }

    fn notes(&self) -> Vec<String> {
        self.loaded.notes.clone()
    }

    fn now(&self) -> Option<Seconds> {
        self.loaded.problem.now()
    }

    fn flights(&self, durations: Vec<String>) -> String {
        records(&self.loaded.problem, self.loaded.problem.flights().iter(), &durations)
    }

    /// Builds the problem again with Python's criteria.
    fn add(&mut self, py: Python<'_>, gaps: Vec<Classed>, limits: Vec<Stated>) -> PyResult<()> {
        let (problem, job) = (&self.loaded.problem, &self.job);
        let (mut rules, mut builder) = (problem.rules().clone(), problem.to_builder());
        let objectives = or_raise(self.criteria.objectives(self.slots, &self.goals, job, &Told::ById))?;
        for (number, (name, classes, by_class)) in gaps.into_iter().enumerate() {
            let column = format!("class in separation {number}");
            builder = builder.map_flights(|flight| {
                let class = classes[flight.id()].to_string();
                flight.with(column.as_str(), class)
            });
            rules = rules.with(&name, Gaps { column, by_class });
        }
        for stated in limits {
            rules = rules.with_constraint(&stated.name.clone(), Limit { job: job.clone(), stated: Arc::new(stated) });
        }
        let builder = builder.rules(rules).objectives(objectives);
        self.loaded.problem = job.run(py, Stage::Criteria, 1, || builder.build())?;
        Ok(())
    }

    fn solve(
        &self,
        py: Python<'_>,
        search: &str,
        start: Option<Source>,
        buffer: u32,
        progress: Option<Py<PyAny>>,
    ) -> PyResult<Plan> {
        let (solver, mut limits, threads) = self.search(search)?;
        if let Some(progress) = progress {
            let (job, started) = (self.job.clone(), Instant::now());
            limits = limits.with_observer(move |now| {
                let told = (now.best, now.bound, started.elapsed().as_secs_f64());
                if job.call(|py| progress.call1(py, told)?.is_truthy(py)).unwrap_or(false) {
                    job.stop();
                }
            });
        }
        let planner = Planner::new(solver).limits(limits).start(self.plan(start)?).buffer(buffer);
        self.job.run(py, Stage::Search, threads, || planner.plan(&self.loaded.problem)).map(Plan)
    }

    /// The front in each of the `formats`, and the plans of its points.
    fn front(
        &self,
        py: Python<'_>,
        search: &str,
        start: Option<Source>,
        formats: Vec<String>,
    ) -> PyResult<(Vec<String>, Vec<Plan>)> {
        let ((solver, limits, threads), problem) = (self.search(search)?, &self.loaded.problem);
        let first = if self.slots == Slots::Soft { 2 } else { 0 };
        let traded = (first..problem.objectives().names().count()).map(|it| problem.objectives().only(it));
        or_raise(self.slots.check_for_a_front(&traded.fold(Objectives::default(), |all, it| all.then(&it))))?;
        let planner = Planner::new(solver).limits(limits).start(self.plan(start)?);
        self.job.run(py, Stage::Search, threads, || {
            let front = planner.front(problem)?;
            let written = formats.iter().map(|name| front.render(format(name))).collect::<Result<_>>()?;
            Ok((written, front.into_plans().into_iter().map(Plan).collect()))
        })
    }

    /// The integer program, and its warnings.
    fn export(&self, py: Python<'_>, as_lp: bool) -> PyResult<(String, Vec<String>)> {
        self.job.run(py, Stage::Search, 1, || {
            let program = self.loaded.problem.integer_program()?;
            Ok((if as_lp { program.to_lp() } else { program.to_mps() }, program.warnings().to_vec()))
        })
    }

    /// The verdict as JSON and in words.
    fn check(&self, py: Python<'_>, search: &str, plan: Source, days: &str) -> PyResult<(String, String)> {
        let DayKeys { error, errors, days } = parse(days, "error")?;
        let measured = or_raise(errors.map(|it| Errors::from_setting(&setting(&it, "errors"))).transpose())?;
        let ((_, limits, threads), plan) = (self.search(search)?, self.plan(Some(plan))?.unwrap_or_default());
        self.job.run(py, Stage::Search, threads, || {
            let mut checked = Checked::new(&self.loaded.problem, &plan, &limits);
            if let Some(errors) = measured.or(error.map(Errors::Normal)) {
                checked = checked.on_other_days(&errors, days, &limits)?;
            }
            Ok((checked.to_json(), checked.to_text(usize::MAX)))
        })
    }

    fn simulate(&self, py: Python<'_>, search: &str, simulation: &str, progress: Option<Py<PyAny>>) -> PyResult<Plan> {
        let ((solver, limits, threads), job) = (self.search(search)?, self.job.clone());
        let simulation = setting(&parse(simulation, "simulation")?, "simulation");
        let simulator = or_raise(Simulator::from_setting(&simulation, solver))?.limits(limits.clone());
        let simulator = simulator.observer(move |gone| {
            let wants_stop = |progress: &Py<PyAny>| job.call(|py| progress.call1(py, (gone,))?.is_truthy(py));
            if progress.as_ref().map(wants_stop).is_some_and(|stop| stop.unwrap_or(false)) {
                job.stop();
            }
        });
        let play = || holdshort::Plan::with_hindsight(simulator.play(&self.loaded.problem)?, &limits);
        self.job.run(py, Stage::Search, threads, play).map(Plan)
    }
}

impl Case {
    fn search(&self, keys: &str) -> PyResult<(Solver, Limits, usize)> {
        let keys: SearchKeys = parse(keys, "limits")?;
        let time = keys.time_limit.map(|seconds| Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX));
        let limits = Limits::none()
            .with_time(time)
            .with_work(keys.work_limit.unwrap_or(u64::MAX))
            .with_memory((keys.megabytes * 1e6) as usize)
            .with_seed(keys.seed)
            .with_interrupt(self.job.interrupt());
        Ok((or_raise(Solver::from_setting(&setting(&keys.solver, "solver")))?, limits, keys.threads))
    }

    fn plan(&self, source: Option<Source>) -> PyResult<Option<Vec<Entry>>> {
        let read = |source| match source {
            Source::Content(name, bytes) => self.loaded.read_plan_bytes(&name, bytes),
            Source::Path(path) => self.loaded.read_plan(path),
        };
        source.map(read).transpose().map_err(|error| Stage::Flights.raise(&error))
    }
}
