//! The studies of a real airport, which write a folder.

use std::path::PathBuf;

use holdshort::{Calibration, Capacity, Findings};
use pyo3::prelude::*;
use serde::Deserialize;
use serde_json::Value;

use crate::case::{Source, inputs};
use crate::job::{Job, Stage};
use crate::{parse, setting};

/// The sentences that the report opens with, and the notes.
type Said = (Vec<String>, Vec<String>);

#[derive(Deserialize)]
struct CalibrationKeys {
    rules: Value,
    fit_until: Option<String>,
    threads: usize,
}

#[derive(Deserialize)]
struct CapacityKeys {
    layout: Value,
    rules: Value,
    delay: Vec<u32>,
    seed: u32,
    work_limit: Option<u32>,
    threads: usize,
}

fn said(findings: Findings) -> Said {
    (findings.sentences, findings.notes)
}

#[pyfunction]
pub fn calibrate(py: Python<'_>, log: Source, reading: &str, keys: &str, out: PathBuf) -> PyResult<Said> {
    let (keys, job): (CalibrationKeys, _) = (parse(keys, "calibrate")?, Job::default());
    let rules = setting(&keys.rules, "rules");
    holdshort::Rules::from_setting(&rules).map_err(|error| Stage::Settings.raise(&error))?;
    let study = Calibration::new(inputs(log, reading)?, rules).fit_until(keys.fit_until).interrupt(job.interrupt());
    job.run(py, Stage::Flights, keys.threads, || study.run_into(out)).map(said)
}

#[pyfunction]
pub fn capacity(py: Python<'_>, flights: Source, reading: &str, keys: &str, out: PathBuf) -> PyResult<Said> {
    let (keys, job): (CapacityKeys, _) = (parse(keys, "capacity")?, Job::default());
    let study =
        Capacity::new(inputs(flights, reading)?, setting(&keys.layout, "layout"), setting(&keys.rules, "rules"));
    let study = study.delays(keys.delay).seed(keys.seed).work_limit(keys.work_limit);
    job.run(py, Stage::Settings, keys.threads, || study.interrupt(job.interrupt()).run_into(out)).map(said)
}
