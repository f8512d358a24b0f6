//! Schedules that grow by one take-off.
//!
//! In: a node. Out: its children, less those that a shortcut or another node makes needless. Each child takes off as
//! early as it can, or waits because its cost falls. Whatever else is left out is reported with its bound, so that no proof rests on it.

mod anchors;
mod detours;
mod permission;
mod shortcuts;
mod sifting;
mod take_offs;
mod waiting;
mod way;
mod ways;

pub(crate) use anchors::Anchors;
pub(crate) use permission::Permission;
pub(crate) use shortcuts::Candidate;
pub(crate) use sifting::{Dominance, Laggards};
pub use take_offs::TakeOffs;
pub(crate) use take_offs::{Brief, Grower, Scout};
pub(crate) use waiting::Waits;
pub(crate) use way::{Effort, Request};
pub(crate) use ways::WayFinder;
