//! JSON documents: records, alone or in an object; columns; or rows under a header.

use holdshort_framework::{Error, Location, Result};
use indexmap::IndexMap;
use serde_json::value::RawValue;
use serde_json::{Map, Value};

use super::header::Vocabulary;
use super::records::{Keys, Record, text_of, without_nan};
use super::row::{Row, Rows};
use crate::lists::notes::Notes;
use crate::lists::text::{says, some_of};

/// Parsed whole, JSON takes some thirty times its size in memory.
const MOST_BYTES_WHOLE: usize = 100_000_000;

pub fn looks_like_json(text: &str) -> bool {
    let text = text.trim_start();
    let after_bracket = text.strip_prefix('[').map(str::trim_start);
    text.starts_with('{') || after_bracket.is_some_and(|rest| rest.starts_with(['{', '[', ']']))
}

pub fn invalid(error: &serde_json::Error, file: &Location) -> Error {
    Error::new(format!("this is not the JSON that is expected: {error}"))
        .with_remedy("correct it, or export it again")
        .at(&file.line(error.line().max(1)))
}

/// A record's `line` is its number, from 1.
pub(super) fn rows(text: &str, file: &Location, choice: &mut Choice<'_>) -> Result<Rows> {
    let text = without_nan(text);
    if let Some(items) = list_of_objects(&text) {
        let file = file.clone();
        return rows_of(items, move |item| serde_json::from_str(item.get()).map_err(|error| invalid(&error, &file)));
    }
    if text.len() > MOST_BYTES_WHOLE {
        return Err(Error::new(format!("JSON in this form is read whole, and has more than {MOST_BYTES_WHOLE} bytes"))
            .with_remedy("export it as JSON Lines, a plain list of records, or CSV"));
    }
    let values = serde_json::Deserializer::from_str(&text).into_iter::<Value>();
    let mut values: Vec<Value> = values.collect::<Result<_, _>>().map_err(|error| invalid(&error, file))?;
    let records = if values.len() == 1 { records(values.remove(0), choice)? } else { values };
    if records.iter().all(Value::is_array) {
        let cells_of = |record: Value| record.as_array().into_iter().flatten().map(text_of).collect();
        return Ok(Box::new(
            records.into_iter().zip(1..).map(move |(record, line)| Ok(Row::new(line, cells_of(record)))),
        ));
    }
    if let Some(index) = records.iter().position(|record| !record.is_object()) {
        return Err(
            Error::new(format!("record {} is not an object", index + 1)).with_remedy("write each flight as { … }")
        );
    }
    rows_of(records, |record| Ok(record.as_object().cloned().unwrap_or_default()))
}

/// The usual form, whose items can stay text until their turn.
fn list_of_objects(text: &str) -> Option<Vec<Box<RawValue>>> {
    let items: Vec<Box<RawValue>> = serde_json::from_str(text).ok()?;
    items.iter().all(|item| item.get().starts_with('{')).then_some(items)
}

fn rows_of<T: 'static>(items: Vec<T>, parse: impl Fn(&T) -> Result<Record> + 'static) -> Result<Rows> {
    let mut keys = Keys::default();
    items.iter().try_for_each(|item| keys.add(parse(item)?))?;
    Ok(keys.rows(items.into_iter().zip(1..).map(move |(item, number)| Ok((number, parse(&item)?)))))
}

/// What chooses among the lists of a feed.
pub(super) struct Choice<'a> {
    pub wanted: Option<&'a str>,
    pub words: &'a Vocabulary,
    pub notes: &'a mut Notes,
}

/// The lists of records in an object and in the objects inside it, each under its keys.
fn lists_in<'a>(object: &'a Record, path: &[&'a str], lists: &mut Vec<(Vec<&'a str>, &'a [Value])>) {
    for (key, value) in object {
        let path = [path, &[key.as_str()]].concat();
        match value {
            Value::Array(items) if items.iter().all(Value::is_object) => lists.push((path, items)),
            Value::Object(inner) if path.len() < 8 => lists_in(inner, &path, lists),
            _ => {}
        }
    }
}

