//! TOML values that remember where they were written, so that any later error can point at them.

mod de;
mod file;

use std::ops::Deref;

use indexmap::IndexMap;
use serde::de::DeserializeOwned;
use serde_json::Value as Json;

use crate::{Error, Place, Preset, Result};

/// A value from a TOML file, with its place.
///
/// A plugin's settings may hold one to take a nested part, such as another solver.
///
/// ```
/// # use holdshort_framework::Setting;
/// let file = Setting::from_toml("example.toml", "width = 4")?;
/// assert_eq!(file.get("width").unwrap().parse::<u32>()?, 4);
/// # Ok::<(), holdshort_framework::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Setting {
    value: Value,
    place: Place,
}

#[derive(Clone, Debug)]
enum Value {
    Text(String),
    Integer(i64),
    Float(f64),
    Boolean(bool),
    List(Vec<Setting>),
    /// Each value comes with the place of its key.
    Table(IndexMap<String, (Place, Setting)>),
}

impl Setting {
    /// A string that did not come from a file, such as a flag's value.
    pub fn text(text: impl Into<String>, origin: &Place) -> Self {
        Self { value: Value::Text(text.into()), place: origin.clone() }
    }

    /// The setting that [`to_json`](Self::to_json) would turn into `json`. Nulls are left out.
    pub fn from_json(json: &Json, origin: &Place) -> Self {
        let inner = |json: &Json| Self::from_json(json, origin);
        let value = match json {
            Json::String(text) => Value::Text(text.clone()),
            Json::Bool(flag) => Value::Boolean(*flag),
            Json::Number(number) => {
                number.as_i64().map_or(Value::Float(number.as_f64().unwrap_or(0.0)), Value::Integer)
            }
            Json::Array(items) => Value::List(items.iter().filter(|item| !item.is_null()).map(inner).collect()),
            Json::Object(_) | Json::Null => {
                let entries = json.as_object().into_iter().flatten().filter(|(_, value)| !value.is_null());
                Value::Table(entries.map(|(key, value)| (key.clone(), (origin.clone(), inner(value)))).collect())
            }
        };
        Self { value, place: origin.clone() }
    }

    /// Converts to a typed value. Unknown keys are refused.
    pub fn parse<T: DeserializeOwned>(&self) -> Result<T> {
        T::deserialize(self).map_err(|error| error.at(&self.place))
    }

    /// Where it was written.
    pub fn place(&self) -> &Place {
        &self.place
    }

    /// The string, if it is one.
    pub fn as_str(&self) -> Option<&str> {
        match &self.value {
            Value::Text(text) => Some(text),
            _ => None,
        }
    }

    /// A list's items; anything else counts as a list of itself.
    pub fn items(&self) -> &[Setting] {
        match &self.value {
            Value::List(items) => items,
            _ => std::slice::from_ref(self),
        }
    }

    /// Whether it is a table.
    pub fn is_table(&self) -> bool {
        self.table().is_some()
    }

    /// A table's keys and values, in the order written.
    pub fn entries(&self) -> impl Iterator<Item = (&str, &Setting)> {
        self.table().into_iter().flatten().map(|(key, (_, value))| (key.as_str(), value))
    }

    /// A table's value under `key`.
    pub fn get(&self, key: &str) -> Option<&Setting> {
        Some(&self.table()?.get(key)?.1)
    }

    /// Takes `key` out of a table.
    pub fn remove(&mut self, key: &str) -> Option<Setting> {
        match &mut self.value {
            Value::Table(table) => Some(table.shift_remove(key)?.1),
            _ => None,
        }
    }

    /// Sets the value at a path such as `pruning.beam.width`. In a list, a step names a block by its type.
    pub fn set(&mut self, path: &str, value: &Setting) -> Result<()> {
        let (step, rest) = path.split_once('.').map_or((path, None), |(step, rest)| (step, Some(rest)));
        if self.as_str().is_some() {
            *self = self.as_block();
        }
        let names_itself = self.block_type() == Some(step) && self.get(step).is_none();
        let inner = match (&mut self.value, rest) {
            (Value::Table(_), Some(rest)) if names_itself => return self.set(rest, value),
            (Value::Table(table), None) => {
                table.insert(step.to_owned(), (value.place.clone(), value.clone()));
                return Ok(());
            }
            (Value::Table(table), _) => {
                let empty = Self { value: Value::Table(IndexMap::new()), place: value.place.clone() };
                &mut table.entry(step.to_owned()).or_insert((value.place.clone(), empty)).1
            }
            (Value::List(items), _) => {
                let unknown = Error::unknown("block", step, items.iter().filter_map(Setting::block_type));
                items.iter_mut().find(|item| item.block_type() == Some(step)).ok_or(unknown.at(&value.place))?
            }
            _ => return Err(Error::new(format!("a plain value has no setting `{step}`")).at(&value.place)),
        };
        match rest {
            Some(rest) => inner.set(rest, value),
            None => {
                *inner = value.clone();
                Ok(())
            }
        }
    }

    /// The table that this stands for: a preset of `kind` by name, a file by path, or itself.
    pub fn resolve(&self, kind: &str) -> Result<Setting> {
        let Some(name) = self.as_str() else { return Ok(self.clone()) };
        if let Some(preset) = Preset::all(kind).iter().find(|preset| preset.name().eq_ignore_ascii_case(name)) {
            return Setting::from_toml(format!("{kind} preset `{}`", preset.name()), preset.text());
        }
        let path = self.place.folder().join(name);
        if path.is_file() || name.contains(['/', '\\', '.']) {
            return Setting::read(&path).map_err(|error| error.at(&self.place));
        }
        Err(Error::unknown(kind, name, Preset::all(kind).iter().map(|preset| preset.name())).at(&self.place))
    }

    /// The same value as JSON.
    pub fn to_json(&self) -> Json {
        match &self.value {
            Value::Text(text) => text.as_str().into(),
            Value::Integer(number) => (*number).into(),
            Value::Float(number) => (*number).into(),
            Value::Boolean(flag) => (*flag).into(),
            Value::List(items) => items.iter().map(Setting::to_json).collect(),
            Value::Table(_) => self.entries().map(|(key, value)| (key, value.to_json())).collect(),
        }
    }

    /// A bare name as what it is short for: a table with that `type` and no settings.
    #[must_use]
    pub fn as_block(&self) -> Setting {
        if self.as_str().is_none() {
            return self.clone();
        }
        let table = IndexMap::from([("type".to_owned(), (self.place.clone(), self.clone()))]);
        Self { value: Value::Table(table), place: self.place.clone() }
    }

    pub(crate) fn block_type(&self) -> Option<&str> {
        self.get("type").unwrap_or(self).as_str()
    }

    fn table(&self) -> Option<&IndexMap<String, (Place, Setting)>> {
        match &self.value {
            Value::Table(table) => Some(table),
            _ => None,
        }
    }
}

/// A typed setting with its place, for errors that are found after parsing. It dereferences to the value.
#[derive(Clone, Debug)]
pub struct Located<T> {
    value: T,
    place: Place,
}

impl<T> Located<T> {
    /// Where it was written.
    pub fn place(&self) -> &Place {
        &self.place
    }
}

impl<T> Deref for Located<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}
