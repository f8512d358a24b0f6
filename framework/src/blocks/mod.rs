//! The plugin traits of the engine's loop, and what each is handed.
//!
//! In: a round's parents, as an `Expansion`, and its children, as `Nodes`. Out: the children that are left. Whatever
//! a block cuts or leaves unexpanded is recorded. Only what it states as sure, a bound or a drop, is taken on trust.

mod acceptance;
mod expansion;
mod mix;
mod mode;
mod nodes;
mod traits;

pub use acceptance::{Acceptance, Course, Proposal, Rating, Relocation};
pub use expansion::Expansion;
pub(crate) use expansion::Workspace;
pub(crate) use mix::Blocks;
pub use mode::Mode;
pub use nodes::Nodes;
pub use traits::{Global, Local, Neighbourhood, Pruning};
