//! The page's texts, read as the command reads its flags and files.

use std::time::Duration;

use clap::Parser;
use holdshort::{Error, Inputs, Layout, Limits, Location, Objectives, Reading, Result, Rules, Setting, Slots, Solver};
use serde::Deserialize;

/// A browser gives a module less than the command's default.
pub const MEMORY_IN_MB: usize = 1000;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Case {
    pub list_name: String,
    /// The flags that say how to read the list.
    reading: String,
    pub layout: String,
    pub rules: String,
    /// What `--objective` takes, or the TOML of one objective.
    pub objective: String,
    pub solver: String,
    pub soft_slots: bool,
    pub limit: String,
    /// The limit is in nodes, and not in seconds.
    pub limits_work: bool,
}

#[derive(Parser)]
#[command(no_binary_name = true, disable_help_flag = true)]
struct ReadingFlags {
    #[command(flatten)]
    reading: Reading,
}

pub fn file_of(part: &str) -> String {
    format!("{part}.toml")
}

pub fn setting(part: &str, text: &str) -> Result<Setting> {
    Setting::from_toml(file_of(part), text)
}

impl Case {
    pub fn layout(&self) -> Result<Layout> {
        Layout::from_setting(&setting("layout", &self.layout)?)
    }

    pub fn rules(&self) -> Result<Rules> {
        Rules::from_setting(&setting("rules", &self.rules)?)
    }

    pub fn solver(&self) -> Result<Solver> {
        Solver::from_setting(&setting("solver", &self.solver)?)
    }

    pub fn has_objective_file(&self) -> bool {
        self.objective.contains('=')
    }

    pub fn objectives(&self) -> Result<Objectives> {
        let stated = match self.has_objective_file() {
            true => Objectives::from_setting(&setting("objective", &self.objective)?)?,
            false => Objectives::load(self.objective.trim())?,
        };
        if self.soft_slots { Slots::Soft.apply(stated) } else { Ok(stated) }
    }

    pub fn limits(&self) -> Result<Limits> {
        let (limits, limit) = (Limits::none().with_memory(MEMORY_IN_MB * 1_000_000), self.limit.trim());
        let limits = match self.limits_work {
            true => limit.parse().ok().map(|nodes| limits.with_work(nodes)),
            false => {
                limit.parse().ok().and_then(|it| Duration::try_from_secs_f64(it).ok()).map(|it| limits.with_time(it))
            }
        };
        limits.ok_or_else(|| {
            Error::new(format!("`{limit}` is no limit")).with_remedy("write seconds, or a whole number of nodes")
        })
    }

    pub fn reading_flags(&self) -> Result<Vec<String>> {
        shlex::split(&self.reading).ok_or_else(|| of_reading("a quote is not closed", "add the other quote"))
    }

    pub fn reading(&self) -> Result<Reading> {
        let flags = ReadingFlags::try_parse_from(self.reading_flags()?).map_err(|error| {
            let cause = error.to_string().lines().next().unwrap_or_default().replacen("error: ", "", 1);
            of_reading(&cause, "write flags as for `holdshort read`, such as --default wake=M")
        });
        Ok(flags?.reading)
    }

    pub fn inputs(&self, list: Vec<u8>) -> Result<Inputs> {
        let inputs = Inputs::of_bytes(&self.list_name, list).reading(self.reading()?);
        Ok(inputs.layout(self.layout()?).rules(self.rules()?).objectives(self.objectives()?))
    }
}

fn of_reading(cause: &str, remedy: &str) -> Error {
    Error::new(cause).with_remedy(remedy).at(&Location::file("how to read"))
}
