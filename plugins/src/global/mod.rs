//! Ways to score nodes across parents.

mod completion;
mod lower_bound;
mod objective;
mod prices;
