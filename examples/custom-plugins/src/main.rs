//! The whole `holdshort` command line, with four more plugins.

mod connections;
mod patience;
mod same_airline;
mod urgency;

fn main() -> std::process::ExitCode {
    holdshort::main()
}
