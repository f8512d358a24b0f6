//! From the globe to a flat plane in metres, and lines on that plane.

pub mod line;
mod plane;

pub use plane::{Plane, bearing, distance};
