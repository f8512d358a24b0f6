//! A reading as the keys of a TOML file: one that was saved, or an experiment's source `files`.

use holdshort_framework::{Error, Result, Setting};
use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::reading::{Reading, Unwanted};

type Pairs = IndexMap<String, Value>;

/// How to read a flight list. Each key does what the flag of its name does.
#[derive(Deserialize, Serialize, JsonSchema)]
pub struct ReadingKeys {
    /// As `--column`: `{ ready = "dep_time" }`.
    #[serde(default)]
    column: Pairs,
    /// As `--map`: `{ wake = { Pesada = "H" } }`.
    #[serde(default)]
    map: IndexMap<String, Pairs>,
    /// As `--default`: `{ wake = "M" }`.
    #[serde(default)]
    default: Pairs,
    /// As `--where`: `{ runway = "24L" }`; a list keeps any of its values. A key may end in another operator:
    /// `{ "runway!=" = "06R", "ready>=" = "10:00" }`.
    #[serde(default, rename = "where")]
    filter: Pairs,
    /// As `--airport`.
    airport: Option<String>,
    /// As `--drop`: `["cancelled", "code-shares", "duplicates", "hidden"]`.
    drop: Option<Vec<Unwanted>>,
    /// As `--ignore`: `["ATOT"]`.
    ignore: Option<Vec<String>>,
    /// As `--no-header`.
    #[serde(alias = "no-header")]
    no_header: Option<bool>,
    /// As `--time-format`.
    #[serde(alias = "time-format")]
    time_format: Option<String>,
    /// As `--zone`.
    zone: Option<String>,
    /// As `--in-order`.
    #[serde(alias = "in-order")]
    in_order: Option<bool>,
    /// As `--sheet`.
    sheet: Option<String>,
    /// As `--encoding`.
    encoding: Option<String>,
}

impl ReadingKeys {
    pub fn to_reading(&self) -> Result<Reading> {
        let mut map = Vec::new();
        for (field, values) in &self.map {
            map.extend(pairs(values)?.into_iter().map(|(from, to)| (field.clone(), from, to)));
        }
        let condition = |(key, value): (String, String)| {
            if key.ends_with(['=', '<', '>', '~']) { key + &value } else { format!("{key}={value}") }
        };
        Ok(Reading {
            column: pairs(&self.column)?,
            map,
            default: pairs(&self.default)?,
            filter: pairs(&self.filter)?.into_iter().map(condition).collect(),
            airport: self.airport.clone(),
            drop: self.drop.clone().unwrap_or_default(),
            ignore: self.ignore.clone().unwrap_or_default(),
            no_header: self.no_header.unwrap_or_default(),
            time_format: self.time_format.clone(),
            zone: self.zone.clone(),
            in_order: self.in_order.unwrap_or_default(),
            sheet: self.sheet.clone(),
            encoding: self.encoding.clone(),
            file: None,
        })
    }
}

impl Reading {
    /// With the settings of the saved reading that it names.
    pub(super) fn with_its_file(&self) -> Result<Self> {
        let Some(path) = &self.file else { return Ok(self.clone()) };
        let file = Setting::read(path)?;
        Ok(file.parse::<ReadingKeys>()?.to_reading().map_err(|error| error.at(file.location()))?.then(self))
    }

    pub(crate) fn to_toml(&self) -> Result<String> {
        let Self {
            column,
            map,
            default,
            filter,
            airport,
            drop,
            ignore,
            no_header,
            time_format,
            zone,
            in_order,
            sheet,
            encoding,
            ..
        } = self.clone();
        let table = |pairs: Vec<(String, String)>| pairs.into_iter().map(|(key, value)| (key, value.into())).collect();
        let (mut maps, mut conditions) = (IndexMap::<String, Pairs>::new(), IndexMap::<String, Vec<&str>>::new());
        for (field, from, to) in map {
            maps.entry(field).or_default().entry(from).or_insert(to.into());
        }
        for condition in &filter {
            let operator = condition.find(['=', '<', '>', '~']).unwrap_or(0);
            let (key, value) = condition.split_at(
                operator
                    + 1
                    + usize::from(condition[operator..].starts_with("<=") || condition[operator..].starts_with(">=")),
            );
            let plain = key.strip_suffix('=').filter(|header| !header.ends_with(['!', '<', '>']));
            conditions.entry(plain.unwrap_or(key).to_owned()).or_default().push(value);
        }
        let keys = ReadingKeys {
            column: table(column),
            map: maps,
            default: table(default),
            filter: conditions.into_iter().map(|(key, values)| (key, values.into())).collect(),
            drop: Some(drop).filter(|it| !it.is_empty()),
            ignore: Some(ignore).filter(|it| !it.is_empty()),
            no_header: no_header.then_some(true),
            in_order: in_order.then_some(true),
            airport,
            time_format,
            zone,
            sheet,
            encoding,
        };
        let mut file =
            toml::Table::try_from(keys).map_err(|error| Error::new(format!("cannot write the reading: {error}")))?;
        file.retain(|_, value| value.as_table().is_none_or(|table| !table.is_empty()));
        Ok(format!("# How to read a flight list, for `--reading`. Check the guesses among these settings.\n{file}"))
    }
}

/// A table's values as text, whether they were written in quotes or not.
fn pairs(table: &Pairs) -> Result<Vec<(String, String)>> {
    let mut pairs = Vec::new();
    for (name, value) in table {
        for value in value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice) {
            if value.is_object() || value.is_array() {
                return Err(
                    Error::new(format!("`{name}` has a table for a value")).with_remedy("write text or a number")
                );
            }
            pairs.push((name.clone(), value.as_str().map_or_else(|| value.to_string(), str::to_owned)));
        }
    }
    Ok(pairs)
}
