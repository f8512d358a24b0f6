//! How a report is to speak. No result depends on it, so it may change while a result folder goes on.

use holdshort_framework::{Error, Located, Result, Setting};
use indexmap::{IndexMap, IndexSet};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::record::Dimension;
use super::variants::Variant;
use crate::lists::some_of;

/// The name of the reference, unless a solver has it.
pub const REFERENCE: &str = "fcfs";

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Presentation {
    pub compare_with: Option<Choice>,
    pub labels: IndexMap<String, String>,
    pub days_a_year: Option<f64>,
    pub prices: Option<Prices>,
    pub capacity: Option<Delays>,
}

/// A part, or the value of a swept setting.
#[derive(Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Choice {
    pub dimension: Dimension,
    pub path: Option<String>,
    pub level: String,
}

/// What is saved with each of these. One that is left out counts for nothing.
#[derive(Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Prices {
    /// For a kg of fuel.
    pub fuel: Option<f64>,
    /// For a tonne of CO₂.
    pub co2: Option<f64>,
    /// For a minute of one flight's time, without its fuel.
    pub delay: Option<f64>,
    /// Default: `€`.
    pub currency: Option<String>,
}

/// What a report on capacity gives rates for.
#[derive(Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Delays {
    /// Mean delays, in seconds.
    pub delays: Vec<u32>,
}

type Variants<'a> = [(Dimension, &'a Variant)];

impl Choice {
    /// `wish` is a part's name or a swept value. `KEY=` before it, or a table with that key, says of what.
    pub fn find(wish: &Setting, variants: &Variants<'_>) -> Result<Self> {
        let as_text = |it: &Setting| it.as_str().map_or_else(|| it.to_json().to_string(), str::to_owned);
        let text = match wish.entries().collect::<Vec<_>>()[..] {
            [(key, value)] => format!("{key}={}", as_text(value)),
            _ => as_text(wish),
        };
        let all = Self::all(variants);
        let found: Vec<&Self> = all.iter().filter(|it| it.is_meant_by(&text)).collect();
        // The reference is there unasked, so a part of its name comes first.
        let found = if found.len() > 1 && text == REFERENCE { &found[..found.len() - 1] } else { &found[..] };
        let error = match found {
            [only] => return Ok((*only).clone()),
            [] => Error::unknown(
                "option",
                &text,
                all.iter().map(|it| it.path.as_ref().map_or(it.level.clone(), |_| it.in_full())),
            ),
            several => Error::new(format!("`{text}` could be several options")).with_remedy(format!(
                "write one of {}",
                some_of(several.iter().map(|it| format!("\"{}\"", it.in_full())), 6)
            )),
        };
        Err(error.at(wish.location()))
    }

    fn all(variants: &Variants<'_>) -> IndexSet<Self> {
        let mut all = IndexSet::new();
        for &(dimension, variant) in variants {
            all.insert(Self { dimension, path: None, level: variant.name.clone() });
            let swept = variant.sweep.iter();
            all.extend(swept.map(|(path, level)| Self { dimension, path: Some(path.clone()), level: level.clone() }));
        }
        all.insert(Self { dimension: Dimension::Solver, path: None, level: REFERENCE.into() });
        all
    }

    fn in_full(&self) -> String {
        format!("{}={}", self.path.as_deref().unwrap_or(self.dimension.name()), self.level)
    }

    fn is_meant_by(&self, text: &str) -> bool {
        let is_level =
            |text: &str| text == self.level || text.parse::<f64>().is_ok_and(|it| Ok(it) == self.level.parse());
        let is_keyed = |(key, level): (&str, &str)| {
            is_key_of(key.trim(), self.dimension, self.path.as_deref()) && is_level(level.trim())
        };
        is_level(text) || text.split_once('=').is_some_and(is_keyed)
    }
}

/// An axis goes by its dimension or the key of that in the file; a swept one by its path, with or without those.
fn is_key_of(key: &str, dimension: Dimension, path: Option<&str>) -> bool {
    let is_dimension = |key: &str| [Some(key), key.strip_suffix('s')].contains(&Some(dimension.name()));
    match path {
        None => is_dimension(key),
        Some(path) => key == path || key.split_once('.').is_some_and(|(of, rest)| is_dimension(of) && rest == path),
    }
}

impl Presentation {
    pub fn label_of_axis(&self, dimension: Dimension, path: Option<&str>) -> Option<&str> {
        self.labels.iter().find(|(key, _)| is_key_of(key, dimension, path)).map(|(_, label)| label.as_str())
    }

    pub fn label_of_part<'a>(&'a self, name: &'a str) -> &'a str {
        self.labels.get(name).map_or(name, String::as_str)
    }

    pub fn set_labels(&mut self, labels: &IndexMap<String, Located<String>>, variants: &Variants<'_>) -> Result<()> {
        let parts = variants.iter().map(|&(dimension, it)| (dimension, it.name_without_sweep()));
        let parts: IndexSet<(Dimension, &str)> = parts.chain([(Dimension::Solver, REFERENCE)]).collect();
        let axes = Choice::all(variants);
        for (key, label) in labels {
            let is_axis = axes.iter().any(|it| is_key_of(key, it.dimension, it.path.as_deref()));
            if !is_axis && parts.iter().all(|(_, name)| name != key) {
                let of_axes = axes.iter().map(|it| it.path.as_deref().unwrap_or(it.dimension.name()));
                let known: IndexSet<&str> = parts.iter().map(|(_, name)| *name).chain(of_axes).collect();
                return Err(Error::unknown("part or axis", key, known).at(label.location()));
            }
            self.labels.insert(key.clone(), label.to_string());
        }
        let mut shown = IndexSet::new();
        match parts.iter().find(|&&(dimension, name)| !shown.insert((dimension, self.label_of_part(name)))) {
            Some((_, name)) => {
                Err(Error::new(format!("two parts would both be shown as `{}`", self.label_of_part(name)))
                    .with_remedy("give each a label of its own")
                    .at(labels.values().next().map(Located::location)))
            }
            None => Ok(()),
        }
    }
}

impl Prices {
    pub fn check(prices: &Located<Self>) -> Result<Self> {
        let stated: Vec<f64> = [prices.fuel, prices.co2, prices.delay].into_iter().flatten().collect();
        if stated.is_empty() || stated.iter().any(|price| !(0.0..=1e12).contains(price)) {
            return Err(Error::new("these prices are missing or out of range")
                .with_remedy("give `fuel` a kg, `co2` a tonne or `delay` a minute, each 0 or more")
                .at(prices.location()));
        }
        Ok((**prices).clone())
    }

    pub fn need_fuel(&self) -> bool {
        self.fuel.or(self.co2).is_some()
    }
}
