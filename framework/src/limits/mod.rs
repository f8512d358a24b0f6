//! Time, memory, work, threads, the seed, and the eyes on a search.
//!
//! In: the caller's `Limits`. Out: one `Run` for the solve, whose checkpoint every loop that can grow passes. Once it
//! has stopped it stays stopped, and a round that it broke off proves nothing.

mod errand;
mod options;
mod pool;
mod random;
mod run;
mod threads;
mod watch;

pub use errand::Errand;
pub use options::{Limits, PassReport, Progress};
pub use random::Random;
pub(crate) use run::{Reservation, Run};
pub(crate) use threads::Threads;
pub(crate) use watch::Tally;
