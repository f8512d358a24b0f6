//! Ways to solve a case by easier ones.

mod any_order;
mod backlog;
mod polish;
mod stages;
mod stretches;
