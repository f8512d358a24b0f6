//! Ways to solve a case by easier ones.

mod any_order;
mod stages;
mod stretches;
