//! The changes that can be made in the drawing.

use holdshort::playground::Plane;
use holdshort::{Coordinates, Error, Layout, Preset, Result, Role};
use serde::Deserialize;
use toml_edit::{Array, Value};

use super::document::Document;
use super::lists;
use super::places::{self, KINDS, Place};
use crate::case::setting;

#[derive(Deserialize)]
#[serde(tag = "edit", rename_all = "lowercase")]
pub enum Edit {
    Add {
        kind: String,
        name: String,
    },
    Remove {
        name: String,
    },
    Rename {
        name: String,
        to: String,
    },
    Link {
        name: String,
        to: String,
    },
    Unlink {
        name: String,
        to: String,
    },
    /// Without a value, the key is taken out.
    Set {
        name: String,
        key: String,
        value: Option<Stated>,
    },
    /// On the map, by so many metres.
    Move {
        name: String,
        east: f64,
        north: f64,
    },
}

#[derive(Deserialize)]
#[serde(untagged)]
pub enum Stated {
    Number(i64),
    Text(String),
    Names(Vec<String>),
}

pub fn edited(text: &str, edits: &[Edit]) -> Result<String> {
    edits.iter().try_fold(text.to_owned(), |text, edit| {
        let (places, mut document) = (places::of(&text)?, Document::of(&text)?);
        if is_a_preset(&text) {
            document.mark_as_changed();
        }
        edit.make(&mut document, &places)?;
        Ok(document.to_string())
    })
}

impl Edit {
    fn make(&self, document: &mut Document, places: &[Place]) -> Result<()> {
        let unknown = |name: &str| Error::unknown("place", name, places.iter().map(|it| &it.name));
        let place = |name: &str| places.iter().find(|it| it.name == name).ok_or_else(|| unknown(name));
        let free = |name: &str| match name.is_empty() || place(name).is_ok() {
            true => Err(Error::new(format!("the name `{name}` is not free")).with_remedy("choose another")),
            false => Ok(()),
        };
        match self {
            Self::Add { kind, name } => {
                let kind = KINDS.into_iter().find(|known| known == kind).ok_or(Error::unknown("kind", kind, KINDS))?;
                let beside = (kind == "queues").then(|| line_beside_a_queue(document)).flatten();
                free(name).and_then(|()| document.add(kind, name, beside))
            }
            Self::Remove { name } => {
                document.remove(place(name)?.kind, name);
                if is_inherited(document, name)? {
                    return document.push_to_remove(name);
                }
                places
                    .iter()
                    .filter(|it| it.name != *name)
                    .try_for_each(|other| document.replace_mentions(other, name, None))
            }
            Self::Rename { name, to } => {
                free(to)?;
                document.rename(place(name)?.kind, name, to);
                if is_inherited(document, name)? {
                    return Err(Error::new(format!("`{name}` is named in the layout that this one starts from"))
                        .with_remedy("remove it, and add another"));
                }
                places
                    .iter()
                    .filter(|it| it.name != *name)
                    .try_for_each(|other| document.replace_mentions(other, name, Some(to)))
            }
            Self::Link { name, to } => {
                let (from, into) = (place(name)?, place(to)?);
                if from.kind == "entrances" || into.kind == "queues" || name == to {
                    return Err(Error::new(format!("no way can lead from `{name}` to `{to}`"))
                        .with_remedy("lead from a queue or a position, to another position or an entrance"));
                }
                lists::push(document.names(from, "next")?, to);
                Ok(())
            }
            Self::Unlink { name, to } => {
                document.replace_in(place(name)?, "next", to, None)?;
                place(to).map_or(Ok(()), |into| document.replace_in(into, "after", name, None))
            }
            Self::Set { name, key, value: Some(value) } => document.set(place(name)?, key, Some(value.to_toml())),
            Self::Set { name, key, value: None } => clear(document, place(name)?, key),
            Self::Move { name, east, north } => move_on_the_map(document, place(name)?, (*east, *north)),
        }
    }
}

/// Perhaps with comments below it.
fn is_a_preset(text: &str) -> bool {
    let mut rests = Preset::all("layout").into_iter().filter_map(|preset| text.strip_prefix(preset.text()));
    rests.any(|rest| rest.lines().all(|line| line.is_empty() || line.starts_with('#')))
}

/// It is still there, though the text itself no longer has it.
fn is_inherited(document: &Document, name: &str) -> Result<bool> {
    Ok(places::of(&document.to_string())?.iter().any(|place| place.name == name))
}

fn clear(document: &mut Document, place: &Place, key: &str) -> Result<()> {
    document.set(place, key, None)?;
    let is_inherited =
        places::of(&document.to_string())?.iter().any(|it| it.name == place.name && !it.keys[key].is_null());
    match &place.keys[key] {
        _ if !is_inherited => Ok(()),
        list if list.is_array() => document.set(place, key, Some(Array::new().into())),
        _ => Err(Error::new(format!("`{key}` is set in the layout that this one starts from"))
            .with_remedy("give it another value")),
    }
}

fn move_on_the_map(document: &mut Document, place: &Place, metres: (f64, f64)) -> Result<()> {
    let layout = layout_of(document)?;
    let Some(spot) = layout.graph().node_weights().find(|spot| spot.name() == place.name) else { return Ok(()) };

    // Only a place without a line gets its travel from the map.
    if place.keys["travel"].is_null() && spot.travel() > 0 {
        document.set(place, "travel", Some(i64::from(spot.travel()).into()))?;
    }
    document.set(place, "line", Some(moved(spot.line(), metres)))
}

/// Other places get their lines from those before them. A queue without one would take the layout off its map.
fn line_beside_a_queue(document: &Document) -> Option<Value> {
    let layout = layout_of(document).ok()?;
    let line = layout.graph()[layout.spots(Role::Queue).last()?].line();
    (!line.is_empty()).then(|| moved(line, (40.0, -40.0)))
}

fn moved(line: &[Coordinates], east_and_north: (f64, f64)) -> Value {
    let points = line.iter().map(|&point| {
        let (latitude, longitude) = Plane::north_up(point).degrees(east_and_north.into());
        Array::from_iter([latitude, longitude].map(|degrees| (degrees * 1e6).round() / 1e6))
    });
    Array::from_iter(points).into()
}

fn layout_of(document: &Document) -> Result<Layout> {
    Layout::from_setting(&setting("layout", &document.to_string())?)
}

impl Stated {
    fn to_toml(&self) -> Value {
        match self {
            Self::Number(number) => (*number).into(),
            Self::Text(text) => text.into(),
            Self::Names(names) => Array::from_iter(names).into(),
        }
    }
}
