//! `holdshort import`.

use std::path::{Path, PathBuf};

use holdshort_framework::{Error, Location, Result};

use super::{Outcome, print};
use crate::import::airland;
use crate::output;
use crate::terminal::printable;

/// Turn another format into flight lists, layouts and rules
#[derive(clap::Args)]
#[command(after_help = "Example:\n  holdshort import airland airland9.txt --runways 2 --out airland9")]
pub struct Import {
    #[command(subcommand)]
    source: Source,
}

#[derive(clap::Subcommand)]
enum Source {
    /// Write a landing case of the OR-Library as flights.csv, layout.toml and rules.toml
    #[command(after_help = "Example:\n  holdshort import airland airland9.txt --runways 2 --out airland9")]
    Airland {
        /// Such as airland9.txt
        file: PathBuf,
        /// How many runways the layout gets
        #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u8).range(1..=16))]
        runways: u8,
        /// The folder to write to
        #[arg(long, value_name = "FOLDER")]
        out: PathBuf,
    },
}

impl Import {
    pub fn run(self) -> Result<Outcome> {
        match self.source {
            Source::Airland { file, runways, out } => import_airland(&file, runways.into(), &out),
        }
    }
}

fn import_airland(path: &Path, runways: usize, out: &Path) -> Result<Outcome> {
    let file = Location::file(path.display().to_string());
    let text = crate::lists::read_text(path)?;
    let case = airland::Case::read(&text, &file)?;
    let files = case.files(runways).map_err(|error| error.at(&file))?;
    let is_other = |(name, content): &&(&str, String)| {
        out.join(name).exists() && std::fs::read_to_string(out.join(name)).map_or(true, |old| old != *content)
    };
    if let Some((name, _)) = files.iter().find(is_other) {
        let error = Error::new(format!("`{}` exists, and holds something else", out.join(name).display()));
        return Err(error.with_remedy("choose a new folder with `--out`"));
    }
    files.iter().try_for_each(|(name, content)| output::write_in(out, name, content))?;
    let scaled = if case.scale > 1 { " The costs had decimals, and are multiplied by 100." } else { "" };
    print(&format!(
        "Wrote flights.csv, layout.toml and rules.toml to {}.{scaled}\nNext, in that folder: holdshort solve flights.csv --layout layout.toml --rules rules.toml --objective deviation\n",
        printable(&out.display().to_string())
    ))
}
