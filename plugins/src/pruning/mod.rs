//! Ways to pick the next frontier.

mod beam;
mod bound;
mod dominance;
mod filter;
mod improving;
mod laggards;
mod widening;
