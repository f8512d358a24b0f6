//! The turns of a search of an easier task: its bounds hold for the real one, and its orders are tried there.

use holdshort_framework::search::{Search, Searcher, Standing, Task, Turns, follow};

pub struct Relaxed {
    /// The real one.
    task: Task,
    easier: Task,
    search: Box<dyn Search>,
    /// The standing's count of improvements after its last turn.
    known: u64,
    /// The part of its share that it keeps once it has beaten the best schedule, and if it then promises little.
    ahead: f64,
    stalled: f64,
    is_over: bool,
}

impl Relaxed {
    pub fn new(task: &Task, easier: Task, inner: &Searcher, standing: &Standing, [ahead, stalled]: [f64; 2]) -> Self {
        let (search, known) = (inner.start(easier.clone(), standing.best()), standing.improvements());
        Self { task: task.clone(), easier, search, known, ahead, stalled, is_over: false }
    }
}

impl Turns for Relaxed {
    fn take_turn(&mut self, work: u64, standing: &mut Standing) -> u64 {
        if standing.improvements() != self.known {
            self.search.standing_mut().offer(standing.valid().and_then(|best| follow(&self.easier, best)));
        }
        let before = self.search.standing().improvements();
        let (done, known) = (self.search.advance(work), self.search.standing());
        standing.learn_bound_from(known);
        // Once it has a schedule that is no worse than the bound, it can raise that no more.
        self.is_over = !self.search.is_unfinished() || known.best_value().is_some_and(|best| best <= standing.bound());
        if self.is_over || known.improvements() != before {
            standing.offer(known.valid().and_then(|best| follow(&self.task, best)));
        }
        self.known = standing.improvements();
        done
    }

    fn is_over(&self) -> bool {
        self.is_over
    }

    fn promise(&self, standing: &Standing) -> f64 {
        let relaxed = self.search.standing();
        let Some((own, best)) = relaxed.best_value().zip(standing.best_value()).filter(|(own, best)| own < best) else {
            return 1.0;
        };
        let first_open = standing.bound().iter().zip(own).zip(best).find(|((bound, _), best)| bound < best);
        let can_close_little = first_open.is_some_and(|((bound, own), best)| own - bound < (best - bound) / 2);
        if can_close_little || relaxed.bound() < standing.bound() { self.stalled } else { self.ahead }
    }
}
