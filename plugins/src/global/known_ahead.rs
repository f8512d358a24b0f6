//! The global evaluator `known-ahead`.

use holdshort_framework::register;
use holdshort_framework::search::{Global, Node, Nodes, Property, Task};
use schemars::JsonSchema;
use serde::Deserialize;

/// So many flights beyond those that were passed over are costed for each node, at most.
const LOOK_AHEAD: usize = 32;

/// A bound for costs that fall: what each flight that a node holds up must cost, and what is known of those beyond.
///
/// It does nothing where no cost falls.
#[derive(Clone, Deserialize, JsonSchema)]
struct KnownAhead {
    /// By term, then by first flight: a bound on the flights from there on.
    #[serde(skip)]
    ahead: Vec<Vec<i64>>,
}

impl Global for KnownAhead {
    fn score(&mut self, nodes: &mut Nodes) {
        let task = nodes.task();
        if task.offers(&[Property::EarlierIsNoWorse]) {
            return;
        }
        if self.ahead.is_empty() {
            self.ahead = (0..task.terms()).map(|term| bounds_ahead(task, term)).collect();
        }
        nodes.raise_bounds(|node, bound| {
            for (term, ahead) in self.ahead.iter().enumerate().rev() {
                let Some(rest) = least_for_the_rest(task, node, term, ahead) else { return bound.rule_out() };
                let combine = task.combine(term);
                bound.raise_term(term, combine.of(combine.of(node.term(term), rest), node.least_shift_cost(term)));
            }
        });
    }

    fn needs(&self) -> &[Property] {
        &[]
    }
}

fn bounds_ahead(task: &Task, term: usize) -> Vec<i64> {
    let mut ahead = vec![0; task.len() + 1];
    for first in (0..task.len()).rev() {
        let apart = task.combine(term).of(task.least_cost(term, first, task.opens(first)), ahead[first + 1]);
        ahead[first] = apart.max(if term == 0 { task.known_ahead(first) } else { 0 });
    }
    ahead
}

/// `None` if a flight can no longer keep its deadline.
#[inline]
fn least_for_the_rest(task: &Task, node: Node, term: usize, ahead: &[i64]) -> Option<i64> {
    let combine = task.combine(term);
    let least = |flight| {
        let time = node.earliest(flight);
        (time <= task.deadline(flight)).then(|| task.least_cost(term, flight, time))
    };
    let mut near = node.passed_over().try_fold(0, |near, flight| Some(combine.of(near, least(flight)?)))?;
    let (front, all_clear) = (node.front(), node.all_clear());
    let mut best = combine.of(near, ahead[front]);
    for flight in (front..task.len()).take(LOOK_AHEAD).take_while(|&flight| task.first_aim(flight) < all_clear) {
        near = combine.of(near, least(flight)?);
        best = best.max(combine.of(near, ahead[flight + 1]));
    }
    Some(best)
}

register!(Global, "known-ahead", KnownAhead);

#[cfg(test)]
mod tests {
    use crate::fixture::{OPEN, first_bound, problem, ready_at};

    #[test]
    fn the_flight_that_is_held_up_pays_for_being_late() {
        // Both aim at 100. However early the first goes, the two miss by 60 s between them.
        let flights = ready_at(&[0, 0]).into_iter().map(|flight| flight.with("target", "100")).collect();
        assert_eq!(first_bound(&problem(flights, OPEN, "deviation"), "global = 'known-ahead'"), Some(vec![60]));
    }
}