impl Choice<'_> {
    /// The keys that lead to the flights: those named, or of the list whose records have most known keys.
    fn path_in(&mut self, object: &Record) -> Result<Option<Vec<String>>> {
        let mut lists = Vec::new();
        lists_in(object, &[], &mut lists);
        let owned = |path: &[&str]| Some(path.iter().map(|key| key.to_string()).collect());
        if let Some(wanted) = self.wanted {
            let found = lists.iter().find(|(path, _)| path.join(".") == wanted);
            return Ok(owned(
                &found.ok_or_else(|| Error::unknown("list", wanted, lists.iter().map(|(path, _)| path.join("."))))?.0,
            ));
        }
        // Records under their ids may each have a list of their own.
        if object.len() > 1
            && object
                .values()
                .all(|record| record.as_object().is_some_and(|it| self.words.known(it.keys().map(String::as_str)) > 0))
        {
            return Ok(None);
        }
        let merit = |(path, items): &(Vec<&str>, &[Value])| {
            let mut keys = Keys::default();
            items.iter().take(20).filter_map(Value::as_object).for_each(|record| _ = keys.add(record.clone()));
            let by_name = ["data", "departures", "flights"].iter().position(|name| path.last() == Some(name));
            (
                by_name.filter(|_| path.len() == 1),
                !items.is_empty(),
                by_name,
                self.words.known(keys.names().flat_map(|name| name.rsplit('.').next())),
            )
        };
        lists.sort_by_cached_key(|list| std::cmp::Reverse(merit(list)));
        let Some(best) = lists.first() else { return Ok(None) };
        let (name, others) = (best.0.join("."), lists[1..].iter().filter(|(_, items)| !items.is_empty()));
        if best.0.last().is_some_and(|key| says(key, "arriv* inbound")) {
            self.notes.warn(format!("the list `{name}` was read, whose name speaks of arrivals; `--sheet` chooses a list, and on a layout with runways `--default movement=arrival` lands them"));
        }
        let Some(second) = others.clone().next() else { return Ok(owned(&best.0)) };
        let others = some_of(others.map(|(path, _)| format!("`{}`", path.join("."))), 8);
        if merit(best) == merit(second) {
            return Err(Error::new(format!("several lists could hold the flights: `{name}`, {others}"))
                .with_remedy(format!("choose one, as with `--sheet \"{name}\"`")));
        }
        self.notes.file.push(format!("the list `{name}` was read, and not {others} (`--sheet` chooses another)"));
        self.notes.guesses.sheet = Some(name);
        Ok(owned(&best.0))
    }
}

fn records(value: Value, choice: &mut Choice<'_>) -> Result<Vec<Value>> {
    let object = match value {
        Value::Object(object) => object,
        Value::Array(records) => return Ok(records),
        other => return Ok(vec![other]),
    };
    if let (Some(header @ Value::Array(_)), Some(Value::Array(rows))) = (object.get("columns"), object.get("data")) {
        return Ok([header].into_iter().chain(rows).cloned().collect());
    }
    match choice.path_in(&object)? {
        Some(path) => records(path.iter().fold(object.into(), |mut inner: Value, key| inner[key].take()), choice),
        _ if object.values().all(|value| value.is_array() || value.is_object()) => Ok(from_columns_or_keys(object)),
        _ => Ok(vec![object.into()]),
    }
}

/// `{"ready": [..]}` and `{"ready": {"0": ..}}` are columns; `{"BAW1": {"ready": ..}}` is records under their ids.
fn from_columns_or_keys(object: Map<String, Value>) -> Vec<Value> {
    let is_column =
        |value: &Value| value.as_object().is_none_or(|cells| cells.keys().all(|key| key.parse::<u64>().is_ok()));
    if !object.values().all(is_column) {
        let with_id = object.into_iter().map(|(id, mut record)| {
            record.as_object_mut().map(|record| record.entry("id").or_insert(id.into()));
            record
        });
        return with_id.collect();
    }
    let mut records: IndexMap<String, Map<String, Value>> = IndexMap::new();
    for (header, column) in object {
        let by_position =
            column.as_array().into_iter().flatten().enumerate().map(|(row, cell)| (row.to_string(), cell));
        let by_key = column.as_object().into_iter().flatten().map(|(row, cell)| (row.clone(), cell));
        by_position
            .chain(by_key)
            .for_each(|(row, cell)| _ = records.entry(row).or_default().insert(header.clone(), cell.clone()));
    }
    records.into_values().map(Value::from).collect()
}
