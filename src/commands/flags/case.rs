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
    objective: String,
    /// Whether a slot may be missed
    #[arg(long, value_enum, default_value_t)]
    pub slots: Slots,
    /// No flight that is still there takes off before this time, written as the flights' times are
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

    fn inputs(&self) -> Result<Inputs> {
        Ok(Inputs::new(&self.flights)
            .layout(Layout::load(&self.layout)?)
            .rules(Rules::load(&self.rules)?)
            .objectives(self.slots.apply(Objectives::load(&self.objective)?)?)
            .now(self.now.clone()))
    }
}
