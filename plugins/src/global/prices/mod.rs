//! The global evaluator `prices`: a Lagrangian bound.
//!
//! Give each flight a price, and let the runway earn that price less the flight's cost each time it takes off, as
//! often as it likes. Whatever the prices, the remaining flights cost at least their prices less the most that the
//! runway could still earn. That is one table for all nodes. The prices need only be good, never right, and the
//! table is in whole numbers rounded the safe way.

mod ascent;
mod course;
mod earnings;
mod fit;
mod grid;
mod histories;
mod offers;
mod settings;
mod sweep;

use std::sync::Arc;

use holdshort_framework::search::{Global, Nodes, Property, Schedule, Task};
use holdshort_framework::{Combine, Result, register};
use schemars::JsonSchema;
use serde::Deserialize;

use ascent::Ascent;
use fit::Fit;
use settings::Settings;

/// A bound that knows routes, wake and weights, from a price per flight: for summed objectives, and for `makespan`.
///
/// Prices are learnt between passes and during wide ones, in step with the work done, so easy cases never pay for them.
/// It switches itself off where two flights need no gap, or where there are too many kinds.
#[derive(Clone, Deserialize, JsonSchema)]
#[serde(transparent)]
struct Prices {
    settings: Arc<Settings>,
    #[serde(skip)]
    by_objective: Vec<Option<Ascent>>,
    #[serde(skip)]
    fit: Option<Fit>,
    /// The search's work when prices were last improved.
    #[serde(skip)]
    work_before: u64,
    #[serde(skip)]
    work_at_last_round: u64,
}

impl Global for Prices {
    fn score(&mut self, nodes: &mut Nodes) {
        let task = nodes.task();
        let last_round = nodes.work() - std::mem::replace(&mut self.work_at_last_round, nodes.work());
        if nodes.level() == 1 || nodes.len() >= self.settings.wide_round {
            self.learn(nodes);
        }
        let ascents = self.fit.iter_mut().map(|fit| &mut fit.ascent).chain(self.by_objective.iter_mut().flatten());
        ascents.for_each(|ascent| ascent.look_ahead(task, (nodes.work() - self.work_before + last_round) / 2));
        self.fit.iter().for_each(|fit| fit.judge(nodes));
        for (objective, ascent) in task.each_objective().zip(&self.by_objective) {
            nodes.add_memory(ascent.as_ref().map_or(0, Ascent::bytes));
            if let Some(earnings) = ascent.as_ref().and_then(Ascent::earnings) {
                nodes.raise_bounds(|node, bound| {
                    let (so_far, balance) =
                        (node.term(objective) + node.least_shift_cost(objective), earnings.balance(task, node));
                    let total = so_far + earnings.cost_of(balance.shortfall());
                    bound.raise_term(objective, total);
                    if let Some(most) = bound.most_that_matters(objective).filter(|&most| total <= most)
                        && let Some(time) = earnings.last_start(node, balance, earnings.shortfall_within(most - so_far))
                    {
                        bound.require_next_by(time);
                    }
                });
            }
        }
    }

    fn prepare(&mut self) -> Result<()> {
        self.settings.check()
    }

    fn needs(&self) -> &[Property] {
        &[Property::CostsGoByFlight]
    }

    fn is_audited(&self) -> bool {
        false
    }
}

impl Prices {
    fn learn(&mut self, nodes: &mut Nodes) {
        let (task, budget) = (nodes.task(), nodes.work() - self.work_before);
        let Settings { head_start, between_tries, rounds, .. } = *self.settings;
        let is_due = (nodes.work() >= head_start && budget >= between_tries) || rounds > 0;
        // Prices know nothing of a layout. Without one, better prices pay at once within a pass.
        let budget = if nodes.level() > 1 && task.offers(&[Property::AnyOrder]) { 2 * budget } else { budget };
        let Some(best) = nodes.standing().best().filter(|_| is_due) else { return };
        let rounds = if nodes.level() == 1 { rounds } else { 0 };
        let mut work = self.learn_costs(task, best, nodes.standing().bound(), budget, rounds);
        self.fit = Fit::renewed(self.fit.take(), task, best, &self.settings);
        work += self.fit.as_mut().map_or(0, |fit| fit.ascent.climb(task, budget / 2, rounds));
        nodes.add_work(work);
        self.work_before = nodes.work();
    }

    fn learn_costs(&mut self, task: &Task, best: &Schedule, known: &[i64], budget: u64, rounds: u32) -> u64 {
        let mut work = 0;
        self.by_objective.resize(task.objectives(), None);
        for (objective, ascent) in task.each_objective().zip(&mut self.by_objective) {
            // Prices know only what goes by time: no shifts, and no greatest-counts terms of a blend.
            let by_time: i64 = best.times(task).map(|(flight, time)| task.cost(objective, flight, time)).sum();
            if task.combine(objective) != Combine::Sum || best.value()[objective.get()] == 0 || by_time == 0 {
                continue;
            }
            *ascent = ascent.take().or_else(|| Ascent::for_cost(task, objective, best, &self.settings));
            let Some(ascent) = ascent else { continue };
            ascent.set_par(known[objective.get()], best.value()[objective.get()]);
            work += ascent.climb(task, budget / 2, rounds);
        }
        work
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
    fn prices_show_that_the_last_take_off_cannot_be_sooner() {
        assert_eq!(bound("makespan"), Some(vec![900]));
    }

    #[test]
    fn any_other_objective_under_which_the_greatest_counts_gets_no_prices() {
        let flights = [0, 10, 20].map(|ready| on_route("a", ready)).to_vec();
        let blocks = format!("{FROM_FCFS}\nglobal = {{ type = 'prices', rounds = 300 }}");
        assert_eq!(first_bound(&problem(flights, OPEN, "max-delay"), &blocks), None);
    }

    #[test]
    fn they_know_a_gap_that_reaches_past_a_neighbour_once_they_mind_history() {
        // Between neighbours alone, c, a, b, a would cost 0 + 0 + 60 + 120. But the second a must wait for 200 s.
        let flights = vec![on_route("c", 0), on_route("a", 100), on_route("b", 100), on_route("a", 100)];
        let bound = |rounds| {
            let blocks = format!("{FROM_FCFS}\nglobal = {{ type = 'prices', rounds = {rounds} }}");
            first_bound(&problem(flights.clone(), OPEN, "total-delay"), &blocks).unwrap()[0]
        };
        assert_eq!([bound(160), bound(400)], [180, 260]);
    }
}
