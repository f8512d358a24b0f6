//! What `holdshort import airport` does, with its defaults.

use std::path::Path;

use clap::Parser;
use holdshort::playground::airport::{self, Options};
use holdshort::{Location, Result};
use serde_json::{Value, json};

#[derive(Parser)]
struct Flags {
    #[command(flatten)]
    options: Options,
}

pub fn runways(name: &str, file: &[u8], code: Option<&str>) -> Result<Value> {
    let ends = airport::read_from(Path::new(name), file, code)?.runway_ends();
    Ok(ends.iter().map(|end| json!({ "name": end.name(), "metres": end.length().round() })).collect())
}

pub fn draft(name: &str, file: &[u8], code: Option<&str>, runway: String) -> Result<Value> {
    let airfield = airport::read_from(Path::new(name), file, code)?;
    let draft = airport::draft(&airfield, &[runway], &[], &Flags::parse_from(["import"]).options);
    let draft = draft.map_err(|error| error.at(&Location::file(name)))?;
    Ok(json!({ "layout": draft.text, "warnings": draft.warnings }))
}
