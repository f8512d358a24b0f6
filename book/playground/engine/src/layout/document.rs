//! Changes a layout's TOML, and leaves its comments and its order as they are.

use std::fmt;

use holdshort::{Error, Result};
use toml_edit::{Array, DocumentMut, InlineTable, Item, Table, TableLike, Value};

use super::lists;
use super::places::Place;

pub struct Document(DocumentMut);

impl Document {
    pub fn of(text: &str) -> Result<Self> {
        text.parse().map(Self).map_err(|error: toml_edit::TomlError| Error::new(error.message()))
    }

    pub fn add(&mut self, kind: &str, name: &str, line: Option<Value>) -> Result<()> {
        let place = self.place(kind, name)?;
        if let Some(line) = line {
            place.insert("line", line.into());
        }
        Ok(())
    }

    /// The comment right above the place goes with it. One that a blank line sets off stays, as does the file's first.
    pub fn remove(&mut self, kind: &str, name: &str) {
        let text = self.to_string();
        let Some(Item::Table(table)) = self.all_of(kind).and_then(|all| all.remove(name)) else { return };
        let above = table.decor().prefix().and_then(|it| it.as_str()).unwrap_or_default();
        let heading = text.starts_with(above).then_some((above, ""));
        let Some((kept, _)) = above.rsplit_once("\n\n").or(heading).filter(|(kept, _)| kept.contains('#')) else {
            return;
        };
        let later = self.0.iter_mut().filter_map(|(_, item)| item.as_table_mut()).flat_map(|it| it.iter_mut());
        let later = later.filter_map(|(_, item)| item.as_table_mut()).filter(|it| it.position() > table.position());
        match later.min_by_key(|it| it.position()) {
            Some(next) => {
                let own = next.decor().prefix().and_then(|it| it.as_str()).unwrap_or_default().to_owned();
                next.decor_mut().set_prefix(format!("{kept}\n{own}"));
            }
            None => {
                let own = self.0.trailing().as_str().unwrap_or_default().to_owned();
                self.0.set_trailing(format!("{kept}\n{own}"));
            }
        }
    }

    /// All are put back in turn, since the first queue is that of the flights that name none.
    pub fn rename(&mut self, kind: &str, name: &str, to: &str) {
        self.all_of(kind).into_iter().for_each(|all| rename_key(all, name, Some(to)));
    }

    /// So that its results are not taken for those of the preset that it was.
    pub fn mark_as_changed(&mut self) {
        self.0.remove("description");
        if let Some(name) = self.0.get("name").and_then(Item::as_str) {
            self.0["name"] = toml_edit::value(format!("{name}, changed"));
        }
    }

    pub fn push_to_remove(&mut self, name: &str) -> Result<()> {
        let list = self.0.entry("remove").or_insert(toml_edit::value(Array::new()));
        list.as_array_mut().map(|list| list.push(name)).ok_or_else(|| misshapen("remove"))
    }

    pub fn set(&mut self, place: &Place, key: &str, value: Option<Value>) -> Result<()> {
        let table = self.place(place.kind, &place.name)?;
        match (table.get_mut(key).and_then(Item::as_value_mut), value) {
            (_, None) => _ = table.remove(key),
            (None, Some(value)) => _ = table.insert(key, value.into()),
            (Some(old), Some(mut value)) => {
                *value.decor_mut() = old.decor().clone();
                *old = value;
            }
        }
        Ok(())
    }

    /// A list that the place only inherits is written out first.
    pub fn names(&mut self, place: &Place, key: &str) -> Result<&mut Array> {
        let inherited = toml_edit::value(Array::from_iter(place.names_under(key)));
        let list = self.place(place.kind, &place.name)?.entry(key).or_insert(inherited);
        list.as_array_mut().ok_or_else(|| misshapen(key))
    }

    pub fn replace_in(&mut self, place: &Place, key: &str, name: &str, by: Option<&str>) -> Result<()> {
        let Some(index) = place.names_under(key).iter().position(|own| own == name) else { return Ok(()) };
        let list = self.names(place, key)?;
        match by {
            Some(by) => _ = list.replace(index, by),
            None => lists::remove(list, index),
        }
        Ok(())
    }

    /// Wherever `place` names another.
    pub fn replace_mentions(&mut self, place: &Place, name: &str, by: Option<&str>) -> Result<()> {
        if !place.keys["taxi"][name].is_null() {
            let by_queue = self.place(place.kind, &place.name)?.get_mut("taxi").and_then(Item::as_table_like_mut);
            by_queue.into_iter().for_each(|by_queue| rename_key(by_queue, name, by));
        }
        ["next", "after"].into_iter().try_for_each(|key| self.replace_in(place, key, name, by))
    }

    fn all_of(&mut self, kind: &str) -> Option<&mut dyn TableLike> {
        self.0.get_mut(kind)?.as_table_like_mut()
    }

    /// It is made if the text lacks it.
    fn place(&mut self, kind: &str, name: &str) -> Result<&mut dyn TableLike> {
        let mut without_header = Table::new();
        without_header.set_implicit(true);
        let all = self.0.entry(kind).or_insert(without_header.into());
        let empty = if all.is_table() { Item::Table(Table::new()) } else { toml_edit::value(InlineTable::new()) };
        let all = all.as_table_like_mut().ok_or_else(|| misshapen(kind))?;
        all.entry(name).or_insert(empty).as_table_like_mut().ok_or_else(|| misshapen(name))
    }
}

/// Without a new name, it is taken out.
fn rename_key(table: &mut dyn TableLike, name: &str, to: Option<&str>) {
    let keys: Vec<_> = table.iter().filter_map(|(key, _)| table.key(key).cloned()).collect();
    for key in keys {
        let item = table.remove(key.get());
        let renamed = to.map(|to| toml_edit::Key::new(to).with_leaf_decor(key.leaf_decor().clone()));
        if let Some((key, item)) = if key.get() == name { renamed } else { Some(key) }.zip(item) {
            table.entry_format(&key).or_insert(item);
        }
    }
}

fn misshapen(key: &str) -> Error {
    Error::new(format!("`{key}` is not written as a layout has it")).with_remedy("correct it in the text")
}

impl fmt::Display for Document {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
