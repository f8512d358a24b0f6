//! The global evaluator `known-ahead`.

use holdshort_framework::register;
use holdshort_framework::search::{FlightIndex, Global, Node, Nodes, Property, Task, Term};
use schemars::JsonSchema;
use serde::Deserialize;

/// A bound for costs that fall: what each flight that a node holds up must cost, and what is known of those beyond.
///
/// It does nothing where no cost falls.
#[derive(Clone, Deserialize, JsonSchema)]
#[serde(default)]
struct KnownAhead {
    /// So many flights beyond those that were overtaken are costed for each node, at most.
    look_ahead: usize,
    /// By term, then by first flight: a bound on the flights from there on.
    #[serde(skip)]
    ahead: Vec<Vec<i64>>,
}

impl Default for KnownAhead {
    fn default() -> Self {
        Self { look_ahead: 32, ahead: Vec::new() }
    }
}

impl Global for KnownAhead {
    fn score(&mut self, nodes: &mut Nodes) {
        let task = nodes.task();
        if task.offers(&[Property::EarlierIsNoWorse]) {
            return;
        }
        if self.ahead.is_empty() {
            self.ahead = task.details().terms().map(|term| bounds_ahead(task, term)).collect();
        }
        nodes.raise_bounds(|node, bound| {
            for (term, ahead) in task.details().terms().zip(&self.ahead).rev() {
                let Some(rest) = least_for_the_rest(task, node, term, ahead, self.look_ahead) else {
                    return bound.rule_out();
                };
                let combine = task.combine(term);
                bound.raise_term(term, combine.of(combine.of(node.term(term), rest), node.least_shift_cost(term)));
            }
        });
    }

    fn needs(&self) -> &[Property] {
        &[Property::CostsGoByFlight]
    }

    fn is_audited(&self) -> bool {
        false
    }
}

fn bounds_ahead(task: &Task, term: Term) -> Vec<i64> {
    let mut ahead = vec![0; task.len() + 1];
    for first in task.flights().rev() {
        let apart = task.combine(term).of(task.least_cost(term, first, task.opens(first)), ahead[first.get() + 1]);
        ahead[first] = apart.max(if term == Term::FIRST { task.details().known_ahead(first.get()) } else { 0 });
    }
    ahead
}

/// `None` if a flight can no longer keep its deadline.
#[inline]
fn least_for_the_rest(task: &Task, node: Node, term: Term, ahead: &[i64], look_ahead: usize) -> Option<i64> {
    let combine = task.combine(term);
    let least = |flight: FlightIndex| {
        let time = node.earliest(flight);
        (time <= task.deadline(flight)).then(|| task.least_cost(term, flight, time))
    };
    let mut near = node.overtaken().try_fold(0, |near, flight| Some(combine.of(near, least(flight)?)))?;
    let (front, all_clear) = (node.front(), node.all_clear());
    let mut best = combine.of(near, ahead[front]);
    let may_be_held = |flight: &FlightIndex| task.details().first_aim(flight.get()) < all_clear;
    for flight in FlightIndex::range(front, task.len()).take(look_ahead).take_while(may_be_held) {
        near = combine.of(near, least(flight)?);
        best = best.max(combine.of(near, ahead[flight.get() + 1]));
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
