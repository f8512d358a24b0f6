//! Flags that several commands share.

pub mod case;
pub mod limits;
