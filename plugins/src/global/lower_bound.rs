//! The global evaluator `lower-bound`.
//!
//! Taking flights away never makes a case harder. So the flights that a node can still hold up are costed for that
//! node, and those beyond the next lull add a bound that is worked out once.

use holdshort_framework::search::{Bound, Global, Node, Nodes, Property, Task};
use holdshort_framework::{Combine, Seconds, register};
use schemars::JsonSchema;
use serde::Deserialize;
use smallvec::SmallVec;

/// A node's own share of the bound looks this many flights ahead, so that a long backlog does not cost n².
const LOOK_AHEAD: usize = 32;

/// After a round of so many nodes in which it hardly adds to the bounds before it, it rests for a few.
const WIDE_ROUND: usize = 2000;
const ROUNDS_OF_REST: u32 = 4;
/// To add less than this part of what a node lacks to the best schedule is to add hardly anything.
const SHARE_OF_SLACK: i64 = 8;

/// Costs each remaining flight at its own earliest time, and adds what spacing those times by the least gap must cost.
#[derive(Clone, Deserialize, JsonSchema)]
struct LowerBound {
    #[serde(skip)]
    outlook: Option<Outlook>,
    /// The same with what a decomposition has proven of the later flights, if anything.
    #[serde(skip)]
    informed: Option<Outlook>,
    /// For how many more wide rounds it rests.
    #[serde(skip)]
    rest: u32,
}

impl Global for LowerBound {
    fn score(&mut self, nodes: &mut Nodes) {
        let task = nodes.task();
        if self.outlook.is_none() {
            self.outlook = Some(Outlook::new(task, |_| 0));
            let is_informed = (0..task.len()).any(|first| task.known_ahead(first) > 0);
            self.informed = is_informed.then(|| Outlook::new(task, |first| task.known_ahead(first)));
        }
        // All nodes of a level look as far, so that their bounds compare. Level 1 bounds the whole case.
        let end = if nodes.level() == 1 { task.len() } else { nodes.level() + LOOK_AHEAD };
        self.score_unless_resting(nodes, end);
        // What is known ahead favours the nodes that stand just before a border, so a beam must not go by it.
        if let Some(informed) = &self.informed {
            nodes.raise_bounds_alone(|node, bound| informed.raise(task, node, end, bound));
        }
    }

    fn needs(&self) -> &[Property] {
        &[Property::EarlierIsNoWorse]
    }
}

impl LowerBound {
    fn score_unless_resting(&mut self, nodes: &mut Nodes, end: usize) {
        let (task, count, Some(outlook)) = (nodes.task(), nodes.len(), &self.outlook) else { return };
        let only_last_counts = task.offers(&[Property::OnlyLastCounts]);
        if count >= WIDE_ROUND && self.rest > 0 && !only_last_counts {
            self.rest -= 1;
            return;
        }
        let sample = |nodes: &Nodes| -> Vec<i64> {
            let sampled = nodes.iter().step_by(16).take(if count >= WIDE_ROUND { count } else { 0 });
            sampled.map(|node| node.score().iter().sum()).collect()
        };
        let before = sample(nodes);
        nodes.raise_bounds(|node, bound| outlook.raise(task, node, end, bound));
        let best = nodes.standing().valid().map_or(0, |best| best.value().iter().sum());
        let counts = |&(before, after): &(&i64, i64)| after - before > (best - before).max(0) / SHARE_OF_SLACK;
        let raised = before.iter().zip(sample(nodes)).filter(counts).count();
        self.rest = if raised * 10 < before.len() { ROUNDS_OF_REST } else { 0 };
    }
}

#[derive(Clone)]
struct Outlook {
    /// The least between two flights on one runway.
    gap: Seconds,
    runways: usize,
    /// How often the runways together can take a flight at best.
    pace: Seconds,
    growth: Vec<Growth>,
    /// By first flight, then by term: a bound on the flights from there on.
    ahead: Vec<i64>,
}

