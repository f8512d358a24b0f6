//! The flags that limit a search, and its threads.

use std::num::NonZeroUsize;
use std::time::Duration;

use holdshort_framework::{Entry, Error, Limits, Problem, Result};

use crate::commands::signals::interrupt_flag;
use crate::library::Checked;
use crate::options::{DEFAULT_MEMORY, bytes, duration};

#[derive(clap::Args)]
#[command(next_help_heading = "Limits")]
pub struct LimitFlags {
    /// Stop with the best so far after this long [default: 10, or none with --work-limit]
    #[arg(long, value_name = "SECONDS", value_parser = |text: &str| duration(text.parse().unwrap_or(f64::NAN)))]
    time_limit: Option<Duration>,
    /// Stop with the best so far at this much memory, such as 500MB; a bare number is in MB
    #[arg(long, value_name = "SIZE", default_value = DEFAULT_MEMORY, value_parser = bytes)]
    memory_limit: usize,
    /// Stop after about this many nodes; unlike a time limit, this repeats exactly
    #[arg(long, value_name = "NODES")]
    work_limit: Option<u64>,
    /// For solvers that draw random numbers; with --work-limit, a seed repeats exactly
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub seed: u64,
    #[command(flatten)]
    pub threads: Threads,
}

impl LimitFlags {
    pub fn time(&self) -> Option<Duration> {
        self.time_limit.or(self.work_limit.is_none().then_some(Duration::from_secs(10)))
    }

    /// For a command that limits work, and not time, unless it is told otherwise.
    pub fn limits_with_work(&self, usual: u64) -> Limits {
        self.limits().with_time(self.time_limit).with_work(self.work_limit.unwrap_or(usual))
    }

    /// Checks a plan within them, or until Ctrl-C.
    pub fn check(&self, problem: &Problem, plan: &[Entry]) -> Result<Checked> {
        let limits = self.limits().with_interrupt(interrupt_flag());
        Ok(self.threads.pool()?.install(|| Checked::new(problem, plan, &limits)))
    }

    pub fn limits(&self) -> Limits {
        Limits::none()
            .with_time(self.time())
            .with_memory(self.memory_limit)
            .with_seed(self.seed)
            .with_work(self.work_limit.unwrap_or(u64::MAX))
    }
}

#[derive(clap::Args)]
pub struct Threads {
    /// How many threads to use [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
}

impl Threads {
    pub fn pool(&self) -> Result<rayon::ThreadPool> {
        const MOST: usize = 1024;
        let count = self.threads.map_or(0, usize::from);
        let fail = |cause: String| {
            Error::new(format!("cannot start {count} threads: {cause}")).with_remedy("give fewer with `--threads`")
        };
        if count > MOST {
            return Err(fail(format!("the most is {MOST}")));
        }
        // The calling thread joins in, so that a small case runs on memory that is warm already.
        rayon::ThreadPoolBuilder::new()
            .num_threads(count)
            .use_current_thread()
            .build()
            .map_err(|error| fail(error.to_string()))
    }
}
