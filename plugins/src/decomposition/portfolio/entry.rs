//! One entry of a portfolio: a side search, and the terms on which it gets its turns.

use holdshort_framework::search::{Property, SideSearch, Task};
use holdshort_framework::{Error, Plugin, Result, Setting, schema_of};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::compat;

pub(super) struct Entry {
    pub name: String,
    pub terms: Terms,
    pub search: Box<dyn SideSearch>,
}

/// The keys that every side search has beside its own. Work is counted in nodes.
#[derive(Deserialize, Serialize, JsonSchema)]
#[serde(default)]
pub(super) struct Terms {
    /// What statistics, logs and experiments call it. Default: its type.
    name: Option<String>,
    /// The work that it earns for each node of the main search. With 0 it is left out.
    pub share: f64,
    /// The most that it earns while the main search is on course for a proof: its pass has cut nothing yet. Default: `share`.
    pub share_while_proving: Option<f64>,
    /// The work that the others do before it starts.
    pub head_start: u64,
    /// The same for each flight. The longer of the two holds.
    pub head_start_per_flight: u64,
    /// While the main search is on course for a proof, the head start lasts up to so many times as long.
    pub longer_while_proving: u64,
    /// The work that it has in hand when it starts.
    pub first_turn: u64,
    /// Whether its subproblems get the help of the searches that are listed after it.
    pub helped: bool,
    /// It leaves alone a case, or a stretch, of fewer flights.
    least_flights: usize,
    /// The layouts on which it runs.
    on: Vec<LayoutSize>,
}

#[derive(PartialEq, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
enum LayoutSize {
    Open,
    Small,
    Large,
}

/// The JSON Schema of the keys that every entry of a portfolio has.
pub fn terms_schema() -> &'static serde_json::Value {
    static SCHEMA: std::sync::LazyLock<serde_json::Value> = std::sync::LazyLock::new(schema_of::<Terms>);
    &SCHEMA
}

impl Default for Terms {
    fn default() -> Self {
        Self {
            name: None,
            share: 1.0,
            share_while_proving: None,
            head_start: 0,
            head_start_per_flight: 0,
            longer_while_proving: 1,
            first_turn: 1,
            helped: true,
            least_flights: 0,
            on: vec![LayoutSize::Open, LayoutSize::Small, LayoutSize::Large],
        }
    }
}

impl Entry {
    pub fn load(setting: &Setting) -> Result<Self> {
        let block = compat::without_after(setting.as_block())?;
        let (mut own, mut common) = (block.clone(), block.clone());
        for (key, _) in block.entries() {
            if terms_schema()["properties"].get(key).is_some() { &mut own } else { &mut common }.remove(key);
        }
        let (mut search, terms) = (Plugin::build::<dyn SideSearch>(&own)?, common.parse::<Terms>()?);
        search.prepare().map_err(|error| error.at(setting.location()))?;
        if ![terms.share].iter().chain(&terms.share_while_proving).all(|share| (0.0..=1e6).contains(share)) {
            let error = Error::new("a share of this search is out of range");
            return Err(error.with_remedy("use a number from 0 to 1000000").at(setting.location()));
        }
        let name = terms.name.as_deref().or_else(|| own.get("type")?.as_str()).unwrap_or_default().to_owned();
        Ok(Self { name, terms, search })
    }

    pub fn fits(&self, task: &Task) -> bool {
        let size = match (task.offers(&[Property::AnyOrder]), task.has_large_layout()) {
            (true, _) => LayoutSize::Open,
            (false, false) => LayoutSize::Small,
            (false, true) => LayoutSize::Large,
        };
        self.terms.share > 0.0
            && task.len() >= self.terms.least_flights
            && self.terms.on.contains(&size)
            && task.offers(self.search.needs())
            && self.search.suits(task)
    }

    pub fn is_random(&self) -> bool {
        self.terms.share > 0.0 && self.search.is_random()
    }
}
