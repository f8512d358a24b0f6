//! The lists of objectives that an experiment solves under, and all the objectives that its runs are scored on.

use holdshort_framework::{Error, Objectives, Result, Setting};
use indexmap::IndexMap;
use serde_json::Value;

use super::variants::{self, Part, Variant};
use crate::options::Slots;

pub struct Goals {
    pub parts: Vec<Part<Objectives>>,
    /// They come from the part `objectives`, and not from the one list `objective`.
    pub are_named: bool,
    /// Each objective of each list, and then each term of a blend.
    pub scored: Objectives,
}

impl Goals {
    pub fn of_one_list(list: &Setting, slots: Slots) -> Result<Self> {
        let loaded = slots.apply(Objectives::from_setting(list)?)?;
        Ok(Self::new(vec![Part { variant: Variant::plain(list), loaded }], false))
    }

    /// A table without a `name` goes by its type. Where two such would share a column, each goes by its key.
    pub fn of_part(part: &Setting, slots: Slots) -> Result<Self> {
        Self::named(part, slots, false).or_else(|_| Self::named(part, slots, true))
    }

    fn named(part: &Setting, slots: Slots, by_keys: bool) -> Result<Self> {
        let (mut parts, mut meanings) = (Vec::new(), IndexMap::new());
        for variant in variants::expand(part, "objectives")? {
            let mut first = variant.setting.clone();
            let then = first.remove("then");
            let is_unnamed = by_keys && first.entries().count() > 1 && first.get("name").is_none();
            if (is_unnamed || !variant.sweep.is_empty()) && first.get("blend").is_none() {
                first.set("name", &Setting::text(&variant.name, part.location()))?;
            }
            let mut objectives = Objectives::default();
            for list in [first].into_iter().chain(then) {
                objectives = objectives.then(&Objectives::from_setting(&list)?);
                note_meanings(&list, &mut meanings)?;
            }
            parts.push(Part { loaded: slots.apply(objectives)?, variant });
        }
        Ok(Self::new(parts, true))
    }

    fn new(parts: Vec<Part<Objectives>>, are_named: bool) -> Self {
        let all = parts.iter().fold(Objectives::default(), |all, part| all.then(&part.loaded));
        Self { scored: all.clone().then(&all.unblended()), parts, are_named }
    }
}

/// A name is one column of the results, so it must mean the same wherever it stands.
fn note_meanings(list: &Setting, meanings: &mut IndexMap<String, Value>) -> Result<()> {
    for item in list.items() {
        let mut table = item.clone();
        table.remove("factor");
        if let Some(terms) = table.get("blend").filter(|terms| !terms.is_table()) {
            note_meanings(terms, meanings)?;
        }
        let is_defined = table.entries().count() > 1 || table.as_str().is_some_and(|text| text.ends_with(".toml"));
        let Some(read) = Objectives::from_setting(&table).ok().filter(|read| is_defined && read.names().count() == 1)
        else {
            continue;
        };
        let (name, meaning) = (read.names().collect::<String>(), table.to_json());
        if *meanings.entry(name.clone()).or_insert(meaning.clone()) != meaning {
            let error = Error::new(format!("two different objectives are both named `{name}`"));
            return Err(error.with_remedy("give each a `name` of its own").at(item.location()));
        }
    }
    Ok(())
}
