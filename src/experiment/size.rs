//! Refuses an experiment that would not fit into memory, before anything of it is built.

use holdshort_framework::{Error, Result};

use super::file::Setup;

const MOST_RUNS: f64 = 2e6;
/// Where the system does not tell.
const USUAL_MEMORY: f64 = 8e9;

/// In bytes: what is held of each case until the runs are done, and of each run while the report is written.
const CASE: f64 = 6000.0;
const FLIGHT_IN_A_CASE: f64 = 600.0;
const COST_OF_A_FLIGHT: f64 = 150.0;
const RUN: f64 = 2500.0;
const FLIGHT_IN_A_RUN: f64 = 450.0;
const SCORE: f64 = 40.0;

/// For so many instances, with about so many flights together.
pub fn check(setup: &Setup, instances: usize, flights: usize) -> Result<()> {
    let (instances, flights) = (instances as f64, flights as f64);
    let (layouts, goals, scored) =
        (setup.layouts.len() as f64, setup.goals.parts.len() as f64, setup.goals.scored.names().count() as f64);
    let in_a_case = setup.simulations.len().max(1) * (1 + setup.seeds.iter().map(Vec::len).sum::<usize>());
    let on_an_instance = layouts * goals * in_a_case as f64;
    if instances * on_an_instance > MOST_RUNS {
        let error = Error::new(format!("the experiment has {} runs", instances * on_an_instance));
        return Err(error.with_remedy(format!("the most is {MOST_RUNS}: split it")));
    }
    let cases =
        layouts * (goals * (instances * CASE + flights * FLIGHT_IN_A_CASE) + flights * scored * COST_OF_A_FLIGHT);
    let runs = on_an_instance * (instances * (RUN + scored * SCORE) + flights * FLIGHT_IN_A_RUN);
    let (needed, memory) = (cases.max(runs), memory());
    if needed > memory {
        let cause = format!("the experiment and its report would need about {:.1} GB of memory", needed / 1e9);
        let remedy = format!(
            "the limit is this machine's {:.1} GB: split it, or take fewer instances, flights or variants",
            memory / 1e9
        );
        return Err(Error::new(cause).with_remedy(remedy));
    }
    Ok(())
}

/// The least of what the machine has, and what a container or `ulimit` allows.
fn memory() -> f64 {
    let number = |path: &str, label: &str| {
        let text = std::fs::read_to_string(path).ok()?;
        text.lines().find_map(|line| line.strip_prefix(label))?.split_whitespace().next()?.parse::<f64>().ok()
    };
    let machine = number("/proc/meminfo", "MemTotal:").map_or(USUAL_MEMORY, |kibibytes| 1024.0 * kibibytes);
    let allowed = [number("/sys/fs/cgroup/memory.max", ""), number("/proc/self/limits", "Max address space")];
    allowed.into_iter().flatten().fold(machine, f64::min)
}
