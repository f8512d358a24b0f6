//! TOML values that remember where they were written, so that any later error can point at them.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use indexmap::IndexMap;
use serde::de::DeserializeOwned;
use serde_json::Value as Json;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::error::{Error, Location, Result, Source};
use super::preset::Preset;
use super::text_file;

/// A value from a TOML file, with its location.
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
    pub(super) value: Content,
    pub(super) location: Location,
    /// The `[tables]` around it, innermost first, which its formulas may read.
    tables: Vec<Arc<Setting>>,
}

#[derive(Clone, Debug)]
pub(super) enum Content {
    Text(String),
    Integer(i64),
    Float(f64),
    Boolean(bool),
    List(Vec<Setting>),
    /// Each value comes with the location of its key.
    Table(IndexMap<String, (Location, Setting)>),
}

impl Setting {
    fn new(value: Content, location: &Location) -> Self {
        Self { value, location: location.clone(), tables: Vec::new() }
    }

    /// Reads a TOML file in UTF-8 or UTF-16, with or without a byte-order mark.
    pub fn read(path: &Path) -> Result<Self> {
        let folder = path.parent().map(Path::to_path_buf).unwrap_or_default();
        parse_toml(path.display().to_string(), &text_file::read(path)?, folder)
    }

    /// What `load` returns, and the path of each TOML file that it has read, however deeply that was referred to.
    pub fn noting_files<T>(load: impl FnOnce() -> T) -> (T, Vec<PathBuf>) {
        text_file::noting_files(load)
    }

    /// Parses TOML text; `name` stands for it in errors.
    pub fn from_toml(name: impl Into<String>, text: &str) -> Result<Self> {
        parse_toml(name.into(), text, PathBuf::new())
    }

    /// A string that did not come from a file, such as a flag's value.
    pub fn text(text: impl Into<String>, origin: &Location) -> Self {
        Self::new(Content::Text(text.into()), origin)
    }

    /// The setting that [`to_json`](Self::to_json) would turn into `json`. Nulls are left out.
    pub fn from_json(json: &Json, origin: &Location) -> Self {
        let inner = |json: &Json| Self::from_json(json, origin);
        let value = match json {
            Json::String(text) => Content::Text(text.clone()),
            Json::Bool(flag) => Content::Boolean(*flag),
            Json::Number(number) => {
                number.as_i64().map_or(Content::Float(number.as_f64().unwrap_or(0.0)), Content::Integer)
            }
            Json::Array(items) => Content::List(items.iter().filter(|item| !item.is_null()).map(inner).collect()),
            Json::Object(_) | Json::Null => {
                let entries = json.as_object().into_iter().flatten().filter(|(_, value)| !value.is_null());
                Content::Table(entries.map(|(key, value)| (key.clone(), (origin.clone(), inner(value)))).collect())
            }
        };
        Self::new(value, origin)
    }

    /// Converts to a typed value. Unknown keys are refused.
    pub fn parse<T: DeserializeOwned>(&self) -> Result<T> {
        T::deserialize(self).map_err(|error| error.at(&self.location))
    }

    /// Where it was written.
    pub fn location(&self) -> &Location {
        &self.location
    }

    /// The string, if it is one.
    pub fn as_str(&self) -> Option<&str> {
        match &self.value {
            Content::Text(text) => Some(text),
            _ => None,
        }
    }

    /// A list's items; anything else counts as a list of itself.
    pub fn items(&self) -> &[Setting] {
        match &self.value {
            Content::List(items) => items,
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
            Content::Table(table) => Some(table.shift_remove(key)?.1),
            _ => None,
        }
    }

