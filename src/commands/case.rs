//! The flags that state a case, shared by `solve` and `check`.

use std::path::PathBuf;

use holdshort_framework::{Clock, Layout, Location, Objectives, Problem, Result, Rules};

use crate::lists::{self, Needs, Reading};
use crate::options::{DEFAULT_OBJECTIVES, Slots, needed_columns};
use crate::terminal;

#[derive(clap::Args)]
pub struct Case {
    /// The flight list: CSV, xlsx, xls, ods, JSON or JSON Lines; - is standard input
    pub flights: PathBuf,
    /// The holding area: a preset (see `layout list`) or a TOML file
    #[arg(long, value_name = "NAME|FILE", default_value = "a")]
    layout: String,
    /// Separations and closures: study, uk, icao, recat-eu or a TOML file
    #[arg(long, value_name = "NAME|FILE", default_value = "study")]
    pub rules: String,
    /// What to minimise, in order: names (see `plugins`) or TOML files
    #[arg(long, value_name = "A,B", default_value = DEFAULT_OBJECTIVES)]
    objective: String,
    /// Whether a slot may be missed
    #[arg(long, value_enum, default_value_t)]
    slots: Slots,
    /// No flight that is still there takes off before this time, written as the flights' times are
    #[arg(long, value_name = "TIME", allow_hyphen_values = true)]
    now: Option<String>,
}

impl Case {
    pub fn load(&self, reading: &Reading) -> Result<Problem> {
        let (layout, rules) = (Layout::load(&self.layout)?, Rules::load(&self.rules)?);
        let objectives = self.slots.apply(Objectives::load(&self.objective)?)?;
        let columns = needed_columns(&rules, &objectives, [&layout]);
        let list = lists::read(&self.flights, reading, &Needs { rules: &rules, columns: &columns, is_lenient: false })?;
        terminal::say_lines(&list.report(&self.flights, false));
        let readies = list.flights.iter().map(|flight| flight.ready());
        let (first, last) = (readies.clone().min().unwrap_or(0), readies.max().unwrap_or(0));
        let now = self.now.as_ref().map(|now| list.clock.read(now, first.midpoint(last))).transpose();
        let now = now.map_err(|error| error.at(&Location::file("--now")))?;
        let problem = list.into_builder().layout(layout).rules(rules).objectives(objectives).now(now).build()?;
        problem.warnings().iter().for_each(terminal::warn);
        Ok(problem)
    }
}
