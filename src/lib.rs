//! Sequences take-offs at an airport's holding area, and proves the order best.
//!
//! It is for studies, simulation and teaching, and is not approved for controlling traffic.
//!
//! ```
//! use holdshort::{Flight, Layout, Limits, Objectives, Problem, Rules, Solver, Status};
//!
//! let flight = |id, ready, wake, sid| Flight::new(id, ready).with("wake", wake).with("sid", sid);
//! let problem = Problem::builder([flight("BAW1", 0, "H", "north").with_earliest(60), flight("EZY2", 60, "M", "south")])
//!     .layout(Layout::load("a")?)
//!     .rules(Rules::load("study")?)
//!     .objectives(Objectives::load("makespan,total-delay")?)
//!     .build()?;
//! let answer = Solver::load("auto")?.solve(&problem, &Limits::default())?;
//! assert_eq!(answer.status, Status::Optimal);
//! assert_eq!((answer.departures[0].id.as_str(), answer.departures[0].takeoff), ("EZY2", 60));
//! # Ok::<(), holdshort::Error>(())
//! ```
//!
//! [`Inputs`], [`Planner`], [`Checked`] and [`Experiment`] do what the commands `solve`, `check` and `run` do.
//! To add a plugin, see [`register!`]; [`main`] then gives your program the whole command line.

mod baseline;
mod commands;
mod experiment;
mod geo;
mod import;
mod library;
mod lists;
mod options;
mod output;
mod panics;
mod presets;
mod report;
mod schema;
mod terminal;

pub use commands::{main, main_with};
pub use holdshort_framework::*;
pub use library::{Checked, Experiment, Inputs, Loaded, Planner, Results, Row, Understood};
pub use lists::{Reading, Unwanted};
pub use options::Slots;
pub use output::Format;
pub use output::drawing::svg as draw;
pub use output::plan::Plan;
// Nothing is called by name, and the linker would drop a crate that is never mentioned.
use holdshort_plugins as _;
