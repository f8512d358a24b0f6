//! The TOML files that are embedded in the program.

use holdshort_framework::preset;

macro_rules! embed {
    ($kind:literal in $folder:literal: $($name:literal),*) => {
        $(preset!($kind, $name, include_str!(concat!("../", $folder, "/", $name, ".toml")));)*
    };
}

embed!("layout" in "layouts": "a", "b", "c", "open", "single-file", "three-lanes", "two-taxiways");
embed!("layout" in "layouts": "bypass-bay", "holding-pad", "both-sides", "mixed-mode", "segregated", "two-mixed");
embed!("rules" in "rules": "study", "uk", "icao", "recat-eu", "faa");
embed!("solver" in "solvers": "fcfs", "dls", "beam", "annealing", "tabu", "lns", "dp", "auto");
