//! Which build of holdshort has written to a result folder.

use holdshort_framework::Plugin;
use serde::{Deserialize, Serialize};

use crate::lists::some_of;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Program {
    /// The name of its executable file.
    pub name: String,
    pub version: String,
    /// Each as its family and its name.
    pub plugins: Vec<String>,
}

impl Program {
    pub fn this_one() -> Self {
        let file = std::env::current_exe().unwrap_or_default();
        let plugins = Plugin::all().unwrap_or_default().into_iter();
        Self {
            name: file.file_stem().unwrap_or_default().to_string_lossy().into_owned(),
            version: env!("CARGO_PKG_VERSION").into(),
            plugins: plugins.map(|plugin| format!("{} {}", plugin.family(), plugin.name())).collect(),
        }
    }

    /// How its plugins differ from those of `first`, if they do.
    pub fn other_plugins_than(&self, first: &Self) -> Option<String> {
        let only_in = |own: &Self, other: &Self, word: &str| {
            let extra: Vec<&String> = own.plugins.iter().filter(|plugin| !other.plugins.contains(plugin)).collect();
            (!extra.is_empty()).then(|| format!("{word} {}", some_of(extra, 6)))
        };
        let changes: Vec<String> =
            only_in(self, first, "adds").into_iter().chain(only_in(first, self, "lacks")).collect();
        (!changes.is_empty())
            .then(|| format!("`{}` has other plugins than `{}`: it {}", self.name, first.name, changes.join(", and ")))
    }
}
