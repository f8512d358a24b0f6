//! Flags that several commands share.

pub mod case;
pub mod errors;
pub mod limits;
pub mod plan_file;
