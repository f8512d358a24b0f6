//! The plugin traits of the engine's loop, and what each is handed.
//!
//! In: a round's parents, as an `Expansion`, and its children, as `Nodes`. Out: the children that are left. A block
//! drops nodes only through methods that record what was dropped on no sure ground, so none can cause a false proof.

mod acceptance;
mod expansion;
mod mode;
mod nodes;
mod traits;

pub use acceptance::{Acceptance, Course, Proposal, Rating, Relocation};
pub use expansion::Expansion;
pub(crate) use expansion::Workspace;
pub use mode::Mode;
pub use nodes::Nodes;
pub(crate) use traits::Blocks;
pub use traits::{Global, Local, Neighbourhood, Pruning};
