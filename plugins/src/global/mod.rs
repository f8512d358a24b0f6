//! Ways to score nodes across parents.

mod completion;
mod incumbent;
mod known_ahead;
mod lower_bound;
mod objective;
mod prices;
mod runway_time;
