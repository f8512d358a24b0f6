//! Work without the GIL, which Ctrl-C or an exception in a callback can end.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use holdshort::{Error, ErrorKind};
use pyo3::import_exception;
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

import_exception!(holdshort._errors, FlightListError);
import_exception!(holdshort._errors, SettingError);
import_exception!(holdshort._errors, CriterionError);
import_exception!(holdshort._errors, InternalError);

const BETWEEN_SIGNAL_CHECKS: Duration = Duration::from_millis(30);

/// Each call has a pool to itself. They are kept with the process that made them, since a fork has no threads.
static IDLE_POOLS: Mutex<Vec<(u32, usize, ThreadPool)>> = Mutex::new(Vec::new());

/// What was being done, which decides the exception.
#[derive(Clone, Copy)]
pub enum Stage {
    Settings,
    Flights,
    Criteria,
    Search,
}

impl Stage {
    pub fn raise(self, error: &Error) -> PyErr {
        let message = error.to_string();
        let message = message.strip_prefix("error: ").unwrap_or(&message).to_owned();
        match self {
            _ if error.kind() == ErrorKind::Internal => InternalError::new_err(message),
            Self::Settings | Self::Search => SettingError::new_err(message),
            Self::Flights => FlightListError::new_err(message),
            Self::Criteria => CriterionError::new_err(message),
        }
    }
}

#[derive(Clone, Default)]
pub struct Job {
    interrupt: Arc<AtomicBool>,
    exception: Arc<Mutex<Option<PyErr>>>,
}

impl Job {
    pub fn interrupt(&self) -> Arc<AtomicBool> {
        self.interrupt.clone()
    }

    /// Ends the search, and keeps its best plan.
    pub fn stop(&self) {
        self.interrupt.store(true, Ordering::Relaxed);
    }

    /// Ends the work. The first such exception is raised in place of its result.
    pub fn fail(&self, exception: PyErr) {
        self.exception.lock().unwrap_or_else(PoisonError::into_inner).get_or_insert(exception);
        self.stop();
    }

    /// Calls into Python from any thread, unless the job has failed.
    pub fn call<T>(&self, work: impl FnOnce(Python<'_>) -> PyResult<T>) -> holdshort::Result<T> {
        let has_failed = self.exception.lock().unwrap_or_else(PoisonError::into_inner).is_some();
        let result = (!has_failed).then(|| Python::attach(work).map_err(|exception| self.fail(exception)).ok());
        result.flatten().ok_or_else(|| Error::new("a Python function failed"))
    }

    /// Does `work` on a pool of so many threads, or one for each core, while this thread looks out for signals.
    pub fn run<T: Send>(
        &self,
        py: Python<'_>,
        stage: Stage,
        threads: usize,
        work: impl FnOnce() -> holdshort::Result<T> + Send,
    ) -> PyResult<T> {
        let pool = take_pool(threads)?;
        let result = py.detach(|| {
            let (sender, receiver) = mpsc::channel();
            pool.in_place_scope(|scope| {
                scope.spawn(move |_| _ = sender.send(catch_unwind(AssertUnwindSafe(work))));
                loop {
                    match receiver.recv_timeout(BETWEEN_SIGNAL_CHECKS) {
                        Err(RecvTimeoutError::Timeout) => _ = self.call(|py| py.check_signals()),
                        ended => return ended.ok().and_then(Result::ok),
                    }
                }
            })
        });
        IDLE_POOLS.lock().unwrap_or_else(PoisonError::into_inner).push((std::process::id(), threads, pool));
        if let Some(exception) = self.exception.lock().unwrap_or_else(PoisonError::into_inner).take() {
            return Err(exception);
        }
        let result = result.ok_or_else(|| InternalError::new_err("holdshort itself failed; please report it"))?;
        result.map_err(|error| stage.raise(&error))
    }
}

fn take_pool(threads: usize) -> PyResult<ThreadPool> {
    let mut idle = IDLE_POOLS.lock().unwrap_or_else(PoisonError::into_inner);
    match idle.iter().position(|&(process, size, _)| (process, size) == (std::process::id(), threads)) {
        Some(found) => Ok(idle.swap_remove(found).2),
        None => ThreadPoolBuilder::new()
            .num_threads(threads)
            .stack_size(8 << 20)
            .build()
            .map_err(|error| SettingError::new_err(format!("cannot start {threads} threads: {error}"))),
    }
}
