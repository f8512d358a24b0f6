//! `holdshort export`.

use std::path::PathBuf;

use holdshort_framework::{Error, Result};

use super::Outcome;
use super::flags::case::CaseFlags;
use crate::lists::Reading;
use crate::{output, terminal};

/// Write the case as an integer program for the first objective, so that another solver can confirm the optimum
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  holdshort export flights.csv --layout open --objective total-delay --output model.lp"
)]
pub struct Export {
    #[command(flatten)]
    case: CaseFlags,
    /// The file to write, whose ending chooses the format
    #[arg(long, value_name = "MODEL.mps|.lp")]
    output: PathBuf,
    #[command(flatten)]
    reading: Reading,
}

impl Export {
    pub fn run(self) -> Result<Outcome> {
        let ends_in = |ending: &str| self.output.extension().is_some_and(|own| own.eq_ignore_ascii_case(ending));
        if !ends_in("lp") && !ends_in("mps") {
            let error = Error::new(format!("the name `{}` shows no format", self.output.display()));
            return Err(error.with_remedy("let it end in `.lp` or `.mps`"));
        }
        let (problem, inputs) = self.case.load(&self.reading)?;
        output::check_destination(Some(&self.output), &inputs)?;
        let program = problem.integer_program()?;
        program.warnings().iter().for_each(terminal::warn);
        output::emit(Some(&self.output), &if ends_in("lp") { program.to_lp() } else { program.to_mps() })?;
        let (name, unit) = (problem.objectives().names().next().unwrap_or_default(), problem.objectives().unit(0));
        let steps = if unit.decimals() > 0 { format!(", in steps of {}", unit.write(1)) } else { String::new() };
        terminal::say_lines(&[format!("`{}` minimises {name}{steps}.", self.output.display())]);
        Ok(Outcome::Done)
    }
}
