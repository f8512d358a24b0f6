//! The side search `any-order`.

use holdshort_framework::register;
use holdshort_framework::search::{Property, Searcher, SideSearch, Standing, Task, Turns};
use schemars::JsonSchema;
use serde::Deserialize;

use super::relaxed::Relaxed;

/// Solves the case as if any order were possible. That is a bound, and a proof where the layout is no obstacle.
#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(default)]
struct AnyOrder {
    /// No flight overtakes more others than the layout has room for. The bound is closer, but some shortcuts are lost.
    /// The search then does not run with several queues, with landings, or with flights in the area at the start.
    keeps_room: bool,
    /// The part of its share that it keeps once it has beaten the best schedule, so that the layout seems to matter.
    ahead: f64,
    /// The same if its bound lags as well, or if even its proof would leave most of the gap.
    stalled: f64,
}

impl Default for AnyOrder {
    fn default() -> Self {
        Self { keeps_room: false, ahead: 0.5, stalled: 0.1 }
    }
}

impl SideSearch for AnyOrder {
    fn start(&self, task: &Task, inner: Searcher, standing: &Standing) -> Option<Box<dyn Turns>> {
        let easier = if self.keeps_room { task.with_room_only() } else { task.without_layout() };
        Some(Box::new(Relaxed::new(task, easier?, &inner, standing, [self.ahead, self.stalled])))
    }

    fn needs(&self) -> &[Property] {
        &[Property::LayoutOnlyHinders]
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
