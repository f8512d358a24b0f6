//! The method that changes complete orders, starting from the incumbent's. It proves nothing.

use web_time::Instant;

use super::method::{Method, SearchState};
use crate::blocks::{Acceptance, Blocks, Course, Proposal, Rating};
use crate::ground::FlightIndex;
use crate::limits::{Random, Tally};
use crate::nodes::{NodeId, NodeRef, count_living};
use crate::settings::Family;
use crate::task::Value;

#[derive(Default)]
pub(super) struct Rearrangement {
    /// What an acceptance rule is told. Both are set in its first round.
    best: Option<Record>,
    random: Option<Random>,
    /// Scratch space.
    children: Vec<NodeId>,
    changed: Vec<FlightIndex>,
}

struct Record {
    rating: Rating,
    round: usize,
}

enum Decision {
    MoveTo(NodeId),
    Stay,
    End,
}

impl Method for Rearrangement {
    fn begin_pass(&mut self, state: &mut SearchState) {
        let task = &*state.task.context;
        let store = state.frontier.start_from(task, state.root.first());
        if let Some(start) = state.standing.best() {
            store.cost_mut(0)[..start.value.len()].copy_from_slice(&start.value);
            state.frontier.orders.push(start.order_in(task));
        }
    }

    fn adopt(&mut self, state: &mut SearchState, blocks: &mut Blocks) {
        let Some(rule) = blocks.acceptance.as_mut().filter(|_| !state.frontier.orders.is_empty()) else {
            return adopt_all(state);
        };
        let watch = state.task.context.run.watch.as_ref().map(|watch| (watch, Instant::now()));
        let decision = self.decide(state, &mut *rule.block);
        if let Some((watch, since)) = watch {
            let dropped = count_living(state.children()) - usize::from(matches!(decision, Decision::MoveTo(_)));
            watch.add(<dyn Acceptance>::NAME, rule.name, Tally { since: Some(since), made: 0, dropped });
        }
        match decision {
            Decision::MoveTo(id) => {
                let child = id.among(&state.batches);
                apply(child, &mut state.frontier.orders[0]);
                state.frontier.batches[0].store.hold_only(child);
            }
            Decision::Stay => {}
            Decision::End => state.frontier.nodes.clear(),
        }
    }

    fn restart(&mut self, _: &Blocks) {
        (self.best, self.random) = (None, None);
    }
}

impl Rearrangement {
    /// Under an acceptance rule, the frontier is the one current order.
    fn decide(&mut self, state: &SearchState, rule: &mut dyn Acceptance) -> Decision {
        let (task, order, round) = (&state.task, &state.frontier.orders[0][..], state.pass.level - 1);
        let rating = |value: &[i64]| Rating(Value::from_slice(&value[..task.context.scoring().ranked()]));
        let current = rating(state.frontier.node(0).cost());
        let best = self.best.take().filter(|best| best.rating <= current);
        let best = self.best.insert(best.unwrap_or(Record { rating: current.clone(), round }));
        let random = self.random.get_or_insert_with(|| task.context.run.random(&[task.context.first_number()]));
        let idle_rounds = round - best.round;
        let mut course = Course { task, order, current, best: best.rating.clone(), round, idle_rounds, random };
        if !rule.goes_on(&mut course) {
            return Decision::End;
        }

        let batches = state.children();
        self.children.clear();
        self.children
            .extend(batches.iter().flat_map(|batch| batch.store.alive.iter().map(|&index| batch.id_of(index))));
        self.children.sort_by_key(|id| id.among(batches).score());
        for &id in &self.children {
            let (start, flights) = id.among(batches).edit();
            self.changed.clear();
            self.changed.extend(flights);
            let proposal =
                Proposal { rating: rating(id.among(batches).cost()), parent: order, start, changed: &self.changed };
            if rule.accepts(&proposal, &mut course) {
                return Decision::MoveTo(id);
            }
        }
        Decision::Stay
    }
}

fn adopt_all(state: &mut SearchState) {
    let mut orders = Vec::new();
    for child in state.children().iter().flat_map(|batch| batch.store.living()) {
        let mut order = state.frontier.orders[child.head().parent as usize].clone();
        apply(child, &mut order);
        orders.push(order);
    }
    state.frontier.orders = orders;
    state.promote_children();
}

/// Turns the order of a child's parent into its own.
fn apply(child: NodeRef<'_>, order: &mut [FlightIndex]) {
    let (start, flights) = child.edit();
    order[start..].iter_mut().zip(flights).for_each(|(place, flight)| *place = flight);
}
