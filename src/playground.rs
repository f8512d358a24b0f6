//! What the book's playground needs beyond the public API. It is built with it, and may change in any release.

use holdshort_framework::{Problem, Result};

pub use crate::geo::Plane;
pub use crate::output::csv::flights as flights_as_csv;
pub use crate::output::drawing::anchors;
pub use crate::output::text::verdict;

pub mod airport {
    pub use crate::import::airport::{Options, draft, read_from};
}

/// With the notes that there are even if it fails.
pub fn load_noting(inputs: crate::Inputs, notes: &mut Vec<String>) -> Result<Problem> {
    inputs.load_noting(notes)
}
