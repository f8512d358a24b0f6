//! Rules on the time between two take-offs.

mod interval;
mod matrix;
mod minimum;
mod route;
mod speed;
mod wake;
