//! One part of an experiment (its traffic, layouts, rules, objectives, solvers or simulations) as a list of named variants, sweeps spelt out.

use std::path::Path;

use holdshort_framework::{Error, Located, Objectives, Result, Setting};
use indexmap::IndexMap;
use serde_json::{Value, json};

use super::record::sweep_suffix;

const MOST_VARIANTS: usize = 100_000;

/// Keys that show a table to be one part written inline, not a table of named parts.
const INLINE_KEYS: [&str; 7] = ["from", "type", "separation", "closure", "entrances", "neighbourhood", "sweep"];

#[derive(Clone)]
pub struct Variant {
    /// With its swept values.
    pub name: String,
    pub sweep: IndexMap<String, String>,
    /// The layouts that a solver is run on, or the traffic that a list of objectives is for; empty for all.
    pub only_on: Vec<Located<String>>,
    /// With how many seeds a solver is run.
    pub repeats: Option<Setting>,
    /// The name or path that it starts from, and the settings that replace those there.
    pub source: Option<String>,
    pub changes: Vec<(String, Setting)>,
    pub setting: Setting,
}

pub struct Part<T> {
    pub variant: Variant,
    pub loaded: T,
}

impl Variant {
    pub fn name_without_sweep(&self) -> &str {
        self.name.strip_suffix(&self.suffix()).unwrap_or(&self.name)
    }

    /// Whether its `only_on` allows that layout or traffic.
    pub fn runs_on(&self, other: &Self) -> bool {
        let is_named = |name: &Located<String>| **name == other.name || **name == other.name_without_sweep();
        self.only_on.is_empty() || self.only_on.iter().any(is_named)
    }

    fn suffix(&self) -> String {
        sweep_suffix(self.sweep.iter().map(|(path, value)| (path.as_str(), value.as_str())))
    }

    /// Without a name, a source or a sweep.
    pub fn plain(setting: &Setting) -> Self {
        let (name, sweep, only_on, repeats, source, changes) = Default::default();
        Self { name, sweep, only_on, repeats, source, changes, setting: setting.clone() }
    }
}

