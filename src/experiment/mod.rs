//! Experiments: a file becomes a list of runs, and runs become a result folder.

mod design;
mod file;
mod folder;
mod merge;
mod record;
mod runner;
mod stored;
mod variants;

pub use design::Design;
pub use file::{Experiment, ExperimentFile};
pub use folder::{Folder, Manifest, Shard, file_name};
pub use merge::merge;
pub use record::{Labels, Record, RunStatus};
pub use runner::run;
