//! A side search.

use holdshort::register;
use holdshort::search::{Property, Random, Searcher, SideSearch, Standing, Task, Turns, follow_order};

/// Tries orders by the time at which the flights' windows open, each blurred at random.
#[derive(serde::Deserialize, schemars::JsonSchema)]
struct Jitter {
    /// The most that is added to a time.
    seconds: u16,
}

impl SideSearch for Jitter {
    fn start(&self, task: &Task, _: Searcher, _: &Standing) -> Option<Box<dyn Turns>> {
        Some(Box::new(Tries { task: task.clone(), random: task.random("jitter"), seconds: self.seconds.into() }))
    }

    /// It states no bound, so it is sound on every task.
    fn needs(&self) -> &[Property] {
        &[]
    }

    fn is_random(&self) -> bool {
        true
    }
}

struct Tries {
    task: Task,
    random: Random,
    seconds: usize,
}

impl Turns for Tries {
    fn take_turn(&mut self, _: u64, standing: &mut Standing) -> u64 {
        let mut order: Vec<_> = self.task.flights().collect();
        order.sort_by_cached_key(|&flight| self.task.opens(flight) + self.random.below(self.seconds) as i64);
        standing.offer(follow_order(&self.task, &order));
        order.len() as u64
    }

    fn is_over(&self) -> bool {
        false
    }
}

register!(SideSearch, "jitter", Jitter);
