//! The command line.

mod advance;
mod airport;
mod check;
mod experiments;
mod export;
mod flags;
mod front;
mod init;
mod layout;
mod plugins;
mod read;
mod schema;
mod signals;
mod simulate;
mod solve;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};
use holdshort_framework::{Plugin, Result};

use crate::{output, panics, terminal};
use airport::{calibrate, capacity, import};
use experiments::{generate, merge, run};

/// Sequences take-offs at an airport's holding area. For studies and teaching; not approved for controlling traffic.
#[derive(Parser)]
#[command(name = "holdshort", version, after_help = "Example:\n  holdshort init && holdshort run experiment.toml")]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Solve(solve::Solve),
    Read(read::Read),
    Check(check::Check),
    Front(front::Front),
    Export(export::Export),
    Advance(advance::Advance),
    Simulate(simulate::Simulate),
    Run(run::Run),
    Merge(merge::Merge),
    Generate(generate::Generate),
    Import(import::Import),
    Calibrate(calibrate::Calibrate),
    Capacity(capacity::Capacity),
    Init(init::Init),
    Layout(layout::LayoutCommand),
    Plugins(plugins::Plugins),
    Schema(schema::Schema),
    /// Print a script that completes commands and flags in your shell
    #[command(
        after_help = "Example:\n  holdshort completions bash > ~/.local/share/bash-completion/completions/holdshort"
    )]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

/// Whether a command that ran has good news. The exit codes are 0 and 1; bad input gets 2.
#[derive(PartialEq)]
enum Outcome {
    Done,
    Failed,
}

impl From<bool> for Outcome {
    fn from(is_done: bool) -> Self {
        if is_done { Self::Done } else { Self::Failed }
    }
}

/// Runs the whole `holdshort` command line, with every plugin that is linked into the program.
///
/// ```no_run
/// fn main() -> std::process::ExitCode {
///     holdshort::main()
/// }
/// ```
pub fn main() -> ExitCode {
    main_with(std::env::args_os()).into()
}

/// The same for these arguments, the program's name first. Returns the exit code; bad usage ends the process.
pub fn main_with(arguments: impl IntoIterator<Item = std::ffi::OsString>) -> u8 {
    let command = Cli::parse_from(arguments).command;
    panics::silence_default_report();
    match panics::catch(|| Plugin::all().and_then(|_| command.run())) {
        Ok(Ok(Outcome::Done)) => 0,
        Ok(Ok(Outcome::Failed)) => 1,
        Ok(Err(error)) => {
            terminal::say(error);
            2
        }
        Err(cause) => {
            terminal::say(format_args!(
                "error: a plugin or holdshort itself failed: {cause}\nRUST_BACKTRACE=1 shows where"
            ));
            101
        }
    }
}

impl Command {
    fn run(self) -> Result<Outcome> {
        match self {
            Self::Solve(command) => command.run(),
            Self::Read(command) => command.run(),
            Self::Check(command) => command.run(),
            Self::Front(command) => command.run(),
            Self::Export(command) => command.run(),
            Self::Advance(command) => command.run(),
            Self::Simulate(command) => command.run(),
            Self::Run(command) => command.run(),
            Self::Merge(command) => command.run(),
            Self::Generate(command) => command.run(),
            Self::Import(command) => command.run(),
            Self::Calibrate(command) => command.run(),
            Self::Capacity(command) => command.run(),
            Self::Init(command) => command.run(),
            Self::Layout(command) => command.run(),
            Self::Plugins(command) => command.run(),
            Self::Schema(command) => command.run(),
            Self::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut Cli::command(), "holdshort", &mut script);
                print(&String::from_utf8_lossy(&script))
            }
        }
    }
}

fn print(text: &str) -> Result<Outcome> {
    output::emit(None, text).map(|()| Outcome::Done)
}
