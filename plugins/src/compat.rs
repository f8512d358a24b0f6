//! What solver files of an earlier release still say: four side searches as decompositions, and their key `after`.

use holdshort_framework::search::{Decomposition, Property, Search, Searcher, Task};
use holdshort_framework::{Location, Result, Setting, register};
use schemars::JsonSchema;
use serde::Deserialize;

use crate::decomposition::portfolio::Team;

/// An entry of a portfolio, with the head start that its `after` once stood for.
pub(crate) fn without_after(mut entry: Setting) -> Result<Setting> {
    let Some(after) = entry.get("after").cloned() else { return Ok(entry) };
    let is_open = entry.get("without_layout").is_some();
    let of_after = |times: u64, parts: u64| Ok(after.parse::<u64>()?.saturating_mul(times).div_ceil(parts));
    let head_starts: [Result<u64>; 2] = match entry.get("type").and_then(Setting::as_str) {
        Some("any-order") => [of_after(1, 1), of_after(1, 12)],
        Some("polish") => [of_after(50, 1), of_after(1, 1)],
        Some("pieces") => [Ok(0), of_after(1, if is_open { 8 } else { 1 })],
        Some("backlog") => [of_after(1, 1), Ok(0)],
        _ => return Ok(entry),
    };
    entry.remove("after");
    for (key, work) in ["head_start", "head_start_per_flight"].into_iter().zip(head_starts) {
        entry.set(key, &Setting::from_json(&work?.min(i64::MAX as u64).into(), after.location()))?;
    }
    Ok(entry)
}

fn team(searches: &str, settings: &[(&str, Option<u64>)]) -> Result<Team> {
    let mut file = Setting::from_toml("an earlier release's block", &format!("searches = [{searches}]"))?;
    let mut entries = file.remove("searches").unwrap_or(file).to_json();
    for entry in entries.as_array_mut().into_iter().flatten() {
        for (key, value) in settings {
            entry[key] = value.map(|value| value.min(i64::MAX as u64)).into();
        }
    }
    Team::of(&Setting::from_json(&entries, &Location::file("the solver")), false)
}

macro_rules! portfolio_of {
    ($block:ident, $name:literal, $searches:literal $(, $key:ident: $type:ty)*) => {
        #[doc = concat!("Short for a `portfolio` of the side search `", $name, "` alone.")]
        #[derive(Deserialize, JsonSchema)]
        #[schemars(extend("deprecated" = true))]
        struct $block {
            /// The head start of the rest of the solver.
            after: Option<u64>,
            $(
                /// As for the side search.
                $key: Option<$type>,
            )*
            #[serde(skip)]
            team: Team,
        }

        impl Decomposition for $block {
            fn start(&self, task: Task, inner: Searcher) -> Box<dyn Search> {
                self.team.start(task, inner)
            }

            fn needs(&self) -> &[Property] {
                self.team.needs()
            }

            fn prepare(&mut self) -> Result<()> {
                self.team = team($searches, &[("after", self.after) $(, (stringify!($key), self.$key.map(u64::from)))*])?;
                Ok(())
            }
        }

        register!(Decomposition, $name, $block);
    };
}

portfolio_of!(
    AnyOrder,
    "any-order",
    "{ type = 'any-order', share_while_proving = 0.07, head_start = 800, head_start_per_flight = 67, first_turn = 6000 }"
);
portfolio_of!(
    Polish,
    "polish",
    "{ type = 'polish', share_while_proving = 0.15, head_start = 50000, head_start_per_flight = 1000 }"
);
portfolio_of!(Backlog, "backlog", "{ type = 'backlog', share = 0.5, head_start = 20000, first_turn = 10000 }");
portfolio_of!(
    Pieces,
    "pieces",
    "{ type = 'pieces', on = ['open', 'small'], share = 6, share_while_proving = 0.07, head_start_per_flight = 8000 },
     { type = 'pieces', name = 'open-pieces', without_layout = true, on = ['large'], share = 3, head_start_per_flight = 1000 }",
    least: std::num::NonZeroU64
);
