//! Solves the page's case, and tells the page how far it has come.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use holdshort::playground::verdict;
use holdshort::{Format, Objectives, Planner, Result};
use serde_json::{Value, json};
use wasm_bindgen::prelude::wasm_bindgen;

use crate::case::Case;

#[wasm_bindgen]
extern "C" {
    /// The worker's. It is given the scores as JSON, and says whether to stop.
    #[wasm_bindgen(js_name = reportProgress)]
    fn report_progress(scores: &str) -> bool;
}

pub fn solve(case: &Case, list: Vec<u8>) -> Result<Value> {
    let problem = case.inputs(list)?.load()?.problem;
    let (objectives, interrupt) = (problem.objectives().clone(), Arc::new(AtomicBool::new(false)));
    let limits = case.limits()?.with_interrupt(interrupt.clone()).with_observer(move |progress| {
        let scores = scores(&objectives, progress.best, Some(progress.bound));
        interrupt.fetch_or(report_progress(&scores.to_string()), Relaxed);
    });
    let plan = Planner::new(case.solver()?).limits(limits).plan(&problem)?;
    let answer = plan.answer();
    Ok(json!({
        "status": answer.status,
        "scores": scores(problem.objectives(), answer.objective.as_deref(), answer.bound.as_deref()),
        "seconds": answer.seconds,
        "work": answer.work,
        "verdict": verdict(&plan),
        "page": plan.render(Format::Html)?,
        "json": plan.render(Format::Json)?,
    }))
}

/// By objective, as tables write them.
fn scores(objectives: &Objectives, best: Option<&[i64]>, bound: Option<&[i64]>) -> Value {
    let score = |(index, name): (usize, &str)| {
        // Values are compared in order, so a bound says nothing of an objective until those before it are settled.
        let binds = index == 0 || best.zip(bound).is_some_and(|(best, bound)| best[..index] == bound[..index]);
        let written = |values: Option<&[i64]>| Some(objectives.unit(index).write(*values?.get(index)?));
        json!({ "name": name, "best": written(best), "bound": written(bound.filter(|_| binds)) })
    };
    objectives.names().enumerate().map(score).collect()
}
