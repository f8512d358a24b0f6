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
//!
//! Without the default feature `cli` there is no [`main`], [`Experiment`] or [`Front`], and nothing uses a thread or writes a file.

// The rooms that stay have helpers that only the commands call.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod baseline;
#[cfg(feature = "cli")]
mod calibration;
#[cfg(feature = "cli")]
mod commands;
#[cfg(feature = "cli")]
mod experiment;
mod geo;
#[cfg(feature = "flags")]
mod import;
mod library;
mod lists;
mod options;
mod output;
mod panics;
#[cfg(feature = "playground")]
#[doc(hidden)]
pub mod playground;
mod presets;
#[cfg(feature = "cli")]
mod report;
#[cfg(feature = "cli")]
mod schema;
mod terminal;

#[cfg(feature = "cli")]
pub use commands::{main, main_with};
#[cfg(feature = "cli")]
pub use experiment::OwnParts;
pub use holdshort_framework::*;
#[cfg(feature = "cli")]
pub use library::{Calibration, Capacity, Experiment, Findings, Results, Row};
pub use library::{Checked, Inputs, Loaded, Planner, Understood};
pub use lists::{Reading, Unwanted};
pub use options::Slots;
pub use output::Format;
pub use output::drawing::svg as draw;
pub use output::plan::Plan;
#[cfg(feature = "cli")]
pub use report::Front;
// Nothing is called by name, and the linker would drop a crate that is never mentioned.
use holdshort_plugins as _;
