//! Collects the figures of the blocks from all threads.

use std::sync::{Mutex, MutexGuard, PoisonError};

use web_time::Instant;

use crate::problem::{BlockStats, Stats};

#[derive(Default)]
pub(crate) struct Watch(Mutex<Stats>);

/// What one call adds to a block's figures.
#[derive(Clone, Copy, Default)]
pub(crate) struct Tally {
    /// When it began. Without this, only nodes are added, and no call.
    pub since: Option<Instant>,
    pub made: usize,
    pub dropped: usize,
}

impl Watch {
    pub fn add(&self, family: &'static str, name: &str, Tally { since, made, dropped }: Tally) {
        let seconds = since.map_or(0.0, |since| since.elapsed().as_secs_f64());
        let blocks = &mut self.stats().blocks;
        let known = blocks.iter().position(|block| block.family == family && block.name == name);
        let index = known.unwrap_or(blocks.len());
        blocks.extend(known.is_none().then(|| BlockStats { name: name.into(), family, ..BlockStats::default() }));
        let block = &mut blocks[index];
        block.calls += u64::from(since.is_some());
        block.seconds += seconds;
        block.made += made as u64;
        block.dropped += dropped as u64;
    }

    pub fn note(&self, path: &'static str) {
        *self.stats().paths.entry(path).or_default() += 1;
    }

    /// Threads come in any order, so the figures go by family and name.
    pub fn sorted(&self) -> Stats {
        const FAMILIES: [&str; 6] = ["search", "neighbourhood", "local", "global", "pruning", "acceptance"];
        let mut stats = self.stats().clone();
        stats
            .blocks
            .sort_by_cached_key(|it| (FAMILIES.iter().position(|&family| family == it.family), it.name.clone()));
        stats.paths.sort_keys();
        stats
    }

    fn stats(&self) -> MutexGuard<'_, Stats> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
