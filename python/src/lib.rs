//! The module `holdshort._native`: the library's calls, with JSON for their settings. `python/holdshort` is its face.

#![cfg(feature = "python")]

mod airport;
mod case;
mod criteria;
mod experiment;
mod job;

use std::ffi::OsString;

use holdshort::{Format, Layout, Location, Setting};
use pyo3::prelude::*;

use job::Stage;

/// A plan with its problem, which can be written in any format.
#[pyclass(frozen, module = "holdshort._native")]
struct Plan(holdshort::Plan);

#[pymethods]
impl Plan {
    fn ran_out_of_memory(&self) -> bool {
        self.0.answer().stopped == Some(holdshort::Stop::Memory)
    }

    fn render(&self, format: &str) -> PyResult<String> {
        self.0.render(self::format(format)).map_err(|error| Stage::Search.raise(&error))
    }
}

fn format(name: &str) -> Format {
    match name {
        "json" => Format::Json,
        "csv" => Format::Csv,
        "html" => Format::Html,
        _ => Format::Table,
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
fn objectives() -> Vec<&'static str> {
    let plugins = holdshort::Plugin::all().unwrap_or_default().into_iter();
    plugins.filter(|plugin| plugin.family() == "objective").map(|plugin| plugin.name()).collect()
}

#[pyfunction]
fn presets(family: &str) -> Vec<&'static str> {
    holdshort::Preset::all(family).iter().map(|preset| preset.name()).collect()
}

#[pyfunction]
fn main(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| holdshort::main_with(arguments))
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::airport::{calibrate, capacity};
    #[pymodule_export]
    use super::case::{Case, read};
    #[pymodule_export]
    use super::experiment::run;
    #[pymodule_export]
    use super::{Plan, layout, main, objectives, presets};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