    /// Sets the value at a path such as `pruning.beam.width`. In a list, a step names a block by its type, or each
    /// block of that type or `name` that one of them lists in turn. `false` takes a block out of its list.
    pub fn set(&mut self, path: &str, value: &Setting) -> Result<()> {
        let (step, rest) = path.split_once('.').map_or((path, None), |(step, rest)| (step, Some(rest)));
        if self.as_str().is_some() {
            *self = self.as_block();
        }
        let names_itself = self.block_type() == Some(step) && self.get(step).is_none();
        let inner = match (&mut self.value, rest) {
            (Content::Table(_), Some(rest)) if names_itself => return self.set(rest, value),
            (Content::Table(table), None) => {
                table.insert(step.to_owned(), (value.location.clone(), value.clone()));
                return Ok(());
            }
            (Content::Table(table), _) => {
                let empty = Self::new(Content::Table(IndexMap::new()), &value.location);
                &mut table.entry(step.to_owned()).or_insert((value.location.clone(), empty)).1
            }
            (Content::List(items), None)
                if matches!(value.value, Content::Boolean(false))
                    && items.iter().any(|item| item.block_type() == Some(step)) =>
            {
                items.retain(|item| item.block_type() != Some(step));
                return Ok(());
            }
            (Content::List(items), Some(rest)) if items.iter().all(|item| item.block_type() != Some(step)) => {
                let listed = items.iter().flat_map(Setting::entries).flat_map(|(_, inner)| inner.items());
                let known = items.iter().chain(listed.filter(|it| it.is_table())).filter_map(Setting::block_name);
                let unknown = Error::unknown("block", step, known).at(&value.location);
                let is_meant = |block: &&mut Self| block.block_type() == Some(step) || block.block_name() == Some(step);
                let mut meant = items.iter_mut().flat_map(Self::listed_blocks).filter(is_meant).peekable();
                meant.peek().ok_or(unknown)?;
                return meant.try_for_each(|block| block.set(rest, value));
            }
            (Content::List(items), _) => {
                let unknown = Error::unknown("block", step, items.iter().filter_map(Setting::block_type));
                items.iter_mut().find(|item| item.block_type() == Some(step)).ok_or(unknown.at(&value.location))?
            }
            _ => return Err(Error::new(format!("a plain value has no setting `{step}`")).at(&value.location)),
        };
        match rest {
            Some(rest) => inner.set(rest, value),
            None => {
                *inner = value.clone();
                Ok(())
            }
        }
    }

    /// The table that this stands for: a preset of `family` by name, a file by path, or itself. A layout comes with all
    /// that it takes `from` another.
    pub fn resolve(&self, family: &str) -> Result<Setting> {
        const LONGEST_CHAIN: usize = 16;
        let (mut all, mut changes) = (self.look_up(family)?, Vec::new());
        while let Some(from) = (family == "layout").then(|| all.remove("from")).flatten() {
            if changes.len() == LONGEST_CHAIN {
                let error = Error::new("this layout ends up starting from itself");
                return Err(error.with_remedy("correct its `from`").at(&self.location));
            }
            let base = Self::text(from.parse::<String>()?, from.location()).look_up(family)?;
            changes.push(std::mem::replace(&mut all, base));
        }
        for later in changes.into_iter().rev() {
            ["name", "description"].into_iter().for_each(|own| _ = all.remove(own));
            all.refuse_removed_places_in(&later)?;
            all.merge(later);
        }
        Ok(all)
    }

    fn refuse_removed_places_in(&self, later: &Self) -> Result<()> {
        let is_removed =
            |name| self.get("remove").is_some_and(|all| all.items().iter().any(|it| it.as_str() == Some(name)));
        let mut places =
            ["queues", "positions", "entrances"].into_iter().flat_map(|key| later.get(key)).flat_map(Self::entries);
        let Some((name, place)) = places.find(|(name, _)| is_removed(name)) else { return Ok(()) };
        let error = Error::new(format!("`{name}` is removed in the layout that this one starts from"));
        Err(error.with_remedy("give a new place another name").at(&place.location))
    }

    /// Tables are merged, and lists of what to `remove` are joined.
    fn merge(&mut self, later: Self) {
        self.location = later.location.clone();
        match (&mut self.value, later.value) {
            (Content::Table(own), Content::Table(changes)) => {
                for (key, (location, mut value)) in changes {
                    match (own.get_mut(&key), &mut value.value) {
                        (Some((_, known)), Content::List(more)) if key == "remove" => {
                            known.value = Content::List([known.items(), more].concat());
                        }
                        (Some((_, known)), _) => known.merge(value),
                        (None, _) => _ = own.insert(key, (location, value)),
                    }
                }
            }
            (own, value) => *own = value,
        }
    }

    fn look_up(&self, family: &str) -> Result<Setting> {
        let Some(name) = self.as_str() else { return Ok(self.clone()) };
        if let Some(preset) = Preset::all(family).iter().find(|preset| preset.name().eq_ignore_ascii_case(name)) {
            return Setting::from_toml(format!("{family} preset `{}`", preset.name()), preset.text());
        }
        let path = self.location.folder().join(name);
        if path.is_file() || name.contains(['/', '\\', '.']) {
            return Setting::read(&path).map_err(|error| error.at(&self.location));
        }
        Err(Error::unknown(family, name, Preset::all(family).iter().map(|preset| preset.name())).at(&self.location))
    }

    /// The same value as JSON.
    pub fn to_json(&self) -> Json {
        match &self.value {
            Content::Text(text) => text.as_str().into(),
            Content::Integer(number) => (*number).into(),
            Content::Float(number) => (*number).into(),
            Content::Boolean(flag) => (*flag).into(),
            Content::List(items) => items.iter().map(Setting::to_json).collect(),
            Content::Table(_) => self.entries().map(|(key, value)| (key, value.to_json())).collect(),
        }
    }

