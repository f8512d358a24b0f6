//! The whole `holdshort` command line, with more plugins.

mod airline_order;
mod connections;
mod fair_share;
mod jitter;
mod late_acceptance;
mod later_half;
mod patience;
mod reverse;
mod same_airline;
mod soonest;
mod stranded;
mod unhindered;
mod urgency;
mod waves;

fn main() -> std::process::ExitCode {
    holdshort::main()
}
