//! JSON records, one at a time: the lines of JSON Lines, or the items of a list.
//!
//! A key may first occur in the last record, so the records are gone through twice: for the header, then for the rows.

use std::borrow::Cow;
use std::io::BufRead;

use holdshort_framework::{Error, Location, Result};
use indexmap::IndexSet;
use serde_json::{Map, Value};

use super::row::{MOST_COLUMNS, Row, Rows, too_large};
use super::source::{Stream, broke_off};

pub type Record = Map<String, Value>;

/// The keys of the records so far. A nested value gets a header such as `times.ready`.
#[derive(Default)]
pub struct Keys(IndexSet<String>);

impl Keys {
    pub fn add(&mut self, record: Record) -> Result<()> {
        flatten("", record, &mut |key, _| _ = self.0.insert(key));
        if self.0.len() > MOST_COLUMNS { Err(too_large("columns", MOST_COLUMNS)) } else { Ok(()) }
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(String::as_str)
    }

    /// The header, then a row for each record with its line.
    pub fn rows(self, records: impl Iterator<Item = Result<(usize, Record)>> + 'static) -> Rows {
        let header = Row::new(1, self.0.iter().collect());
        let rows = records.map(move |record| {
            let ((line, record), mut cells) = (record?, vec![String::new(); self.0.len()]);
            flatten("", record, &mut |key, value| {
                self.0.get_index_of(&key).into_iter().for_each(|column| cells[column] = text_of(&value));
            });
            Ok(Row::new(line, cells.into()))
        });
        Box::new([Ok(header)].into_iter().chain(rows))
    }
}

/// Why a stream was not read as JSON Lines.
pub enum NotLines {
    /// It is something else, or not in UTF-8.
    Other,
    Damaged(Error),
}

/// The keys of a stream of at least two lines with an object each.
pub fn keys_of_lines(stream: &mut dyn Stream, file: &Location) -> Result<Keys, NotLines> {
    /// After so many good lines, a bad one is a fault and no sign of another form of JSON.
    const CONVINCING: usize = 1000;
    let damaged = |error| NotLines::Damaged(broke_off(error));
    stream.rewind().map_err(damaged)?;
    let start = stream.fill_buf().map_err(damaged)?;
    if !start.strip_prefix("\u{feff}".as_bytes()).unwrap_or(start).trim_ascii_start().starts_with(b"{") {
        return Err(NotLines::Other);
    }
    let (mut keys, mut count) = (Keys::default(), 0);
    let mut lines =
        stream.lines().zip(1..).filter(|(text, _)| !text.as_ref().is_ok_and(|text| is_blank(text))).peekable();
    while let Some((text, line)) = lines.next() {
        let text = text.ok().filter(|_| count > 0 || lines.peek().is_some()).ok_or(NotLines::Other)?;
        match parse(&text, line, file) {
            Ok(record) => keys.add(record).map_err(NotLines::Damaged)?,
            Err(error) if count >= CONVINCING => return Err(NotLines::Damaged(error)),
            Err(_) => return Err(NotLines::Other),
        }
        count += 1;
    }
    Ok(keys)
}

pub fn rows_of_lines(mut stream: Box<dyn Stream>, keys: Keys, file: &Location) -> Result<Rows> {
    stream.rewind().map_err(broke_off)?;
    let file = file.clone();
    let lines = stream.lines().zip(1..).filter(|(text, _)| !text.as_ref().is_ok_and(|text| is_blank(text)));
    Ok(keys.rows(lines.map(move |(text, line)| Ok((line, parse(&text.map_err(broke_off)?, line, &file)?)))))
}

fn is_blank(line: &str) -> bool {
    line.trim_matches(|c: char| c.is_whitespace() || "\u{feff}\u{1a}\0".contains(c)).is_empty()
}

fn parse(text: &str, line: usize, file: &Location) -> Result<Record> {
    serde_json::from_str(&without_nan(text.trim_start_matches('\u{feff}'))).map_err(|error| {
        Error::new(format!("this line is not one JSON object: {error}"))
            .with_remedy("correct it, or export it again")
            .at(&file.line(line))
    })
}

/// Python writes a missing number as a bare `NaN`, which is no JSON.
pub fn without_nan(text: &str) -> Cow<'_, str> {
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

fn flatten(prefix: &str, record: Record, put: &mut impl FnMut(String, Value)) {
    for (key, value) in record {
        match value {
            Value::Object(inner) => flatten(&format!("{prefix}{key}."), inner, put),
            other if prefix.is_empty() => put(key, other),
            other => put(format!("{prefix}{key}"), other),
        }
    }
}

pub fn text_of(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        other => other.to_string(),
    }
}
