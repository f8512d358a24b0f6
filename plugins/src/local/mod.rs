//! Ways to rank the children of one parent.

mod arrival;
mod att;
mod bsid;
mod objective;
mod ptmax;
mod twt;
