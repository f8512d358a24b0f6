//! Schedules that grow by one take-off.
//!
//! In: a node. Out: its children, less those that a shortcut or another node makes needless. Each child takes off as
//! early as it can, or waits because its cost falls. Whatever else is left out is reported with its bound, so that no proof rests on it.

mod anchors;
mod detours;
mod passage;
mod passages;
mod permission;
mod shortcuts;
mod sifting;
mod take_offs;
mod waiting;

pub(crate) use anchors::Anchors;
pub(crate) use passage::{Effort, Request};
pub(crate) use passages::PassageFinder;
pub(crate) use permission::Permission;
pub(crate) use shortcuts::Candidate;
pub(crate) use sifting::{Dominance, Laggards};
pub use take_offs::TakeOffs;
pub(crate) use take_offs::{Brief, Chooser, Grower, Reach, Scout};
pub(crate) use waiting::Waits;
