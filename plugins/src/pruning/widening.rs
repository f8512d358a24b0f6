//! The pruning block `widening`.

use holdshort_framework::register;
use holdshort_framework::search::advanced::Passes;
use holdshort_framework::search::{Nodes, Pruning};
use schemars::JsonSchema;
use serde::Deserialize;

/// A beam that is run again, wider each time, until it cuts nothing that could have been better.
#[derive(Clone, Deserialize, JsonSchema)]
#[serde(transparent)]
struct Widening {
    passes: Passes,
    #[serde(skip)]
    has_cut: bool,
}

impl Pruning for Widening {
    fn prune(&mut self, nodes: &mut Nodes) {
        self.has_cut |= nodes.len() > nodes.width();
        nodes.keep_best(nodes.width());
    }

    fn passes(&self) -> Option<Passes> {
        Some(self.passes.clone())
    }

    fn widen(&mut self) -> bool {
        std::mem::take(&mut self.has_cut)
    }
}

register!(Pruning, "widening", Widening);

#[cfg(test)]
mod tests {
    use holdshort_framework::Status;

    use crate::fixture::{OPEN, on_route, problem, solve};

    #[test]
    fn a_width_that_is_tried_again_is_left_even_while_no_schedule_is_known() {
        // The cheapest first take-off, at 0, strands the flight on its route that must go at 10.
        let flights = vec![on_route("a", 0), on_route("a", 10).with_latest(10)];
        let answer =
            solve(&problem(flights, OPEN, "makespan"), "pruning = { type = 'widening', widths = [1], tries = 2 }");
        assert_eq!((answer.status, answer.objective), (Status::Optimal, Some(vec![210])));
    }
}
