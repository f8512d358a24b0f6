//! Dominance across two rounds. A parent lags if some child of another has one more of its waiting flights gone, and
//! is still no later, no dearer and no more committed. Whatever the parent goes on to do, that child can do without
//! the one flight.
//!
//! It ends the lines that put a flight off for no reason, which no bound does while the rest of a long day is open.

use super::by_key::ByKey;
use super::rivals::make_comparable;
use crate::area::Covers;
use crate::ground::{FlightIndex, NEVER, Tick, label};
use crate::limits::Reservation;
use crate::nodes::{Batch, Frontier, Key, NodeId, NodeRef};
use crate::task::{Context, Property, Value};

const NEEDS: &[Property] = &[
    Property::SoonerFreeIsNoWorse,
    Property::EarlierIsNoWorse,
    Property::FlightsCanBeRemoved,
    Property::PlacesAreFree,
];
const NONE: u32 = u32::MAX;

/// The scratch space, which is kept from round to round.
#[derive(Default)]
pub(crate) struct Laggards {
    children: ByKey,
    /// For each batch.
    findings: Vec<Finding>,
    memory: Option<Reservation>,
}

#[derive(Default)]
struct Finding {
    batch: usize,
    /// For each of the batch's parents.
    lags: Vec<bool>,
    covers: Covers,
}

impl Laggards {
    pub fn drop_their_children(&mut self, task: &Context, frontier: &Frontier, batches: &mut [Batch]) {
        if !task.offers.all(NEEDS) || task.run.is_stopped() {
            return;
        }
        self.children.fill(task, batches);
        while self.findings.len() < batches.len() {
            self.findings.push(Finding { batch: self.findings.len(), ..Finding::default() });
        }
        let round = Round { task, frontier, batches, children: &self.children };
        task.threads().for_each_in_round(&mut self.findings[..batches.len()], |finding| round.look_at(finding));
        task.threads().for_pairs_in_round(batches, &mut self.findings, |batch, finding| {
            let first = batch.parents.start;
            batch.store.retain(|child| !finding.lags[child.head().parent as usize - first]);
        });
        let covers: usize = self.findings.iter().map(|finding| finding.covers.bytes()).sum();
        self.memory.get_or_insert_with(|| Reservation::new(&task.run)).set(self.children.bytes() + covers);
    }
}

struct Round<'a> {
    task: &'a Context,
    frontier: &'a Frontier,
    batches: &'a [Batch],
    children: &'a ByKey,
}

impl Round<'_> {
    fn look_at(&self, Finding { batch, lags, covers }: &mut Finding) {
        let batch = &self.batches[*batch];
        lags.clear();
        lags.resize(batch.parents.len(), false);
        let mut last_parent = NONE;
        for parent in batch.store.living().map(|child| child.head().parent) {
            if std::mem::replace(&mut last_parent, parent) != parent && !self.task.must_stop() {
                lags[parent as usize - batch.parents.start] = self.lags(self.frontier.node(parent as usize), covers);
            }
        }
    }

    fn lags(&self, parent: NodeRef<'_>, covers: &mut Covers) -> bool {
        parent.key().likeness_hashes_without(self.task).enumerate().any(|(rank, hash)| {
            let mut ahead = self.children.find(hash, parent.head().step.time).peekable();
            ahead.peek().is_some() && self.lags_by(parent, rank, ahead, covers)
        })
    }

    /// Whether these children, between them, are ahead of `parent` by its parked flight of this rank.
    fn lags_by(
        &self,
        parent: NodeRef<'_>,
        rank: usize,
        ids: impl Iterator<Item = NodeId>,
        covers: &mut Covers,
    ) -> bool {
        let (task, without) = (self.task, parent.key().without(rank));
        let (key, mut covered) = (without.as_key(), 0);
        let least_cost = least_cost_without(task, parent, rank, key);
        let mut cost = least_cost.clone();
        for child in ids.map(|id| id.among(self.batches)) {
            cost.iter_mut().zip(child.cost()).for_each(|(cost, own)| *cost = *own);
            make_comparable(task, child.key(), &mut cost);
            if !task.scoring().is_no_dearer(&cost, &least_cost)
                || !child.key().is_alike(key, task)
                || !self.comes_of_an_earlier(child, parent)
                || !is_no_later(task, child, parent)
            {
                continue;
            }
            if task.has_no_layout() {
                return true;
            }
            let (automaton, area) = (&task.automaton, parent.head().area);
            let area =
                if rank < parent.key().in_area(task) { automaton.without(area, rank, &task.run) } else { Some(area) };
            covered |= area.map_or(0, |area| covers.mask(automaton, &task.run, child.head().area, area));
            if covered == Covers::ALL {
                return true;
            }
        }
        false
    }

    /// Without this, two parents could each lag behind a child of the other, and both be lost.
    fn comes_of_an_earlier(&self, child: NodeRef<'_>, parent: NodeRef<'_>) -> bool {
        self.frontier.node(child.head().parent as usize).head().step.time < parent.head().step.time
    }
}

