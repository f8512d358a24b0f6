//! An experiment, with the frames and functions that Python has put into it.

use std::path::PathBuf;
use std::sync::Arc;

use holdshort::{Entry, Error, Experiment, OwnParts, Problem, Row};
use pyo3::prelude::*;

use crate::criteria::{Cost, Goal, Told, records};
use crate::job::{Job, Stage};
use crate::{parse, setting};

#[derive(FromPyObject)]
pub struct Parts {
    /// Each with the names of its traffic and its instance.
    lists: Vec<(String, String, Vec<u8>)>,
    durations: Vec<String>,
    goals: Vec<Goal>,
    /// Each with its name and version. `order(flights as JSON)` gives ids.
    solvers: Vec<(String, String, Py<PyAny>)>,
}

impl Parts {
    fn into_own(self, job: &Job) -> OwnParts {
        let (mut own, durations) = (OwnParts::default(), Arc::<[String]>::from(self.durations));
        for (traffic, instance, content) in self.lists {
            own = own.list(&traffic, &instance, content);
        }
        for goal in self.goals.into_iter().map(Arc::new) {
            let cost = Cost { job: job.clone(), goal: goal.clone(), told: Told::ByRecord(durations.clone()) };
            own = own.objective(&goal.name, &goal.version, cost);
        }
        for (name, version, order) in self.solvers {
            let durations = durations.clone();
            own = own.solver(&name, &version, move |problem: &Problem| {
                let flights = records(problem, problem.arrivals().filter(|it| it.departed().is_none()), &durations);
                // An exception fails this run alone.
                let ids = Python::attach(|py| order.call1(py, (flights,))?.extract::<Vec<String>>(py));
                Ok(ids
                    .map_err(|raised| Error::new(format!("it raised {raised}")))?
                    .into_iter()
                    .map(Entry::new)
                    .collect())
            });
        }
        own
    }
}

type Cells = Vec<Vec<Option<String>>>;

/// An experiment's columns, rows and warnings.
#[pyfunction]
pub fn run(
    py: Python<'_>,
    source: &str,
    parts: Parts,
    out: Option<PathBuf>,
    threads: usize,
) -> PyResult<(Vec<String>, Cells, Vec<String>)> {
    let (source, job): (serde_json::Value, _) = (parse(source, "experiment")?, Job::default());
    let own = parts.into_own(&job);
    let results = job.run(py, Stage::Settings, threads, || {
        let experiment = match source.as_str() {
            Some(path) => Experiment::load(path)?,
            None => Experiment::with_parts(&setting(&source, "experiment"), own)?,
        };
        let experiment = experiment.interrupt(job.interrupt());
        out.map_or_else(|| experiment.run(), |folder| experiment.run_into(folder))
    })?;
    let cells = |row: &Row| results.columns().iter().map(|name| row.get(name).map(str::to_owned)).collect();
    Ok((results.columns().to_vec(), results.rows().iter().map(cells).collect(), results.warnings().to_vec()))
}
