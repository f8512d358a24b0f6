//! The module `holdshort._native`: the library's calls, with JSON for their settings. `python/holdshort` is its face.

#![cfg(feature = "python")]

mod case;
mod criteria;
mod job;

use std::ffi::OsString;
use std::path::PathBuf;

use holdshort::{Experiment, Format, Layout, Location, Setting};
use pyo3::prelude::*;

use job::{Job, Stage};

/// A plan with its problem, which can be written in any format.
#[pyclass(frozen, module = "holdshort._native")]
struct Plan(holdshort::Plan);

#[pymethods]
impl Plan {
    fn ran_out_of_memory(&self) -> bool {
        self.0.answer().stopped == Some(holdshort::Stop::Memory)
    }

    fn render(&self, format: &str) -> PyResult<String> {
        let format = match format {
            "json" => Format::Json,
            "csv" => Format::Csv,
            "html" => Format::Html,
            _ => Format::Table,
        };
        self.0.render(format).map_err(|error| Stage::Search.raise(&error))
    }
}

/// A name, a path or a table, which `argument` gave as JSON.
fn setting(json: &serde_json::Value, argument: &str) -> Setting {
    Setting::from_json(json, &Location::file(format!("the argument `{argument}`")))
}

fn parse<T: serde::de::DeserializeOwned>(json: &str, argument: &str) -> PyResult<T> {
    let value = serde_json::from_str(json).map_err(|error| holdshort::Error::new(format!("`{argument}`: {error}")));
    value.and_then(|value| setting(&value, argument).parse()).map_err(|error| Stage::Settings.raise(&error))
}

/// A layout's name, description, table as JSON, and drawing.
#[pyfunction]
fn layout(source: &str) -> PyResult<(String, String, String, String)> {
    let source = setting(&parse(source, "layout")?, "layout");
    let both = Layout::from_setting(&source).and_then(|layout| Ok((layout, source.resolve("layout")?)));
    let (layout, table) = both.map_err(|error| Stage::Settings.raise(&error))?;
    Ok((layout.name().into(), layout.description().into(), table.to_json().to_string(), holdshort::draw(&layout)))
}

#[pyfunction]
fn presets(family: &str) -> Vec<&'static str> {
    holdshort::Preset::all(family).iter().map(|preset| preset.name()).collect()
}

type Cells = Vec<Vec<Option<String>>>;

/// An experiment's columns, rows and warnings.
#[pyfunction]
fn run(
    py: Python<'_>,
    source: &str,
    out: Option<PathBuf>,
    threads: usize,
) -> PyResult<(Vec<String>, Cells, Vec<String>)> {
    let (source, job): (serde_json::Value, _) = (parse(source, "experiment")?, Job::default());
    let results = job.run(py, Stage::Settings, threads, || {
        let experiment = match source.as_str() {
            Some(path) => Experiment::load(path)?,
            None => Experiment::from_setting(&setting(&source, "experiment"))?,
        };
        let experiment = experiment.interrupt(job.interrupt());
        out.map_or_else(|| experiment.run(), |folder| experiment.run_into(folder))
    })?;
    let cells = |row: &holdshort::Row| results.columns().iter().map(|name| row.get(name).map(str::to_owned)).collect();
    Ok((results.columns().to_vec(), results.rows().iter().map(cells).collect(), results.warnings().to_vec()))
}

#[pyfunction]
fn main(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| holdshort::main_with(arguments))
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::case::{Case, read};
    #[pymodule_export]
    use super::{Plan, layout, main, presets, run};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
