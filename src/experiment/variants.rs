//! One part of an experiment (its traffic, layouts, rules or solvers) as a list of named variants, sweeps spelt out.

use std::path::Path;

use holdshort_framework::{Error, Located, Result, Setting};
use indexmap::IndexMap;

const MOST_VARIANTS: usize = 100_000;

/// Keys that show a table to be one part written inline, not a table of named parts.
const INLINE_KEYS: [&str; 9] =
    ["runways", "from", "type", "separation", "constraint", "closure", "entrances", "neighbourhood", "sweep"];

#[derive(Clone)]
pub struct Variant {
    /// With its swept values.
    pub name: String,
    pub sweep: IndexMap<String, String>,
    /// The layouts that a solver is run on; empty for all.
    pub only_on: Vec<Located<String>>,
    /// The name or path that it starts from, and the settings that replace those there.
    pub source: Option<String>,
    pub changes: Vec<(String, Setting)>,
    pub setting: Setting,
}

/// `part` is a name, a path or a table; a list of those; or a table of those under their names.
pub fn expand(part: &Setting, dimension: &str) -> Result<Vec<Variant>> {
    let is_inline = |(key, value): (&str, &Setting)| INLINE_KEYS.contains(&key) && (key != "type" || !value.is_table());
    let named: Vec<(Option<&str>, &Setting)> = match part.is_table() && !part.entries().any(is_inline) {
        true => part.entries().map(|(name, item)| (Some(name), item)).collect(),
        false => part.items().iter().map(|item| (None, item)).collect(),
    };
    if named.is_empty() {
        return Err(Error::new(format!("the experiment has no {dimension}"))
            .with_remedy("name at least one")
            .at(part.location()));
    }
    let mut variants: IndexMap<String, Variant> = IndexMap::new();
    for (name, item) in named {
        for variant in of_item(name, item, dimension)? {
            if let Some(twin) = variants.insert(variant.name.clone(), variant) {
                let error = Error::new(format!("the {dimension} `{}` is listed twice", twin.name));
                return Err(error.with_remedy("leave one out, or give each its own `name`").at(item.location()));
            }
        }
    }
    Ok(variants.into_values().collect())
}

fn of_item(name: Option<&str>, item: &Setting, dimension: &str) -> Result<Vec<Variant>> {
    let mut own = item.clone();
    let (from, sweep, own_name) = (own.remove("from"), own.remove("sweep"), own.remove("name"));
    let only_on = if dimension == "solver" { own.remove("only_on") } else { None };
    let source = from.as_ref().unwrap_or(item).as_str();
    let stem = source.and_then(|path| Path::new(path).file_stem()?.to_str());
    let own_name = own_name.map(|name| name.parse::<String>()).transpose()?;
    let name = name.or(own_name.as_deref()).or(stem).unwrap_or(dimension);

    let mut setting = resolve(from.as_ref().unwrap_or(&own), dimension)?;
    let changes = if from.is_some() { leaves(&own, "") } else { Vec::new() };
    changes.iter().try_for_each(|(path, value)| setting.set(path, value))?;
    let changes = changes.into_iter().map(|(path, value)| (path, value.clone())).collect();
    let only_on = only_on.iter().flat_map(Setting::items).map(Setting::parse).collect::<Result<_>>()?;
    let source = source.map(str::to_owned);
    let mut variants =
        vec![Variant { name: name.to_owned(), sweep: IndexMap::new(), only_on, source, changes, setting }];
    if let Some(sweep) = sweep.as_ref().filter(|sweep| !sweep.is_table()) {
        let error = Error::new("a sweep is a table of settings and their values");
        return Err(error
            .with_remedy("write it as `sweep = { \"pruning.beam.width\" = [80, 140] }`")
            .at(sweep.location()));
    }
    for (path, values) in sweep.iter().flat_map(|sweep| leaves(sweep, "")) {
        variants = swept(&variants, &path, values)?;
    }
    for variant in variants.iter_mut().filter(|variant| !variant.sweep.is_empty()) {
        let values: Vec<String> =
            variant.sweep.iter().map(|(path, value)| format!("{}={value}", short(path))).collect();
        variant.name = format!("{} ({})", variant.name, values.join(", "));
    }
    Ok(variants)
}

/// Traffic has no presets: a string is a TOML file of its settings, or flight lists.
fn resolve(setting: &Setting, dimension: &str) -> Result<Setting> {
    match setting.as_str() {
        Some(path) if dimension == "traffic" && !path.ends_with(".toml") => {
            let is_path = path.contains(['.', '/', '*']);
            let mut block =
                if is_path { Setting::text("files", setting.location()).as_block() } else { setting.as_block() };
            is_path.then(|| block.set("path", setting)).transpose()?;
            Ok(block)
        }
        _ => setting.resolve(dimension),
    }
}

fn swept(variants: &[Variant], path: &str, values: &Setting) -> Result<Vec<Variant>> {
    let count = variants.len() * values.items().len();
    if count == 0 || count > MOST_VARIANTS {
        let error = Error::new(format!("with `{path}`, this sweep has {count} variants"));
        return Err(error.with_remedy(format!("it must have from 1 to {MOST_VARIANTS}")).at(values.location()));
    }
    let pairs = variants.iter().flat_map(|variant| values.items().iter().map(move |value| (variant.clone(), value)));
    let set = |(mut variant, value): (Variant, &Setting)| {
        variant.setting.set(path, value)?;
        variant.changes.push((path.to_owned(), value.clone()));
        variant
            .sweep
            .insert(path.to_owned(), value.as_str().map_or_else(|| value.to_json().to_string(), str::to_owned));
        Ok(variant)
    };
    pairs.map(set).collect()
}

/// A table's values under their dotted paths. A block, which has a `type`, is one value.
fn leaves<'a>(table: &'a Setting, prefix: &str) -> Vec<(String, &'a Setting)> {
    let of_entry =
        |(key, value): (&str, &'a Setting)| match value.entries().next().is_some() && value.get("type").is_none() {
            true => leaves(value, &format!("{prefix}{key}.")),
            false => vec![(format!("{prefix}{key}"), value)],
        };
    table.entries().flat_map(of_entry).collect()
}

/// The last two steps of a path.
fn short(path: &str) -> &str {
    path.rmatch_indices('.').nth(1).map_or(path, |(at, _)| &path[at + 1..])
}
