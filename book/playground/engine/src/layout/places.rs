//! The places that a text states, whether or not they make a layout.

use holdshort::{Result, Setting};
use serde::Serialize;
use serde_json::Value;

use crate::case::setting;

/// The tables that hold places.
pub const KINDS: [&str; 3] = ["queues", "positions", "entrances"];

#[derive(Serialize)]
pub struct Place {
    pub name: String,
    pub kind: &'static str,
    /// With those that name it in their `after`.
    pub next: Vec<String>,
    /// As they are written.
    pub keys: Value,
}

impl Place {
    pub fn names_under(&self, key: &str) -> Vec<String> {
        names(&self.keys[key])
    }
}

fn names(list: &Value) -> Vec<String> {
    list.as_array().into_iter().flatten().filter_map(Value::as_str).map(str::to_owned).collect()
}

/// With those of the layout that it starts `from`.
pub fn of(text: &str) -> Result<Vec<Place>> {
    let file = setting("layout", text)?.resolve("layout")?;
    let removed = file.get("remove").map(|it| names(&it.to_json())).unwrap_or_default();
    let mut places = Vec::new();
    for kind in KINDS {
        for (name, keys) in file.get(kind).into_iter().flat_map(Setting::entries) {
            let keys = keys.to_json();
            places.push(Place { name: name.to_owned(), kind, next: names(&keys["next"]), keys });
        }
    }
    places.retain(|place| !removed.contains(&place.name));
    let afters: Vec<_> = places.iter().map(|it| (it.names_under("after"), it.name.clone())).collect();
    for place in &mut places {
        place.next.extend(afters.iter().filter(|(after, _)| after.contains(&place.name)).map(|(_, to)| to.clone()));
        place.next.retain(|name| !removed.contains(name));
    }
    Ok(places)
}
