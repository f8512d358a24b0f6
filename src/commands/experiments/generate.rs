//! `holdshort generate`.

use std::path::PathBuf;

use holdshort_framework::{Error, Result, Setting};

use crate::commands::{Outcome, print};
use crate::experiment::{Design, Setup};
use crate::lists::counted;
use crate::{Experiment, output, terminal};

/// Write an experiment's instances as CSV, or one list of random flights
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  holdshort generate experiment.toml --out instances\n  holdshort generate --set flights=650 --set mean_gap=90 > day.csv"
)]
pub struct Generate {
    /// An experiment's TOML file [default: the generator `poisson` alone]
    experiment: Option<PathBuf>,
    /// A setting of the generator, in TOML; `plugins poisson` lists them
    #[arg(long, value_name = "KEY=VALUE", conflicts_with = "experiment")]
    set: Vec<String>,
    /// The folder to write to [default: standard output, for a single instance]
    #[arg(long, value_name = "FOLDER")]
    out: Option<PathBuf>,
}

impl Generate {
    pub fn run(self) -> Result<Outcome> {
        let experiment = match &self.experiment {
            Some(path) => Experiment::load(path)?.setup()?,
            None => {
                let layout = "{ open = true, runways.R = {}, entrances.E = {} }";
                let file =
                    format!("layouts = {layout}\n[traffic.poisson]\ntype = \"poisson\"\n{}\n", self.set.join("\n"));
                Setup::from_setting(&Setting::from_toml("--set", &file)?, "generated", &Default::default())?
            }
        };
        let Design { instances, warnings, .. } = Design::new(&experiment)?;
        warnings.iter().for_each(terminal::warn);
        let folder = match (self.out, &instances[..]) {
            (Some(folder), _) => folder,
            (None, [only]) => return print(&only.csv),
            (None, _) => {
                let error = Error::new(format!("there are {}", counted(instances.len(), "instance")));
                return Err(error.with_remedy("name a folder for them with `--out`"));
            }
        };
        let is_other =
            |path: &PathBuf, csv: &str| path.exists() && std::fs::read_to_string(path).map_or(true, |old| old != csv);
        if let Some(taken) = instances.iter().find(|it| is_other(&folder.join(&it.path), &it.csv)) {
            let error = Error::new(format!("`{}` exists, and holds other flights", folder.join(&taken.path).display()));
            return Err(error.with_remedy("choose a new folder with `--out`"));
        }
        instances.iter().try_for_each(|it| output::write_in(&folder, &it.path, &it.csv))?;
        print(&format!("Wrote {} to {}\n", counted(instances.len(), "instance"), folder.display()))
    }
}
