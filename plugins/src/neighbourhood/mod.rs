//! Ways to make a node's children.

mod insert;
mod swap;
mod take_off;
