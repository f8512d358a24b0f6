//! A list of objectives, as flags and files state it.

use std::path::Path;
use std::sync::Arc;

use super::objective::Objective;
use crate::settings::{Error, Location, Plugin, Result, Setting};

/// Objectives in order: the second breaks the first one's ties.
#[derive(Clone, Default)]
pub struct Objectives {
    pub(crate) list: Vec<(String, Arc<dyn Objective>)>,
}

impl Objectives {
    /// From a list such as `makespan,total-delay`. An item that ends in `.toml` is a file with one objective.
    pub fn load(list: &str) -> Result<Self> {
        let origin = Location::file("the list of objectives");
        Self::from_items(&list.split(',').map(|name| Setting::text(name.trim(), &origin)).collect::<Vec<_>>())
    }

    /// From a name, a path or a table, or a list of those. A table's `name` key names its column in results.
    pub fn from_setting(setting: &Setting) -> Result<Self> {
        match setting.items() {
            [] => Err(Error::new("the list of objectives is empty").with_remedy("name one").at(setting.location())),
            items => Self::from_items(items),
        }
    }

    fn from_items(items: &[Setting]) -> Result<Self> {
        let mut objectives = Self::default();
        for item in items {
            let file = item.as_str().filter(|name| name.ends_with(".toml")).map(Path::new);
            let mut setting = if file.is_some() { item.resolve("objective")? } else { item.clone() };
            let name = setting.remove("name").map(|name| name.parse::<String>()).transpose()?;
            let objective = Plugin::build::<dyn Objective>(&setting)?;
            objective.check_settings().map_err(|error| error.at(setting.location()))?;
            let name = name.or_else(|| Some(file?.file_stem()?.to_string_lossy().into_owned()));
            let name = name.unwrap_or_else(|| setting.block_type().unwrap_or_default().to_owned());
            if objectives.names().any(|known| known == name) {
                return Err(Error::new(format!("the objective `{name}` is listed twice"))
                    .with_remedy("leave one out, or tell them apart with `name = \"…\"`")
                    .at(item.location()));
            }
            objectives.list.push((name, objective.into()));
        }
        Ok(objectives)
    }

    /// Appends an objective that need not be registered.
    #[must_use]
    pub fn with(mut self, name: impl Into<String>, objective: impl Objective + 'static) -> Self {
        self.list.push((name.into(), Arc::new(objective)));
        self
    }

    /// These, then those of `others` that are not among them.
    #[must_use]
    pub fn then(mut self, others: &Objectives) -> Self {
        for (other, objective) in &others.list {
            if !self.names().any(|name| name == other) {
                self.list.push((other.clone(), objective.clone()));
            }
        }
        self
    }

    /// Their names.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.list.iter().map(|(name, _)| name.as_str())
    }

    /// The columns that a flight list must have for them.
    pub fn columns(&self) -> Vec<String> {
        self.list.iter().flat_map(|(_, objective)| objective.columns()).collect()
    }

    /// Whether windows close softly under them.
    pub fn soften_windows(&self) -> bool {
        self.list.iter().any(|(_, objective)| objective.softens_windows())
    }
}
