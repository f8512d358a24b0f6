//! `holdshort schema`.

use std::path::PathBuf;

use holdshort_framework::Result;

use super::{Outcome, plugins, print};
use crate::output::{self, json};
use crate::schema::{self, FILE_KINDS};

/// Print the JSON Schema of a kind of file, with the settings of every plugin
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  holdshort schema layout\n  holdshort schema --out schemas")]
pub struct Schema {
    /// The kind of file
    #[arg(default_value = "experiment", value_parser = FILE_KINDS)]
    kind: String,
    /// Write the schemas of all kinds into this folder instead
    #[arg(long, value_name = "FOLDER", conflicts_with_all = ["kind", "markdown"])]
    out: Option<PathBuf>,
    /// Print its keys as a Markdown table instead
    #[arg(long)]
    markdown: bool,
}

impl Schema {
    pub fn run(self) -> Result<Outcome> {
        match self.out {
            None if self.markdown => print(&plugins::markdown_keys(&schema::keys_of(&self.kind))),
            None => print(&json::pretty(&schema::of(&self.kind)?)),
            Some(folder) => {
                let write =
                    |kind: &&str| output::write_in(&folder, &format!("{kind}.json"), &json::pretty(&schema::of(kind)?));
                FILE_KINDS.iter().try_for_each(write).map(|()| Outcome::Done)
            }
        }
    }
}
