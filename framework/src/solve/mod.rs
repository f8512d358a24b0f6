//! One solve from start to checked answer, and the best timing of a given order.
//!
//! In: a case's `Workshop`, a solver's recipe and limits. Out: an `Answer` with names, entrances and moves. If the
//! search and the checker disagree, the result is an error, never a plan.

mod conclusion;
mod departures;
mod reference;
mod slices;
mod steps;
pub(crate) mod timing;
mod workshop;

pub(crate) use reference::first_come_first_served;
pub(crate) use steps::{follow, solve};
pub(crate) use workshop::Workshop;
