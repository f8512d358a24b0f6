//! `holdshort schema`.

use std::path::PathBuf;

use holdshort_framework::Result;

use super::{Outcome, plugins, print};
use crate::output::{self, json};
use crate::schema::{self, FILE_TYPES};

/// Print the JSON Schema of a type of file, with the settings of every plugin
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  holdshort schema layout\n  holdshort schema --out schemas")]
pub struct Schema {
    /// The type of file
    #[arg(default_value = "experiment", value_parser = FILE_TYPES)]
    file_type: String,
    /// Write the schemas of all types into this folder instead
    #[arg(long, value_name = "FOLDER", conflicts_with_all = ["file_type", "markdown"])]
    out: Option<PathBuf>,
    /// Print its keys as a Markdown table instead
    #[arg(long)]
    markdown: bool,
}

impl Schema {
    pub fn run(self) -> Result<Outcome> {
        match self.out {
            None if self.markdown => print(&plugins::markdown_keys(&schema::keys_of(&self.file_type))),
            None => print(&json::pretty(&schema::of(&self.file_type)?)),
            Some(folder) => {
                let write = |file_type: &&str| {
                    output::write_in(&folder, &format!("{file_type}.json"), &json::pretty(&schema::of(file_type)?))
                };
                FILE_TYPES.iter().try_for_each(write).map(|()| Outcome::Done)
            }
        }
    }
}