/// The node's cost with the least that its parked flight of this rank can add. `key` is the node's without that one.
fn least_cost_without(task: &Context, node: NodeRef<'_>, rank: usize, key: Key<'_>) -> Value {
    let mut cost = Value::from_slice(node.cost());
    if let Some(flight) = node.key().parked().nth(rank) {
        let time = task.exits(flight).iter().map(|exit| node.earliest(task, flight, exit.kind)).fold(NEVER, Tick::min);
        task.add_cost(&mut cost, flight, time, || node.key().gone_by_operation(task));
    }
    make_comparable(task, key, &mut cost);
    cost
}

/// Whether each flight that `child` has left can follow it as soon as it, or its stand-in, can follow `parent`.
fn is_no_later(task: &Context, child: NodeRef<'_>, parent: NodeRef<'_>) -> bool {
    let (own, other, key) = (child.label(task), parent.label(task), child.key());
    let can_follow = |flight: FlightIndex, opens: Tick| {
        let mut lanes = task.exits(flight).iter().map(|exit| task.lanes.of(exit.kind));
        lanes.all(|lane| own.at(lane) <= other.at(lane).max(opens))
    };
    let is_held_up = |&flight: &usize| task.ahead(flight).first_opening < child.head().all_clear;
    let front = key.front(task);
    let furthest = front.saturating_add(task.tuning.look_ahead);
    if furthest < task.len() && is_held_up(&furthest) {
        return label::is_no_later(own, other);
    }
    let mut near = (front..task.len()).take_while(is_held_up).map(FlightIndex::new);
    key.passed_over(task).all(|flight| can_follow(flight, task.flight(task.stand_ins[flight]).opens))
        && near.all(|flight| can_follow(flight, task.flight(flight).opens))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::growing::take_offs::tests::{children, node_after};
    use crate::task::fixture::{BAY, Example, heavy, medium};

    /// Those of these starts of an order that keep their children.
    fn kept(example: Example, orders: &[&'static str]) -> Vec<&'static str> {
        let (task, mut frontier, mut batches) = (example.context(), Frontier::default(), Vec::new());
        for (number, order) in orders.iter().enumerate() {
            let (mut parent, store) = (Batch::new(&task), node_after(&task, order));
            parent.store.hold_only(store.first());
            frontier.batches.push(parent);
            frontier.nodes.push(NodeId { batch: number as u32, index: 0 });
            let mut batch = children(&task, store.first(), false, &[]);
            (batch.number, batch.parents) = (number, number..number + 1);
            (0..batch.store.made() as u32).for_each(|child| batch.store.head_mut(child).parent = number as u32);
            batches.push(batch);
        }
        Laggards::default().drop_their_children(&task, &frontier, &mut batches);
        orders.iter().zip(&batches).filter(|(_, batch)| !batch.store.alive.is_empty()).map(|(&it, _)| it).collect()
    }

    #[test]
    fn a_flight_that_could_have_gone_for_nothing_is_not_put_off() {
        // 01 is clear at 160, like 1 alone.
        let flights = || [medium(0), medium(100), medium(110)];
        assert_eq!(kept(Example::new(flights()), &["0", "1"]), ["0"]);
        assert_eq!(kept(Example::new(flights()).layout(BAY), &["0", "1"]), ["0"]);
    }

    #[test]
    fn it_may_be_put_off_if_it_would_hold_up_another() {
        assert_eq!(kept(Example::new([heavy(0), medium(100), medium(110)]), &["0", "1"]), ["0", "1"]);
    }

    #[test]
    fn of_two_nodes_that_are_level_neither_lags() {
        // Both are clear long before the third is ready.
        assert_eq!(kept(Example::new([medium(0), medium(0), medium(900)]), &["0", "1"]), ["0", "1"]);
    }
}
