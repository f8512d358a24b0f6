//! Experiments: a file becomes a list of runs, and runs become a result folder.

mod audit;
mod design;
mod file;
mod folder;
mod goals;
mod manifest;
mod merge;
mod program;
mod record;
mod runner;
mod seeds;
mod size;
mod stored;
mod variants;

pub use design::Design;
pub use file::{ExperimentFile, Setup};
pub use folder::Folder;
pub use manifest::{Manifest, Shard};
pub use merge::merge;
pub use record::{Dimension, Labels, Record, RunStatus};
pub use runner::{missing_runs, perform};
