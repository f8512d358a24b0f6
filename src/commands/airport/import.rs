//! `holdshort import`.

use std::path::{Path, PathBuf};

use holdshort_framework::{Error, Location, Result, Role};

use crate::commands::{Outcome, print};
use crate::import::{airland, airport};
use crate::lists::counted;
use crate::output::{self, columns};
use crate::terminal::{self, printable};

/// Turn another format into flight lists, layouts and rules
#[derive(clap::Args)]
#[command(after_help = "Example:\n  holdshort import airport apt.dat --runway 24L --output layout.toml")]
pub struct Import {
    #[command(subcommand)]
    source: Source,
}

#[derive(clap::Subcommand)]
enum Source {
    Airport(Airport),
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

/// Draft the layout of one runway end, or of several, from an airport's taxiways
#[derive(clap::Args)]
#[command(after_help = "Example:\n  holdshort import airport apt.dat --runway 24L --output layout.toml")]
struct Airport {
    /// X-Plane's apt.dat, Overpass JSON, OSM XML or GeoJSON
    file: PathBuf,
    /// The ICAO code, if the file holds several airports
    #[arg(long, value_name = "CODE")]
    airport: Option<String>,
    /// The runway ends at which take-offs start; without any, the ends are listed
    #[arg(long, value_name = "END,END", value_delimiter = ',')]
    runway: Vec<String>,
    /// The runway ends on which flights land
    #[arg(long, value_name = "END,END", value_delimiter = ',', requires = "runway")]
    arrivals: Vec<String>,
    /// Write to this file instead of standard output
    #[arg(long, value_name = "LAYOUT.toml", requires = "runway")]
    output: Option<PathBuf>,
    #[command(flatten)]
    options: airport::Options,
}

impl Airport {
    fn run(self) -> Result<Outcome> {
        output::check_destination(self.output.as_deref(), [&self.file])?;
        let airfield = airport::read(&self.file, self.airport.as_deref())?;
        if self.runway.is_empty() {
            return list_runways(&airfield);
        }
        let file = Location::file(self.file.display().to_string());
        let draft =
            airport::draft(&airfield, &self.runway, &self.arrivals, &self.options).map_err(|error| error.at(&file))?;
        draft.warnings.iter().for_each(terminal::warn);
        output::emit(self.output.as_deref(), &draft.text)?;
        let count = |role, noun| counted(draft.layout.spots(role).count(), noun);
        terminal::say(format_args!(
            "Drafted {}: {}, {} and {}. Check it against the chart; `holdshort layout show` draws it.",
            draft.layout.name(),
            count(Role::Queue, "queue"),
            count(Role::Position, "position"),
            count(Role::Entrance, "entrance"),
        ));
        Ok(Outcome::Done)
    }
}

fn list_runways(airfield: &airport::Airfield) -> Result<Outcome> {
    airfield.doubts.iter().for_each(terminal::warn);
    let rows = airfield.runway_ends().into_iter().map(|runway| {
        vec![runway.name().to_owned(), format!("{:.0} m", runway.length()), format!("{:.0}°", runway.bearing())]
    });
    print(&columns::table(&["runway end", ">length", ">true heading"], rows))
}

impl Import {
    pub fn run(self) -> Result<Outcome> {
        match self.source {
            Source::Airport(command) => command.run(),
            Source::Airland { file, runways, out } => import_airland(&file, runways.into(), &out),
        }
    }
}

fn import_airland(path: &Path, runways: usize, out: &Path) -> Result<Outcome> {
    let file = Location::file(path.display().to_string());
    let text = crate::lists::read_text(path)?;
    let case = airland::Landings::read(&text, &file)?;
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
