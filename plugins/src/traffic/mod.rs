//! Sources of instances for experiments.

mod mix;
mod poisson;
