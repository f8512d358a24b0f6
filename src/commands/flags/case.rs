//! The flags that state a case, shared by the commands that read one.

use std::path::PathBuf;

use holdshort_framework::{Layout, Objectives, Problem, Result, Rules, Setting};

use crate::library::Inputs;
use crate::lists::Reading;
use crate::options::{DEFAULT_OBJECTIVES, Slots};
use crate::terminal;

#[derive(clap::Args)]
pub struct CaseFlags {
    /// The flight list: CSV, xlsx, xls, ods, JSON or Parquet; - is standard input
    pub flights: PathBuf,
    /// The holding area: a preset (see `layout list`) or a TOML file
    #[arg(long, value_name = "NAME|FILE", default_value = "a")]
    layout: String,
    /// Separations, constraints and closures: study, uk, icao, recat-eu, faa or a TOML file
    #[arg(long, value_name = "NAME|FILE", default_value = "study")]
    pub rules: String,
    /// What to minimise, in order: names (see `plugins`), TOML files, or blends such as total-delay+30*total-shift
    #[arg(long, value_name = "A,B", default_value = DEFAULT_OBJECTIVES)]
    pub objective: String,
    /// A schedule is valid only if this objective or blend is no greater; write the value as tables show it
    #[arg(long, value_name = "OBJECTIVE=VALUE", value_parser = cap)]
    at_most: Vec<(String, String)>,
    /// Whether a slot may be missed
    #[arg(long, value_enum, default_value_t)]
    pub slots: Slots,
    /// No flight that is still there takes off, or makes a timed move, before this time, written as the flights' times are
    #[arg(long, value_name = "TIME", allow_hyphen_values = true)]
    now: Option<String>,
}

impl CaseFlags {
    /// The problem, and the files that it was read from.
    pub fn load(&self, reading: &Reading) -> Result<(Problem, Vec<PathBuf>)> {
        let (inputs, mut files) = Setting::noting_files(|| self.inputs());
        files.extend([self.flights.clone()].into_iter().chain(reading.file.clone()));
        let mut notes = Vec::new();
        let problem = inputs?.reading(reading.clone()).load_noting(&mut notes);
        terminal::say_lines(&notes);
        Ok((problem?, files))
    }

    fn objectives(&self) -> Result<Objectives> {
        let listed = self.slots.apply(Objectives::load(&self.objective)?)?;
        self.at_most.iter().try_fold(listed, |all, (capped, most)| all.at_most(capped, most))
    }

    fn inputs(&self) -> Result<Inputs> {
        Ok(Inputs::new(&self.flights)
            .layout(Layout::load(&self.layout)?)
            .rules(Rules::load(&self.rules)?)
            .objectives(self.objectives()?)
            .now(self.now.clone()))
    }
}

fn cap(text: &str) -> Result<(String, String), &'static str> {
    let (capped, most) = text
        .rsplit_once('=')
        .filter(|(capped, _)| !capped.ends_with('<') && !capped.contains('='))
        .ok_or("write it as OBJECTIVE=VALUE, such as total-shift=10, with the flag again for each further cap")?;
    Ok((capped.trim().to_owned(), most.to_owned()))
}
