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
    /// Each objective of each list, what the caps are on, and then each term of a blend.
    pub scored: Objectives,
}

/// What holds for every list.
#[derive(Clone, Copy)]
pub struct Common<'a> {
    pub slots: Slots,
    pub at_most: Option<&'a Setting>,
    pub own: &'a Objectives,
}

impl Common<'_> {
    fn apply(self, objectives: Objectives, own_caps: Option<&Setting>) -> Result<Objectives> {
        let mut objectives = self.slots.apply(objectives)?;
        for caps in self.at_most.into_iter().chain(own_caps) {
            caps.parse::<IndexMap<String, Setting>>()?;
            for (name, most) in caps.entries() {
                let most_as_text = most.as_str().map_or_else(|| most.to_json().to_string(), str::to_owned);
                objectives =
                    objectives.at_most_among(&Setting::text(name, most.location()), &most_as_text, self.own)?;
            }
        }
        Ok(objectives)
    }
}

impl Goals {
    pub fn of_one_list(list: &Setting, common: Common<'_>) -> Result<Self> {
        let loaded = common.apply(Objectives::from_setting_among(list, common.own)?, None)?;
        Ok(Self::new(vec![Part { variant: Variant::plain(list), loaded }], false))
    }

    /// A table without a `name` goes by its type. Where two such would share a column, each goes by its key.
    pub fn of_part(part: &Setting, common: Common<'_>) -> Result<Self> {
        Self::named(part, common, false).or_else(|_| Self::named(part, common, true))
    }

    fn named(part: &Setting, common: Common<'_>, by_keys: bool) -> Result<Self> {
        let (mut parts, mut meanings) = (Vec::new(), IndexMap::new());
        for variant in variants::expand(part, "objectives")? {
            let mut first = variant.setting.clone();
            let (then, caps) = (first.remove("then"), first.remove("at_most"));
            let is_unnamed = first.entries().count() > 1 && first.get("name").is_none();
            // A cap changes which schedules are valid, and not what the objective means.
            let is_swept = variant.sweep.keys().any(|path| !path.starts_with("at_most."));
            if (is_swept || (is_unnamed && (by_keys || !variant.sweep.is_empty()))) && first.get("blend").is_none() {
                let name = if is_swept { &variant.name[..] } else { variant.name_without_sweep() };
                first.set("name", &Setting::text(name, part.location()))?;
            }
            let mut objectives = Objectives::default();
            for list in [first].into_iter().chain(then) {
                objectives = objectives.then(&Objectives::from_setting_among(&list, common.own)?);
                note_meanings(&list, &mut meanings)?;
            }
            parts.push(Part { loaded: common.apply(objectives, caps.as_ref())?, variant });
        }
        Ok(Self::new(parts, true))
    }

    fn new(parts: Vec<Part<Objectives>>, are_named: bool) -> Self {
        let all = parts.iter().fold(Objectives::default(), |all, part| all.then(&part.loaded)).uncapped();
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
