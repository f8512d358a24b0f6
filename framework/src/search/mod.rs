//! The search engine, and what its blocks are written against.
//!
//! One loop owns the frontier and the best schedule. In each round a [`Neighbourhood`] makes children, a [`Local`]
//! evaluator ranks them, [`Global`] evaluators score them, and [`Pruning`] blocks pick the next frontier.
//! A [`Decomposition`] runs that loop on parts of a case.

mod blocks;
mod completion;
mod costs;
mod crew;
mod departures;
mod dominance;
mod engine;
mod expansion;
mod kinds;
mod label;
mod layer;
mod likeness;
pub(crate) mod limits;
mod node;
mod nodes;
mod plain;
mod queries;
mod reorder;
mod replan;
pub(crate) mod schedule;
mod solve;
pub(crate) mod solver;
mod standing;
mod step;
mod store;
mod subtasks;
mod take_off;
pub(crate) mod task;
mod trail;
mod walk;

pub use blocks::{Decomposition, Global, Local, Mode, Neighbourhood, Pruning, Search, Searcher};
pub use expansion::Expansion;
pub use node::{Bound, Node};
pub use nodes::Nodes;
pub use reorder::Order;
pub use schedule::Schedule;
pub use standing::Standing;
pub use take_off::TakeOffs;
pub use task::Task;
