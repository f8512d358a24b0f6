//! The flags that say which plan a command starts from, and where and how it writes its own.

use std::path::PathBuf;

use holdshort_framework::{Entry, Problem, Result};

use crate::output::plan::Plan;
use crate::output::{self, Format, text};
use crate::{lists, terminal};

#[derive(clap::Args)]
pub struct PlanFiles {
    /// An earlier plan; its order is kept unless a change gains something
    #[arg(long, value_name = "PLAN.json")]
    start: Option<PathBuf>,
    /// How to write the plan [default: by the ending of --output, or else table]
    #[arg(long, value_enum)]
    format: Option<Format>,
    /// Write to this file instead of standard output
    #[arg(long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl PlanFiles {
    pub fn format(&self) -> Format {
        let by_ending = || clap::ValueEnum::from_str(self.output.as_ref()?.extension()?.to_str()?, true).ok();
        self.format.or_else(by_ending).unwrap_or(Format::Table)
    }

    /// Only a plan that can be read back may replace the earlier one.
    pub fn check(&self, inputs: &[PathBuf]) -> Result<()> {
        let start = self.start.iter().filter(|_| !matches!(self.format(), Format::Json | Format::Csv));
        output::check_destination(self.output.as_deref(), inputs.iter().chain(start))
    }

    /// For an output that is no plan, and so may never replace the earlier one.
    pub fn check_for_no_plan(&self, inputs: &[PathBuf]) -> Result<()> {
        output::check_destination(self.output.as_deref(), inputs.iter().chain(&self.start))
    }

    pub fn emit(&self, written: &str) -> Result<()> {
        output::emit(self.output.as_deref(), written)
    }

    pub fn earlier(&self, problem: &Problem) -> Result<Option<Vec<Entry>>> {
        self.start.as_ref().map(|path| lists::read_plan(path, problem, terminal::warn)).transpose()
    }

    /// `is_whole` says whether the plan has every flight, and is valid.
    pub fn write(&self, plan: &Plan, title: &str, is_whole: bool) -> Result<()> {
        let written = plan.render_titled(self.format(), title)?;
        if !is_whole && (self.format() != Format::Table || self.output.is_some()) {
            terminal::say_lines(&text::verdict(plan));
        }
        match self.output.as_ref().zip(self.start.as_ref()) {
            Some((output, start)) if !is_whole && output::is_same_file(output, start) => {
                terminal::warn(format_args!("there is no new plan, so `{}` stays as it was", start.display()));
                Ok(())
            }
            _ => self.emit(&written),
        }
    }
}
