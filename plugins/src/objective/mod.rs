//! Criteria to minimise.

mod cost;
mod lateness;
mod makespan;
mod max_delay;
mod missed_slots;
mod total_delay;
mod weighted_delay;
