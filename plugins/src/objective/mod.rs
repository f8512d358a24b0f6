//! Criteria to minimise. `fuel` lives beside the table of aircraft types, in the crate `holdshort`.

mod cost;
mod deviation;
mod lateness;
mod makespan;
mod max_delay;
mod max_shift;
mod missed_slots;
mod queue_delay;
mod squared_delay;
mod squared_shift;
mod total_delay;
mod total_shift;
mod weighted_delay;
