//! A problem's tables, for several solves.

use super::problem::Problem;
use crate::problem::Departure;
use crate::settings::Result;
use crate::solve::{self, Workshop};

/// A problem with the tables that the search reads. FCFS and any number of solves can share it, and each finds the
/// moves that those before it have worked out. So a later solve may get further within the same work limit.
pub struct Compiled(pub(crate) Workshop);

impl Compiled {
    /// Builds the tables.
    pub fn new(problem: &Problem) -> Result<Self> {
        Workshop::new(problem.case.clone()).map(Self)
    }

    /// As [`Problem::first_come_first_served`].
    pub fn first_come_first_served(&self) -> Result<&[Departure]> {
        solve::first_come_first_served(&self.0)
    }
}
