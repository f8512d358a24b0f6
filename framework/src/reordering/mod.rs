//! Complete orders that are timed, and changed.
//!
//! In: an order of the flights, or an edit of one. Out: the best schedule with that order that a walk finds, or the
//! place at which it fails. A walk may give up rare choices, so nothing here ever claims a bound.

pub(crate) mod following;
mod layer;
mod light_layer;
mod order;
pub(crate) mod replan;
pub(crate) mod subproblems;
mod trial;
mod walk;

pub use order::Order;
pub(crate) use order::{EditBrief, Editor};
