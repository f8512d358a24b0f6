//! Rules on the time between two movements.

mod approach;
mod formula;
mod interval;
mod matrix;
mod minimum;
mod route;
mod schemes;
mod speed;
mod wake;
