//! What a formula and its parts come to.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use indexmap::IndexMap;

use crate::settings::{Error, Result, Setting};

#[derive(Clone, Debug)]
pub(crate) enum Value {
    /// With the text of the cell that it was read from, if any. True is 1, and false is 0.
    Number(f64, Option<Arc<str>>),
    Text(Arc<str>),
    List(Arc<[Value]>),
    Table(Arc<Table>),
}

#[derive(Debug)]
pub(crate) struct Table {
    pub name: String,
    pub entries: IndexMap<String, Value>,
}

impl Value {
    pub(super) fn finite(number: f64) -> Result<Self> {
        let too_large = || Error::new("this number is too large").with_remedy("use smaller figures");
        number.is_finite().then_some(Self::Number(number, None)).ok_or_else(too_large)
    }

    pub(super) fn of_setting(setting: &Setting, name: &str) -> Self {
        if setting.is_table() {
            let entry = |(key, inner): (&str, _)| (key.to_owned(), Self::of_setting(inner, &format!("{name}.{key}")));
            return Self::Table(Arc::new(Table { name: name.into(), entries: setting.entries().map(entry).collect() }));
        }
        match setting.to_json() {
            serde_json::Value::String(text) => Self::Text(text.into()),
            serde_json::Value::Bool(flag) => flag.into(),
            serde_json::Value::Number(number) => Self::Number(number.as_f64().unwrap_or(0.0), None),
            _ => Self::List(setting.items().iter().map(|item| Self::of_setting(item, name)).collect()),
        }
    }

    pub fn is_true(&self) -> bool {
        match self {
            Self::Number(number, _) => *number != 0.0,
            Self::Text(text) => !text.is_empty(),
            Self::List(items) => !items.is_empty(),
            Self::Table(table) => !table.entries.is_empty(),
        }
    }

    pub fn is_empty(&self) -> bool {
        matches!(self, Self::Text(text) if text.is_empty())
    }

    /// `source` is the text of the formula that it is the value of.
    pub(super) fn number(&self, source: &str) -> Result<f64> {
        let (cause, remedy) = match self {
            Self::Number(number, _) => return Ok(*number),
            Self::Text(text) if text.is_empty() => {
                ("is empty".to_owned(), format!("fill the cell, or say what stands in, as in `({source} or 0)`"))
            }
            Self::Text(text) => (format!("is the text `{text}`"), "correct it, or look it up in a table".into()),
            Self::List(_) => ("is a list".into(), "use `in`, `min` or `max` on it".into()),
            Self::Table(_) => ("is a table".into(), "add a key in square brackets".into()),
        };
        Err(Error::new(format!("`{source}` {cause}, where a number is needed")).with_remedy(remedy))
    }

    /// The texts that are spelt like it: as its cell has it, and as a number is usually written.
    pub(super) fn spellings(&self) -> impl Iterator<Item = std::borrow::Cow<'_, str>> {
        let (written, number) = match self {
            Self::Number(number, written) => (written.as_deref(), Some(*number)),
            Self::Text(text) => (Some(&**text), None),
            Self::List(_) | Self::Table(_) => (None, None),
        };
        written.into_iter().map(Into::into).chain(number.into_iter().map(|it| (it + 0.0).to_string().into()))
    }
}

impl From<bool> for Value {
    fn from(flag: bool) -> Self {
        Self::Number(flag.into(), None)
    }
}

/// Whether nothing can tell two apart. What `==` means in a formula is another matter.
impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Number(a, a_text), Self::Number(b, b_text)) => a.to_bits() == b.to_bits() && a_text == b_text,
            (Self::Text(a), Self::Text(b)) => a == b,
            (Self::List(a), Self::List(b)) => a == b,
            (Self::Table(a), Self::Table(b)) => Arc::ptr_eq(a, b),
            _ => false,
        }
    }
}

impl Eq for Value {}

impl Hash for Value {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Self::Number(number, _) => number.to_bits().swap_bytes().hash(state),
            Self::Text(text) => text.hash(state),
            Self::List(items) => items.hash(state),
            Self::Table(table) => table.name.hash(state),
        }
    }
}
