//! Studies of a real airport: what its log says of its runways, and what those can take.

mod calibration;
mod capacity;
mod capacity_file;

use std::sync::{Mutex, PoisonError};

pub use calibration::Calibration;
pub use capacity::Capacity;
use holdshort_framework::Result;

use super::experiment::{Event, Watcher};

/// What a study found. Its folder has the rest.
#[non_exhaustive]
pub struct Findings {
    /// Those that its report opens with.
    pub sentences: Vec<String>,
    /// The lines that the command line would write to standard error. Show them: a doubt may mean a misread list.
    pub notes: Vec<String>,
}

impl Findings {
    fn of(study: impl FnOnce(Watcher<'_>) -> Result<Vec<String>>) -> Result<Self> {
        let notes = Mutex::new(Vec::new());
        let sentences = study(&|event| {
            let mut notes = notes.lock().unwrap_or_else(PoisonError::into_inner);
            match event {
                Event::Notes(lines) => notes.extend_from_slice(lines),
                Event::Warning(warning) => notes.push(format!("warning: {warning}")),
                Event::Start { .. } | Event::RunEnded => {}
            }
        })?;
        Ok(Self { sentences, notes: notes.into_inner().unwrap_or_else(PoisonError::into_inner) })
    }
}
