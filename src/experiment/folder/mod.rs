//! Result folders: what they say of themselves, how their records are kept and checked, and how shards are joined.

pub(super) mod audit;
mod files;
mod manifest;
mod merge;
mod program;

pub use files::Folder;
pub use manifest::{Manifest, Shard};
pub use merge::merge;
