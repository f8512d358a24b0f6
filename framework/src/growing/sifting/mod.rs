//! Drops the children of a round that other nodes make needless.

mod by_key;
mod dominance;
mod groups;
mod laggards;
mod rivals;
mod shards;

pub(crate) use dominance::Dominance;
pub(crate) use laggards::Laggards;
