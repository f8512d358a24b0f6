//! `holdshort init`.

use std::path::Path;

use holdshort_framework::{Error, Result};

use super::{Outcome, print};
use crate::output::{self, json};
use crate::schema;

const EXPERIMENT: &str = "experiment.toml";
const FILES: [(&str, &str); 4] = [
    ("layout.toml", include_str!("../../starter/layout.toml")),
    ("rules.toml", include_str!("../../starter/rules.toml")),
    ("flights.csv", include_str!("../../starter/flights.csv")),
    (EXPERIMENT, include_str!("../../starter/experiment.toml")),
];

/// Write a working experiment into the current folder, with a layout, rules and flights; overwrites nothing
#[derive(clap::Args)]
#[command(after_help = "Example:\n  holdshort init && holdshort run experiment.toml")]
pub struct Init {}

impl Init {
    pub fn run(self) -> Result<Outcome> {
        let exists = |name: &str| Path::new(name).symlink_metadata().is_ok();
        if exists(EXPERIMENT) {
            return Err(Error::new(format!("`{EXPERIMENT}` exists already, so nothing was written"))
                .with_remedy("run `init` in another folder"));
        }
        let schemas = schema::FILE_TYPES
            .iter()
            .map(|file_type| Ok((format!("schemas/{file_type}.json"), json::pretty(&schema::of(file_type)?))));
        let files = schemas.chain(FILES.map(|(name, content)| Ok((name.to_owned(), content.to_owned()))));
        let mut report = String::new();
        for (name, content) in files.collect::<Result<Vec<_>>>()? {
            if exists(&name) {
                report += &format!("kept your {name}\n");
            } else {
                output::write_in(Path::new("."), &name, &content)?;
                report += &format!("wrote {name}\n");
            }
        }
        print(&format!("{report}\nNext: holdshort run {EXPERIMENT}\n"))
    }
}
