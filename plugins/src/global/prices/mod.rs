//! The global evaluator `prices`: a Lagrangian bound.
//!
//! Give each flight a price, and let the runway earn that price less the flight's cost each time it takes off, as
//! often as it likes. Whatever the prices, the remaining flights cost at least their prices less the most that the
//! runway could still earn. That is one table for all nodes. The prices need only be good, never right, and the
//! table is in whole numbers rounded the safe way.

mod ascent;
mod earnings;
mod grid;

use holdshort_framework::search::{Global, Nodes, Property};
use holdshort_framework::{Combine, register};
use schemars::JsonSchema;
use serde::Deserialize;

use ascent::Ascent;

/// A bound for summed objectives that knows routes, wake and weights, from a price per flight.
///
/// Prices are learnt between passes, in step with the work done, so easy cases never pay for them.
/// It switches itself off where two flights need no gap, or where there are too many kinds.
#[derive(Clone, Deserialize, JsonSchema)]
struct Prices {
    /// Rounds of learning before each pass, beyond those that the work so far has earned.
    #[serde(default)]
    rounds: u32,
    #[serde(skip)]
    by_objective: Vec<Option<Ascent>>,
    /// The search's work when prices were last improved.
    #[serde(skip)]
    work_before: u64,
}

impl Global for Prices {
    fn score(&mut self, nodes: &mut Nodes) {
        if nodes.level() == 1 {
            self.learn(nodes);
        }
        for (objective, ascent) in self.by_objective.iter().enumerate() {
            nodes.add_memory(ascent.as_ref().map_or(0, Ascent::bytes));
            if let Some(earnings) = ascent.as_ref().and_then(Ascent::earnings) {
                let task = nodes.task();
                nodes.raise_bounds(|node, bound| {
                    let ahead = earnings.bound(task, node) + node.least_shift_cost(objective);
                    bound.raise_term(objective, node.term(objective) + ahead);
                });
            }
        }
    }

    fn needs(&self) -> &[Property] {
        &[]
    }
}

impl Prices {
    fn learn(&mut self, nodes: &mut Nodes) {
        const WORK_BEFORE_A_TRY: u64 = 1500;
        let (task, budget) = (nodes.task(), nodes.work() - self.work_before);
        let Some(best) = nodes.standing().best().filter(|_| budget >= WORK_BEFORE_A_TRY || self.rounds > 0) else {
            return;
        };
        self.by_objective.resize(task.objectives(), None);
        for (objective, ascent) in self.by_objective.iter_mut().enumerate() {
            // Prices know only what goes by time: no shifts, and no greatest-counts terms of a blend.
            let by_time: i64 = best.takeoffs(task).map(|(flight, time)| task.cost(objective, flight, time)).sum();
            if task.combine(objective) == Combine::Sum && best.value()[objective] > 0 && by_time > 0 {
                *ascent = ascent.take().or_else(|| Ascent::new(task, objective, best));
                // Prices that have been tried, and lag behind what is known anyway, get less.
                let known = nodes.standing().bound()[objective] as f64;
                let lags = ascent.as_ref().is_some_and(|ascent| ascent.earnings().is_some() && ascent.bound() < known);
                let budget = budget / if lags { 8 } else { 2 };
                let work = ascent.as_mut().map_or(0, |ascent| {
                    ascent.climb(task, best.value()[objective].min(2 * by_time), budget, self.rounds)
                });
                nodes.add_work(work);
            }
        }
        self.work_before = nodes.work();
    }
}

register!(Global, "prices", Prices);

#[cfg(test)]
mod tests {
    use crate::fixture::{FROM_FCFS, OPEN, first_bound, on_route, problem};

    fn bound(objective: &str) -> Option<Vec<i64>> {
        let flights = [vec![on_route("a", 0); 3], vec![on_route("b", 900)]].concat();
        first_bound(
            &problem(flights, OPEN, objective),
            &format!("{FROM_FCFS}\nglobal = {{ type = 'prices', rounds = 300 }}"),
        )
    }

    #[test]
    fn prices_know_the_gaps_between_flights_that_have_not_left() {
        // Three on one route leave at 0, 200 and 400. Spacing by the least gap gives only 460.
        assert_eq!(bound("total-delay"), Some(vec![600]));
    }

    #[test]
    fn an_objective_under_which_the_greatest_counts_gets_no_prices() {
        assert_eq!(bound("makespan"), None);
    }
}
