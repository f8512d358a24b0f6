//! From a log of what happened to a model of the runway, and the test of that model.
//!
//! `log` sorts out the rows. `taxi` learns how long taxiing takes without a queue, which says who was waiting when.
//! `pressure` picks the pairs of movements that followed each other as closely as they could, and `margins` fits the
//! rules to those. `trial` flies the days that shaped none of this.

mod files;
mod log;
mod margins;
mod minima;
mod model;
mod pressure;
mod taxi;
mod trial;

pub use log::Log;
pub use model::{KeptGap, Model};
pub use taxi::Taxiing;
pub use trial::{Flown, Gain, MOST_SHIFT, Trial};
