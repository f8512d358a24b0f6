//! Flags that several commands share.

pub mod case;
pub mod limits;
pub mod plan_file;
