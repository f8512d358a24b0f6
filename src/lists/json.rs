//! JSON and JSON Lines: records, alone or in an object; columns; or rows under a header.

use std::borrow::Cow;

use holdshort_framework::{Error, Place, Result};
use indexmap::{IndexMap, IndexSet};
use serde_json::{Map, Value};

use super::container::{MOST_CELLS, MOST_COLUMNS, Row, Rows, too_large};
use super::some_of;

pub fn looks_like_json(text: &str) -> bool {
    let text = text.trim_start();
    let after_bracket = text.strip_prefix('[').map(str::trim_start);
    text.starts_with('{') || after_bracket.is_some_and(|rest| rest.starts_with(['{', '[', ']']))
}

pub fn invalid(error: &serde_json::Error, file: &Place) -> Error {
    Error::new(format!("this is not the JSON that is expected: {error}"))
        .with_remedy("correct it, or export it again")
        .at(&file.line(error.line().max(1)))
}

/// A record's `line` is its number, from 1.
pub fn rows(text: &str, file: &Place) -> Result<Rows> {
    let text = without_nan(text);
    let values = serde_json::Deserializer::from_str(&text).into_iter::<Value>();
    let mut values: Vec<Value> = values.collect::<Result<_, _>>().map_err(|error| invalid(&error, file))?;
    let records = if values.len() == 1 { records(values.remove(0))? } else { values };
    if records.iter().all(Value::is_array) {
        let rows = records.into_iter().zip(1..).map(|(cells, line)| {
            Ok(Row { line, cells: cells.as_array().into_iter().flatten().map(text_of).collect() })
        });
        return Ok(Box::new(rows));
    }

    let mut headers = IndexSet::new();
    let mut sparse = Vec::with_capacity(records.len());
    for (record, number) in records.into_iter().zip(1..) {
        let Value::Object(record) = record else {
            return Err(
                Error::new(format!("record {number} is not an object")).with_remedy("write each flight as { … }")
            );
        };
        let mut cells = Vec::new();
        flatten("", record, &mut |header, cell| cells.push((headers.insert_full(header).0, cell)));
        sparse.push(cells);
    }
    if headers.len() > MOST_COLUMNS || headers.len() * sparse.len() > MOST_CELLS {
        return Err(too_large("columns or their cells", MOST_COLUMNS));
    }
    let (width, header) = (headers.len(), Row { line: 1, cells: headers.iter().collect() });
    let rows = sparse.into_iter().zip(1..).map(move |(sparse, line)| {
        let mut cells = vec![String::new(); width];
        sparse.into_iter().for_each(|(column, cell)| cells[column] = cell);
        Row { line, cells: cells.into() }
    });
    Ok(Box::new([header].into_iter().chain(rows).map(Ok)))
}

/// Python writes a missing number as a bare `NaN`, which is no JSON.
fn without_nan(text: &str) -> Cow<'_, str> {
    if !text.contains("NaN") {
        return text.into();
    }
    let (mut mended, mut is_quoted) = (String::with_capacity(text.len()), false);
    for part in text.split_inclusive('"') {
        mended += &if is_quoted { part.to_owned() } else { part.replace("NaN", "null") };
        let backslashes = part.bytes().rev().skip(1).take_while(|&byte| byte == b'\\').count();
        is_quoted = !is_quoted || backslashes % 2 == 1;
    }
    mended.into()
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

/// A nested value gets a header such as `times.ready`.
fn flatten(prefix: &str, record: Map<String, Value>, put: &mut impl FnMut(String, String)) {
    for (key, value) in record {
        match value {
            Value::Object(inner) => flatten(&format!("{prefix}{key}."), inner, put),
            other => put(format!("{prefix}{key}"), text_of(&other)),
        }
    }
}

fn text_of(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        other => other.to_string(),
    }
}
