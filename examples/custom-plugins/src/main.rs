//! The whole `holdshort` command line, with more plugins.

mod airline_order;
mod connections;
mod fair_share;
mod late_acceptance;
mod patience;
mod same_airline;
mod urgency;

fn main() -> std::process::ExitCode {
    holdshort::main()
}
