//! Single cells that hold a time, a date or a taxi time, and the clock that a whole list goes by.
//!
//! A cell alone often has several meanings. `notation` chooses one for a column, and says how sure that is.

mod clock;
pub mod date;
mod duration;
mod moment;
pub mod notation;
mod pattern;
pub mod taxi;

pub use clock::{ListClock, Stamp};
pub use moment::{ClockTime, DAY, Face, HOUR, Moment, is_epoch, read_zone};
pub use notation::Bare;
