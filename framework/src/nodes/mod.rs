//! How schedules are stored while the search works on them, and what it knows at any time.
//!
//! In: a task, and steps. Out: nodes in flat stores, complete `Schedule`s, and the `Standing` from which every claim of
//! proof is derived. A node's bound is never above the value of any schedule that starts with it.

mod batch;
mod frontier;
mod key;
mod node;
mod pulls;
mod schedule;
pub(crate) mod selection;
mod standing;
mod step;
mod store;
mod trail;

pub(crate) use batch::{Batch, Least, LeftOut, NodeId, PARENTS_PER_BATCH, batch_size, count_living};
pub(crate) use frontier::Frontier;
pub(crate) use key::{Key, OwnedKey};
pub use node::{Bound, Node};
pub(crate) use pulls::Pulls;
pub use schedule::Schedule;
pub use standing::Standing;
pub(crate) use step::Step;
pub(crate) use store::{NodeRef, Store};
pub(crate) use trail::{PathEnd, Trail};