    /// A bare name as what it is short for: a table with that `type` and no settings.
    #[must_use]
    pub fn as_block(&self) -> Setting {
        if self.as_str().is_none() {
            return self.clone();
        }
        let table = IndexMap::from([("type".to_owned(), (self.location.clone(), self.clone()))]);
        Self::new(Content::Table(table), &self.location)
    }

    /// Without its key `tables`, which every formula in it can then read.
    pub fn sharing_tables(mut self) -> Result<Self> {
        let Some(tables) = self.remove("tables") else { return Ok(self) };
        const SETTINGS: &str =
            "admits between decimals excludes past rates scale seconds softens steps unit when within";
        for (name, table) in tables.parse::<IndexMap<String, Setting>>()? {
            if let Some((key, value)) = table.entries().find(|(key, _)| SETTINGS.split(' ').any(|it| it == *key)) {
                let error = Error::new(format!("`{key}` stands below `[tables.{name}]`, so it is a key of that table"));
                return Err(error.with_remedy("move it up to what it belongs to").at(value.location()));
            }
        }
        self.share(&Arc::new(tables));
        Ok(self)
    }

    fn share(&mut self, tables: &Arc<Self>) {
        match &mut self.value {
            Content::List(items) => items.iter_mut().for_each(|item| item.share(tables)),
            Content::Table(table) => table.values_mut().for_each(|(_, inner)| inner.share(tables)),
            _ => self.tables.insert(0, tables.clone()),
        }
    }

    /// Each with its name.
    pub(crate) fn tables(&self) -> impl Iterator<Item = (&str, &Setting)> {
        self.tables.iter().flat_map(|all| all.entries())
    }

    pub(crate) fn block_type(&self) -> Option<&str> {
        self.get("type").unwrap_or(self).as_str()
    }

    fn block_name(&self) -> Option<&str> {
        self.get("name").and_then(Self::as_str).or(self.block_type())
    }

    /// The items of the lists among a table's values.
    fn listed_blocks(&mut self) -> Vec<&mut Self> {
        let Content::Table(table) = &mut self.value else { return Vec::new() };
        let lists = table.values_mut().filter_map(|(_, inner)| match &mut inner.value {
            Content::List(items) => Some(items),
            _ => None,
        });
        lists.flatten().collect()
    }

    pub(super) fn refuse_keys_other_than(&self, known: &[&str]) -> Result<()> {
        match self.table().into_iter().flatten().find(|(key, _)| !known.contains(&key.as_str())) {
            Some((key, (location, _))) => Err(Error::unknown("key", key, known).at(location)),
            None => Ok(()),
        }
    }

    fn table(&self) -> Option<&IndexMap<String, (Location, Setting)>> {
        match &self.value {
            Content::Table(table) => Some(table),
            _ => None,
        }
    }
}

fn parse_toml(name: String, text: &str, folder: PathBuf) -> Result<Setting> {
    let file = Location::whole(Source { name, text: text.to_owned(), folder });
    let table = DeTable::parse(text).map_err(|error| {
        Error::new(format!("this is not valid TOML: {}", error.message().trim_end()))
            .with_remedy("write each line as `key = value`, once, with text in straight quotes")
            .at(&error.span().map_or(file.clone(), |span| file.span(span)))
    })?;
    Ok(Setting::new(convert_table(table.get_ref(), &file)?, &file))
}

fn convert_table(table: &DeTable<'_>, file: &Location) -> Result<Content> {
    let entries = table
        .iter()
        .map(|(key, value)| Ok((key.get_ref().to_string(), (file.span(key.span()), convert(value, file)?))));
    Ok(Content::Table(entries.collect::<Result<_>>()?))
}

fn convert(value: &Spanned<DeValue<'_>>, file: &Location) -> Result<Setting> {
    let location = file.span(value.span());
    let overflow = || Error::new("this number is too large").with_remedy("use a smaller one").at(&location);
    let value = match value.get_ref() {
        DeValue::String(text) => Content::Text(text.to_string()),
        DeValue::Datetime(moment) => Content::Text(moment.to_string()),
        DeValue::Boolean(flag) => Content::Boolean(*flag),
        DeValue::Integer(number) => {
            Content::Integer(i64::from_str_radix(number.as_str(), number.radix()).map_err(|_| overflow())?)
        }
        DeValue::Float(number) => {
            Content::Float(number.as_str().parse().ok().filter(|number: &f64| number.is_finite()).ok_or_else(overflow)?)
        }
        DeValue::Array(items) => Content::List(items.iter().map(|item| convert(item, file)).collect::<Result<_>>()?),
        DeValue::Table(table) => convert_table(table, file)?,
    };
    Ok(Setting::new(value, &location))
}
