//! Other people's formats, turned into flight lists, layouts and rules.

pub mod airland;
pub mod airport;
