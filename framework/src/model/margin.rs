//! What a real runway adds to the gaps that a rule asks for.

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

use super::clock::Seconds;
use super::flight::Flight;
use super::layout::spot::plain_runway;
use crate::settings::{Result, Setting};

/// Where a flight has this column, it stands in for `wake`. So pairs keep their margins under another scheme.
pub(crate) const LOGGED_WAKE: &str = "logged_wake";

/// By the wake category of the leader, and then of the follower.
type Pairs = IndexMap<String, IndexMap<String, i16>>;

/// Seconds that are added to each gap that a rule asks for. A pair for which it asks none stays free.
#[derive(Clone, Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Margin {
    /// For a pair that is not listed.
    #[serde(default)]
    usual: i16,
    /// As `pairs.LEADER.FOLLOWER`, by wake category.
    #[serde(default)]
    pairs: Pairs,
    /// For the leader's runway, in place of the two above.
    #[serde(default)]
    runways: IndexMap<String, OnARunway>,
}

#[derive(Clone, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct OnARunway {
    /// For a pair that is not listed.
    usual: i16,
    /// As `pairs.LEADER.FOLLOWER`, by wake category.
    #[serde(default)]
    pairs: Pairs,
}

impl Margin {
    /// A number stands for `usual`.
    pub fn from_setting(setting: &Setting) -> Result<Self> {
        let mut margin: Self =
            if setting.is_table() { setting.parse()? } else { Self { usual: setting.parse()?, ..Self::default() } };
        margin.runways = margin.runways.into_iter().map(|(name, own)| (plain_runway(&name), own)).collect();
        Ok(margin)
    }

    /// The wake categories that it names.
    pub fn categories(&self) -> impl Iterator<Item = &str> {
        let rows = self.pairs.iter().chain(self.runways.values().flat_map(|own| &own.pairs));
        rows.flat_map(|(leader, row)| [leader].into_iter().chain(row.keys())).map(String::as_str)
    }

    pub fn added_to(&self, gap: Seconds, runway: &str, flights: [&Flight; 2]) -> Seconds {
        let [leader, follower] =
            flights.map(|it| Some(it.get(LOGGED_WAKE)).filter(|own| !own.is_empty()).unwrap_or(it.get("wake")));
        let own = (!self.runways.is_empty()).then(|| self.runways.get(&plain_runway(runway))).flatten();
        let (usual, pairs) = own.map_or((self.usual, &self.pairs), |own| (own.usual, &own.pairs));
        let margin = pairs.get(leader).and_then(|row| row.get(follower)).copied().unwrap_or(usual);
        if gap > 0 { gap.saturating_add(margin.into()).max(0) } else { gap }
    }
}
