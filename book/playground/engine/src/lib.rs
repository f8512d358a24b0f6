//! What the book's playground asks of holdshort. `page/protocol.ts` has the same questions and answers as types.

mod airport;
mod case;
mod command;
mod flights;
mod layout;
mod mistake;
mod solving;

use holdshort::{Plugin, Preset, Result};
use serde::Deserialize;
use serde_json::{Value, json};
use wasm_bindgen::prelude::wasm_bindgen;

use case::Case;
use layout::Edit;

#[derive(Deserialize)]
#[serde(tag = "ask", rename_all = "lowercase")]
enum Question {
    Presets,
    Check { case: Case },
    Solve { case: Case },
    Command { case: Case },
    Generate { case: Case, settings: Value },
    Sketch { layout: String },
    Edit { layout: String, edits: Vec<Edit> },
    Runways { name: String, airport: Option<String> },
    Draft { name: String, airport: Option<String>, runway: String },
}

/// The question and its answer are JSON. `file` is the flight list or the airport that it is about.
#[wasm_bindgen]
pub fn answer(question: &str, file: Vec<u8>) -> Result<String, String> {
    let answer = match serde_json::from_str(question).map_err(|error| error.to_string())? {
        Question::Presets => presets(),
        Question::Check { case } => Ok(flights::check(&case, file)),
        Question::Solve { case } => solving::solve(&case, file),
        Question::Command { case } => command::script(&case, &file).map(Value::from),
        Question::Generate { case, settings } => flights::generate(&case, &settings).map(Value::from),
        Question::Sketch { layout } => Ok(layout::sketch(&layout)),
        Question::Edit { layout, edits } => layout::edited(&layout, &edits).map(Value::from),
        Question::Runways { name, airport } => airport::runways(&name, &file, airport.as_deref()),
        Question::Draft { name, airport, runway } => airport::draft(&name, &file, airport.as_deref(), runway),
    };
    answer.map(|answer| answer.to_string()).map_err(|error| error.to_string())
}

fn presets() -> Result<Value> {
    let texts = |family| Preset::all(family).iter().map(|it| (it.name(), it.text())).collect::<Value>();
    let objectives = Plugin::all()?.into_iter().filter(|it| it.family() == "objective");
    let needs_no_setting = |it: &&Plugin| holdshort::Objectives::load(it.name()).is_ok();
    let objectives: Value = objectives.filter(needs_no_setting).map(|it| (it.name(), it.name())).collect();
    Ok(
        json!({ "layout": texts("layout"), "rules": texts("rules"), "solver": texts("solver"), "objective": objectives }),
    )
}
