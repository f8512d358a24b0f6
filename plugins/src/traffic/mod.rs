//! Sources of instances for experiments.

mod poisson;
