//! Ways to make a node's children.

mod insert;
mod sample;
mod swap;
mod take_off;
