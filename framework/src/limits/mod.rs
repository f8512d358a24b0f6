//! Time, memory, work, threads and the seed.
//!
//! In: the caller's `Limits`. Out: one `Budget` for the solve, which every loop that can grow asks. Once it is spent
//! it stays spent, and a round that it broke off proves nothing.

mod budget;
mod errand;
mod options;
mod random;
mod threads;

pub(crate) use budget::{Budget, Reservation};
pub use errand::Errand;
pub use options::{Limits, Progress};
pub use random::Random;
pub(crate) use threads::Threads;