/// `part` is a name, a path or a table; a list of those; or a table of those under their names.
pub fn expand(part: &Setting, dimension: &str) -> Result<Vec<Variant>> {
    let named: Vec<(Option<&str>, &Setting)> = match part.is_table() && !is_inline(part, dimension) {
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

fn is_inline(table: &Setting, dimension: &str) -> bool {
    table.entries().any(|(key, value)| match (dimension, key) {
        (_, "type") => !value.is_table(),
        // A part may also bear these names.
        ("layout", "runways") => value.is_table() && !is_inline(value, dimension),
        ("rules", "constraint") => value.as_str().is_none() && (!value.is_table() || value.get("type").is_some()),
        ("objectives", "blend") => value.is_table() && value.entries().all(|(_, factor)| factor.parse::<i64>().is_ok()),
        ("simulation", _) => {
            ["sweep", "policy", "errors"].contains(&key)
                || !(value.is_table() || value.as_str().is_some_and(|it| it.ends_with(".toml")))
        }
        _ => INLINE_KEYS.contains(&key),
    })
}

/// A path's stem, a preset's name, or a list of objectives as it is written.
fn name_in(source: &Setting) -> Option<String> {
    let stem = |item: &Setting| Some(Path::new(item.as_str()?).file_stem()?.to_str()?.to_owned());
    Some(source.items().iter().map(stem).collect::<Option<Vec<_>>>()?.join(","))
}

fn of_item(name: Option<&str>, item: &Setting, dimension: &str) -> Result<Vec<Variant>> {
    let mut own = item.clone();
    let (from, sweep, own_name) = (own.remove("from"), own.remove("sweep"), own.remove("name"));
    let only_on = ["solver", "objectives"].contains(&dimension).then(|| own.remove("only_on")).flatten();
    let repeats = (dimension == "solver").then(|| own.remove("repeats")).flatten();
    if let Some(name) = own_name.as_ref().filter(|_| dimension == "objectives" && sweep.is_none()) {
        own.set("name", name)?;
    }
    let source = from.as_ref().unwrap_or(item).as_str();
    let stem = name_in(from.as_ref().unwrap_or(item));
    let own_name = own_name.map(|name| name.parse::<String>()).transpose()?;
    let name = name.or(own_name.as_deref()).or(stem.as_deref()).unwrap_or(dimension);

    let mut setting = match (&from, dimension) {
        (Some(from), "objectives") => objectives_as_table(from)?,
        (None, "objectives") => own.clone(),
        _ => resolve(from.as_ref().unwrap_or(&own), dimension)?,
    };
    let changes = if from.is_some() { leaves(&own, "") } else { Vec::new() };
    changes.iter().try_for_each(|(path, value)| change(&mut setting, path, value))?;
    let changes = changes.into_iter().map(|(path, value)| (path, value.clone())).collect();
    let only_on = only_on.iter().flat_map(Setting::items).map(Setting::parse).collect::<Result<_>>()?;
    let source = source.map(str::to_owned);
    let mut variants =
        vec![Variant { name: name.to_owned(), sweep: IndexMap::new(), only_on, repeats, source, changes, setting }];
    if let Some(sweep) = sweep.as_ref().filter(|sweep| !sweep.is_table()) {
        let error = Error::new("a sweep is a table of settings and their values");
        return Err(error
            .with_remedy("write it as `sweep = { \"pruning.beam.width\" = [80, 140] }`")
            .at(sweep.location()));
    }
    for (path, values) in sweep.iter().flat_map(|sweep| leaves(sweep, "")) {
        variants = swept(&variants, &path, values)?;
    }
    for variant in &mut variants {
        variant.name += &variant.suffix();
    }
    Ok(variants)
}

/// In a blend, a term's name alone stands for its factor.
fn change(setting: &mut Setting, path: &str, value: &Setting) -> Result<()> {
    let is_term = setting.get("blend").is_some_and(|blend| blend.get(path).is_some());
    setting.set(&if is_term { format!("blend.{path}") } else { path.to_owned() }, value)
}

/// The first objective as a table whose settings can be changed, with the others under `then`.
fn objectives_as_table(list: &Setting) -> Result<Setting> {
    let objectives = Objectives::from_setting(list)?;
    let in_text = |item: &Setting| -> Vec<Setting> {
        item.as_str().map_or(vec![item.clone()], |text| {
            text.split(',').map(|it| Setting::text(it.trim(), item.location())).collect()
        })
    };
    let items: Vec<Setting> = list.items().iter().flat_map(in_text).collect();
    let mut table = match items[0].as_str() {
        Some(path) if path.ends_with(".toml") && objectives.terms(0).count() == 1 => items[0].resolve("objective")?,
        Some(_) => {
            let blend: Value = objectives.terms(0).map(|(factor, name)| (name, factor)).collect();
            Setting::from_json(&json!({ "blend": blend }), list.location())
        }
        None => items[0].clone(),
    };
    if items.len() > 1 {
        table.set("then", &Setting::from_json(&items[1..].iter().map(Setting::to_json).collect(), list.location()))?;
    }
    Ok(table)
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
    // A new key is most likely a slip, and then all variants would be the same.
    let cell = path.strip_prefix("tables.").and_then(|rest| rest.rsplit_once('.'));
    for ((table, key), variant) in cell.into_iter().zip(variants) {
        let table = table.split('.').fold(variant.setting.get("tables"), |outer, name| outer?.get(name));
        if let Some(table) = table.filter(|table| table.get(key).is_none()) {
            return Err(Error::unknown("key", key, table.entries().map(|(key, _)| key)).at(values.location()));
        }
    }
    let pairs = variants.iter().flat_map(|variant| values.items().iter().map(move |value| (variant.clone(), value)));
    let set = |(mut variant, value): (Variant, &Setting)| {
        change(&mut variant.setting, path, value)?;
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
