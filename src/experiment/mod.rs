//! Experiments: a file becomes a list of runs, and runs become a result folder.

mod account;
mod design;
mod file;
mod folder;
mod goals;
mod own;
mod presentation;
mod record;
mod runner;
mod seeds;
mod size;
mod stored;
mod variants;

pub use design::Design;
pub use file::{ExperimentFile, Setup};
pub use folder::{Folder, Manifest, Shard, merge};
pub use own::OwnParts;
pub use presentation::{Presentation, Prices};
pub use record::{Dimension, Labels, Record, RunStatus};
pub use runner::{missing_runs, perform};
