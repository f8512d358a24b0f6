//! Lets a result folder go on with the presets as it stored them, when this program's differ.
//!
//! A change that the user made is never taken for one of a preset: the folder is then refused as before.

use holdshort_framework::{Layout, Location, Preset, Result, Rules, Setting, Simulation, Solver};
use serde_json::{Value, json};

use super::file::Setup;
use super::folder::Manifest;
use super::own::Method;
use super::variants::{Part, Variant};

impl Setup {
    /// How each part that starts from a preset is written in the file.
    pub fn uses_of_presets(&self) -> Value {
        fn of_parts<T>(parts: &[Part<T>], dimension: &str) -> Value {
            parts
                .iter()
                .filter_map(|part| Some((part.variant.name.clone(), stated(&part.variant, dimension)?)))
                .collect()
        }
        json!({
            "layouts": of_parts(&self.layouts, "layout"),
            "rules": of_parts(&self.rules, "rules"),
            "solvers": of_parts(&self.solvers, "solver"),
        })
    }

    /// Replaces each part that differs from the folder's only because a preset has changed. Returns their names.
    pub fn adopt_stored_presets(&mut self, stored: &Manifest) -> Vec<String> {
        let mut adoption = Adoption { stored, resolved: &mut self.resolved, names: Vec::new() };
        adoption.adopt(&mut self.layouts, "layouts", "layout", Layout::from_setting);
        adoption.adopt(&mut self.rules, "rules", "rules", Rules::from_setting);
        adoption.adopt(&mut self.solvers, "solvers", "solver", |it| Solver::from_setting(it).map(Method::Engine));
        let mut names = adoption.names;
        names.extend(self.adopt_stored_simulations(stored));
        names
    }

    /// A folder from before there were policies goes on with `forecast`, and with its errors drawn as they were.
    fn adopt_stored_simulations(&mut self, stored: &Manifest) -> Vec<String> {
        let mut names = Vec::new();
        for Part { variant, loaded } in &mut self.simulations {
            let (then, mut as_then) = (&stored.settings["simulation"][&variant.name], json!(Simulation::default()));
            as_then["policy"] = "forecast".into();
            then.as_object().into_iter().flatten().for_each(|(key, value)| as_then[key] = value.clone());
            let policy =
                variant.setting.get("policy").cloned().unwrap_or(Setting::text("forecast", variant.setting.location()));
            let trusting = loaded.clone().policy_from(&policy).ok().filter(|it| it.settings() == as_then);
            if let Some(trusting) = trusting.filter(|_| then.is_object() && then["policy"].is_null()) {
                (*loaded, self.resolved["simulation"][&variant.name], self.shares_forecasts) =
                    (trusting, then.clone(), true);
                names.push(format!("simulation `{}` (policy `forecast`)", variant.name));
            }
        }
        self.choose_seeds().map_or(Vec::new(), |()| names)
    }
}

struct Adoption<'a> {
    stored: &'a Manifest,
    resolved: &'a mut Value,
    names: Vec<String>,
}

impl Adoption<'_> {
    fn adopt<T>(&mut self, parts: &mut [Part<T>], key: &str, dimension: &str, build: fn(&Setting) -> Result<T>) {
        let location = Location::file("the settings in the result folder");
        for Part { variant, loaded } in parts {
            let (then, now) = (&self.stored.settings[key][&variant.name], &mut self.resolved[key][&variant.name]);
            if then == now || then.is_null() {
                continue;
            }
            let is_from_preset = match (stated(variant, dimension), self.stored.presets.get(key)) {
                (None, _) => differs_in_inner_presets(then, now),
                (Some(stated), Some(recorded)) => recorded[&variant.name] == stated,
                (Some(_), None) => could_come_from(variant, then, dimension),
            };
            let setting = Setting::from_json(&with_inner_solvers(then), &location);
            if is_from_preset && let Ok(built) = build(&setting) {
                (*loaded, variant.setting, *now) = (built, setting, then.clone());
                self.names.push(format!("{dimension} `{}`", variant.name));
            }
        }
    }
}

fn is_preset(name: &str, dimension: &str) -> bool {
    Preset::all(dimension).iter().any(|preset| preset.name().eq_ignore_ascii_case(name))
}

fn stated(variant: &Variant, dimension: &str) -> Option<Value> {
    let source = variant.source.as_ref().filter(|source| is_preset(source, dimension))?;
    let changes: Value = variant.changes.iter().map(|(path, value)| (path.clone(), value.to_json())).collect();
    Some(json!({ "from": source.to_lowercase(), "changes": changes }))
}

/// For a folder that did not record how its parts were written: whether the stored table has the file's changes
/// already, and describes itself as no other preset does.
fn could_come_from(variant: &Variant, stored: &Value, dimension: &str) -> bool {
    let mut changed = Setting::from_json(stored, variant.setting.location());
    let has_changes = variant.changes.iter().all(|(path, value)| changed.set(path, value).is_ok());
    let is_other = |preset: &&Preset| {
        let description =
            Setting::from_toml(preset.name(), preset.text()).map(|file| file.to_json()["description"].clone());
        let is_source = variant.source.as_ref().is_some_and(|source| source.eq_ignore_ascii_case(preset.name()));
        !is_source && description.is_ok_and(|description| description == stored["description"])
    };
    has_changes && changed.to_json() == *stored && !Preset::all(dimension).iter().any(is_other)
}

/// Where a solver's table names other solvers, in the order of its `uses`.
fn inner_solvers(solver: &mut Value) -> Vec<&mut Value> {
    let (mut found, mut start) = (Vec::new(), None);
    for (key, value) in solver.as_object_mut().into_iter().flatten() {
        match (key.as_str(), value) {
            ("start", value) => start = Some(value),
            ("global", Value::Array(blocks)) => {
                found.extend(blocks.iter_mut().filter_map(|block| block.get_mut("solver")))
            }
            ("global", block) => found.extend(block.get_mut("solver")),
            _ => {}
        }
    }
    found.extend(start);
    found
}

/// A solver's own table, and the tables of those that it uses.
fn split(solver: &Value) -> (Value, Vec<Value>) {
    let mut own = solver.clone();
    let uses = own.as_object_mut().and_then(|table| table.shift_remove("uses"));
    (own, uses.and_then(|uses| uses.as_array().cloned()).unwrap_or_default())
}

/// The table with those that it uses written into it.
fn with_inner_solvers(solver: &Value) -> Value {
    let (mut own, uses) = split(solver);
    inner_solvers(&mut own).into_iter().zip(&uses).for_each(|(name, table)| *name = with_inner_solvers(table));
    own
}

/// Whether the user's own solver is the same, but for the presets that it uses.
fn differs_in_inner_presets(then: &Value, now: &Value) -> bool {
    let ((mut own, used_then), (own_now, used_now)) = (split(then), split(now));
    let is_same = own == own_now && used_then.len() == used_now.len();
    let names = inner_solvers(&mut own);
    let is_explained = |(name, (then, now)): (&&mut Value, (&Value, &Value))| {
        name.as_str().is_some_and(|name| is_preset(name, "solver")) || differs_in_inner_presets(then, now)
    };
    is_same && names.len() == used_now.len() && names.iter().zip(used_then.iter().zip(&used_now)).all(is_explained)
}
