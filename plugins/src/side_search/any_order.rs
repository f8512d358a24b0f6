//! The side search `any-order`.

use holdshort_framework::register;
use holdshort_framework::search::{Property, Search, Searcher, SideSearch, Standing, Task, Turns, follow};
use schemars::JsonSchema;
use serde::Deserialize;

/// Solves the case as if any order were possible. That is a bound, and a proof where the layout is no obstacle.
#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(default)]
struct AnyOrder {
    /// The part of its share that it keeps once it has beaten the best schedule, so that the layout seems to matter.
    ahead: f64,
    /// The same if its bound lags as well, or if even its proof would leave most of the gap.
    stalled: f64,
}

impl Default for AnyOrder {
    fn default() -> Self {
        Self { ahead: 0.5, stalled: 0.1 }
    }
}

impl SideSearch for AnyOrder {
    fn start(&self, task: &Task, inner: Searcher, standing: &Standing) -> Option<Box<dyn Turns>> {
        let search = inner.start(task.without_layout()?, standing.best());
        Some(Box::new(Relaxed { settings: *self, task: task.clone(), search, is_over: false }))
    }

    fn needs(&self) -> &[Property] {
        &[Property::LayoutOnlyHinders]
    }
}

struct Relaxed {
    settings: AnyOrder,
    /// With its layout.
    task: Task,
    search: Box<dyn Search>,
    is_over: bool,
}

impl Turns for Relaxed {
    fn take_turn(&mut self, work: u64, standing: &mut Standing) -> u64 {
        let before = self.search.standing().improvements();
        let (done, known) = (self.search.advance(work), self.search.standing());
        standing.learn_bound_from(known);
        // Once it has a schedule that is no worse than the bound, it can raise that no more.
        self.is_over = !self.search.is_unfinished() || known.best_value().is_some_and(|best| best <= standing.bound());
        if self.is_over || known.improvements() != before {
            standing.offer(known.valid().and_then(|best| follow(&self.task, best)));
        }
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
        if can_close_little || relaxed.bound() < standing.bound() { self.settings.stalled } else { self.settings.ahead }
    }
}

register!(SideSearch, "any-order", AnyOrder);

#[cfg(test)]
mod tests {
    use holdshort_framework::Status;

    use crate::fixture::{SINGLE_FILE, beside, on_route, problem, solve};

    #[test]
    fn the_optimum_without_the_layout_is_a_bound_but_no_plan() {
        // In single file: 0, 200, 260. If b could pass: 0, 60, 200.
        let flights = vec![on_route("a", 0), on_route("a", 0), on_route("b", 0)];
        let blocks = format!("{}\npruning = 'dominance'", beside("any-order"));
        let answer = solve(&problem(flights, SINGLE_FILE, "total-delay"), &blocks);
        assert_eq!((answer.status, answer.objective), (Status::Optimal, Some(vec![460])));
    }
}