/// What spacing says about an objective.
#[derive(Clone, Copy)]
enum Growth {
    /// Each second that any flight is put off costs at least this.
    PerSecond(i64),
    /// Only the last take-off counts, whoever makes it.
    ByLast,
    Unknown,
}

impl Outlook {
    /// The flights from `end` on are not costed for the node itself.
    #[inline]
    fn raise(&self, task: &Task, node: Node, end: usize, bound: &mut Bound) {
        let mut near = Near::new(task, self);
        near.add_those_of(node, end);
        let keeps_deadlines = near.finish(|term, ahead| {
            let combine = task.combine(term);
            bound.raise_term(term, combine.of(combine.of(node.term(term), ahead), node.least_shift_cost(term)));
        });
        if !keeps_deadlines {
            bound.rule_out();
        }
    }

    fn new(task: &Task, known_ahead: impl Fn(usize) -> i64) -> Self {
        let (terms, gap, runways) = (task.terms(), task.least_runway_gap(), task.runways());
        let growth = (0..terms).map(|term| match task.combine(term) {
            Combine::Sum => {
                Growth::PerSecond((0..task.len()).map(|flight| task.least_slope(term, flight)).min().unwrap_or(0))
            }
            Combine::Greatest if task.costs_are_alike(term) => Growth::ByLast,
            _ => Growth::Unknown,
        });
        let mut outlook = Self {
            gap,
            runways,
            pace: gap / runways as Seconds,
            growth: growth.collect(),
            ahead: vec![0; (task.len() + 1) * terms],
        };
        for first in (0..task.len()).rev() {
            let mut near = Near::new(task, &outlook);
            near.add(first, task.first_open(task.opens(first)));
            near.add_until_lull(first + 1, first + LOOK_AHEAD, |flight| task.first_open(task.opens(flight)));
            let mut bounds = SmallVec::<[i64; 4]>::from_elem(0, terms);
            near.finish(|term, ahead| bounds[term] = ahead);
            for (term, bound) in bounds.into_iter().enumerate() {
                let alone = task.cost(term, first, task.opens(first));
                let apart = task.combine(term).of(alone, outlook.ahead[(first + 1) * terms + term]);
                let known = if term == 0 { known_ahead(first) } else { 0 };
                outlook.ahead[first * terms + term] = bound.max(apart).max(known);
            }
        }
        outlook
    }
}

/// The flights up to the next lull.
struct Near<'a> {
    task: &'a Task,
    outlook: &'a Outlook,
    times: SmallVec<[Seconds; 64]>,
    costs: SmallVec<[i64; 4]>,
    /// About when the runway would be free again.
    busy_until: Seconds,
    last_deadline: Seconds,
    is_stranded: bool,
    /// The first flight beyond.
    beyond: usize,
}

impl<'a> Near<'a> {
    #[inline]
    fn new(task: &'a Task, outlook: &'a Outlook) -> Self {
        let (times, costs) = (SmallVec::new(), SmallVec::from_elem(0, task.terms()));
        Self {
            task,
            outlook,
            times,
            costs,
            busy_until: Seconds::MIN,
            last_deadline: Seconds::MIN,
            is_stranded: false,
            beyond: 0,
        }
    }

    #[inline]
    fn add_those_of(&mut self, node: Node, end: usize) {
        self.busy_until = node.takeoff() + self.outlook.pace;
        node.passed_over().for_each(|flight| self.add(flight, node.earliest(flight)));
        self.busy_until = self.busy_until.max(node.all_clear());
        self.add_until_lull(node.front(), end, |flight| node.earliest(flight));
    }

    #[inline]
    fn add_until_lull(&mut self, first: usize, end: usize, earliest: impl Fn(usize) -> Seconds) {
        self.beyond = first;
        while self.beyond < end && self.task.first_opening(self.beyond) < self.busy_until {
            self.add(self.beyond, earliest(self.beyond));
            self.beyond += 1;
        }
    }

