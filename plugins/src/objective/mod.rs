//! Criteria to minimise.

mod cost;
mod deviation;
mod lateness;
mod makespan;
mod max_delay;
mod max_shift;
mod missed_slots;
mod squared_delay;
mod squared_shift;
mod total_delay;
mod total_shift;
mod weighted_delay;
