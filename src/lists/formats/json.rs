//! JSON documents: records, alone or in an object; columns; or rows under a header.

use holdshort_framework::{Error, Location, Result};
use indexmap::IndexMap;
use serde_json::value::RawValue;
use serde_json::{Map, Value};

use super::records::{Keys, Record, text_of, without_nan};
use super::row::{Row, Rows};
use crate::lists::text::some_of;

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
pub(super) fn rows(text: &str, file: &Location) -> Result<Rows> {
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
    let records = if values.len() == 1 { records(values.remove(0))? } else { values };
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

fn records(value: Value) -> Result<Vec<Value>> {
    let mut object = match value {
        Value::Object(object) => object,
        Value::Array(records) => return Ok(records),
        other => return Ok(vec![other]),
    };
    if let (Some(header @ Value::Array(_)), Some(Value::Array(rows))) = (object.get("columns"), object.get("data")) {
        return Ok([header].into_iter().chain(rows).cloned().collect());
    }
    let is_records = |value: &Value| value.as_array().is_some_and(|items| items.iter().all(Value::is_object));
    let lists = object.iter().filter(|(_, value)| is_records(value));
    let mut lists: Vec<(bool, String)> = lists.map(|(key, value)| (value[0].is_null(), key.clone())).collect();
    lists.sort_by_key(|(is_empty, _)| *is_empty);
    let named = ["flights", "departures", "data"].into_iter().find(|key| object.get(*key).is_some_and(is_records));
    match (named, &lists[..]) {
        (Some(key), _) => records(object[key].take()),
        (None, [(false, _), (false, _), ..]) => {
            let names = some_of(lists.iter().map(|(_, key)| format!("`{key}`")), 8);
            Err(Error::new(format!("several lists could hold the flights: {names}"))
                .with_remedy("name the right one `flights`"))
        }
        (None, [(_, key), ..]) => records(object[key].take()),
        _ if object.len() == 1
            && object.values().all(|inner| inner.as_object().is_some_and(|it| it.values().any(is_records))) =>
        {
            records(object.into_values().collect::<Vec<_>>().remove(0))
        }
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