    #[inline(always)]
    fn add(&mut self, flight: usize, time: Seconds) {
        let (task, deadline) = (self.task, self.task.deadline(flight));
        self.is_stranded |= time > deadline;
        self.last_deadline = self.last_deadline.max(deadline);
        self.busy_until = self.busy_until.max(time) + self.outlook.pace;
        self.times.push(time);
        for (objective, cost) in self.costs.iter_mut().enumerate() {
            *cost = task.combine(objective).of(*cost, task.cost(objective, flight, time));
        }
    }

    /// Reports each term's bound on all the remaining flights, the last first. Returns whether their deadlines can be kept.
    #[inline]
    fn finish(&mut self, mut report: impl FnMut(usize, i64)) -> bool {
        let (task, &Outlook { gap, runways, .. }) = (self.task, self.outlook);
        self.times.sort_unstable();
        let has_closures = !task.closures().is_empty();
        let (mut last, mut put_off) = (Seconds::MIN, 0);
        let times = &mut self.times[..];
        for index in 0..times.len() {
            // Of any flights that are one more than the runways, two share one.
            let time = times[index];
            last = index.checked_sub(runways).map_or(time, |sharer| time.max(times[sharer] + gap));
            last = if has_closures { task.first_open(last) } else { last };
            (times[index], put_off) = (last, put_off + last - time);
        }
        for (objective, &own) in self.costs.iter().enumerate().rev() {
            let spaced = match self.outlook.growth[objective] {
                Growth::PerSecond(rate) => own + rate * put_off,
                Growth::ByLast if !self.times.is_empty() => {
                    let (first, count) = (
                        self.times[0].min(task.first_opening(self.beyond)),
                        self.times.len() + task.len() - self.beyond,
                    );
                    task.cost(objective, 0, last.max(first + gap * ((count - 1) / runways) as Seconds))
                }
                _ => own,
            };
            report(
                objective,
                task.combine(objective).of(spaced, self.outlook.ahead[self.beyond * self.costs.len() + objective]),
            );
        }
        !self.is_stranded && last <= self.last_deadline
    }
}

register!(Global, "lower-bound", LowerBound);

#[cfg(test)]
mod tests {
    use holdshort_framework::Status;

    use crate::fixture::{OPEN, first_bound, on_route, problem, ready_at, solve};

    const ALONE: &str = "global = 'lower-bound'";

    #[test]
    fn waiting_flights_are_spaced_by_the_least_gap() {
        let bound = |objective| first_bound(&problem(ready_at(&[0, 0, 0, 1000, 1000]), OPEN, objective), ALONE);
        assert_eq!(bound("total-delay"), Some(vec![60 + 120 + 60]));
        assert_eq!(bound("makespan"), Some(vec![1060]));
        // Where each has a cost of its own and the greatest counts, only the wait for the first take-off is sure.
        assert_eq!(bound("max-delay"), Some(vec![60]));
    }

    #[test]
    fn spacing_costs_what_the_lightest_flight_would_pay() {
        let flights = ready_at(&[0, 0, 0]).into_iter().zip([5, 3, 2]).map(|(it, weight)| it.with_weight(weight));
        let bound = first_bound(&problem(flights.collect(), OPEN, "weighted-delay"), ALONE);
        assert_eq!(bound, Some(vec![3 * 60 + 2 * 60 + 2 * 60]));
    }

    #[test]
    fn longer_gaps_count_only_behind_the_flights_that_are_gone() {
        // One route: the second waits 200 s, and the bound spaces the third by only 60 s. It really waits 400 s.
        let flights = [vec![on_route("a", 0); 3], vec![on_route("b", 900)]].concat();
        let one_route = problem(flights, OPEN, "total-delay");
        assert_eq!(first_bound(&one_route, ALONE), Some(vec![200 + 260]));
    }

    #[test]
    fn flights_that_cannot_all_fit_before_the_last_deadline_rule_a_node_out() {
        let status = |latest| {
            let flights = ready_at(&[0, 0, 0]).into_iter().map(|flight| flight.with_latest(latest)).collect();
            solve(&problem(flights, OPEN, "total-delay"), "global = 'lower-bound'\npruning = 'cut-all'").status
        };
        assert_eq!([status(119), status(120)], [Status::Infeasible, Status::Unknown]);
    }
}
