//! Ways to solve a case by easier ones.

pub(crate) mod portfolio;
mod stages;
pub(crate) mod stretches;
