//! The global evaluator `lower-bound`.
//!
//! Taking flights away never makes a case harder. So the flights that a node can still hold up are costed for that
//! node, and those beyond the next lull add a bound that is worked out once.

use holdshort_framework::search::{FlightIndex, Global, Node, Nodes, Property, Task, Term};
use holdshort_framework::{Combine, Seconds, register};
use schemars::JsonSchema;
use serde::Deserialize;
use smallvec::SmallVec;

/// Costs each remaining flight at its own earliest time, and adds what spacing those times by the least gap must cost.
#[derive(Clone, Deserialize, JsonSchema)]
#[serde(default)]
struct LowerBound {
    /// Rounds of fewer nodes get no bounds, apart from the first round of a long task. Set it to at most one more than
    /// the least width of `beam` or `widening`. If it is higher, they cut by the cost so far, and plans and bounds suffer.
    least: usize,
    /// A node's own share of the bound looks this many flights ahead, so that a long backlog does not cost n².
    look_ahead: usize,
    /// After a round of so many nodes in which it hardly adds to the bounds before it, it rests.
    wide_round: usize,
    /// For so many wide rounds.
    rests: u32,
    /// To add less than this share of what a node lacks to the best schedule is to add hardly anything.
    hardly: f64,
    #[serde(skip)]
    outlook: Option<Outlook>,
    /// For how many more wide rounds it rests.
    #[serde(skip)]
    rest: u32,
}

impl Default for LowerBound {
    fn default() -> Self {
        Self { least: 0, look_ahead: 32, wide_round: 2000, rests: 4, hardly: 0.125, outlook: None, rest: 0 }
    }
}

impl Global for LowerBound {
    fn score(&mut self, nodes: &mut Nodes) {
        let (task, count, look_ahead) = (nodes.task(), nodes.len(), self.look_ahead.min(nodes.task().len()));
        if count < self.least && (nodes.level() > 1 || task.len() == look_ahead) {
            return;
        }
        let outlook = &*self.outlook.get_or_insert_with(|| Outlook::new(task, look_ahead));
        let may_rest = outlook.informed.is_empty() && !task.offers(&[Property::OnlyLastCounts]);
        if count >= self.wide_round && self.rest > 0 && may_rest {
            self.rest -= 1;
            return task.note("bound at rest");
        }
        let sample = |nodes: &Nodes| -> Vec<i64> {
            let sampled = nodes.iter().step_by(16).take(if count >= self.wide_round { count } else { 0 });
            sampled.map(|node| node.score().iter().sum()).collect()
        };
        let before = sample(nodes);
        // All nodes of a level look as far, so that their bounds compare. Level 1 bounds the whole case.
        let end = if nodes.level() == 1 { task.len() } else { nodes.level() + look_ahead };
        nodes.raise_bounds(|node, bound| {
            let mut near = Near::new(task, outlook);
            near.add_those_of(node, end);
            let beyond = near.beyond;
            let mut totals = SmallVec::<[i64; 4]>::from_elem(0, outlook.growth.len());
            let keeps_deadlines = near.finish(|term, own| {
                let combine = task.combine(term);
                let so_far = combine.of(combine.of(node.term(term), own), node.least_shift_cost(term));
                totals[term.get()] = combine.of(so_far, outlook.ahead(beyond, term));
                bound.raise_term(term, totals[term.get()]);
                // What is known ahead favours the nodes that stand just before a border, so a beam must not go by it.
                if let (Term::FIRST, Some(&known)) = (term, outlook.informed.get(beyond)) {
                    totals[0] = totals[0].max(combine.of(so_far, known));
                    bound.raise_first_unscored(totals[0]);
                }
            });
            if !keeps_deadlines {
                return bound.rule_out();
            }
            for (objective, total) in task.each_objective().zip(&totals) {
                let Some(most) = bound.most_that_matters(objective) else { break };
                near.last_start(objective, most - total).into_iter().for_each(|time| bound.require_next_by(time));
            }
        });
        let best = nodes.standing().valid().map_or(0, |best| best.value().iter().sum());
        let counts =
            |&(before, after): &(&i64, i64)| (after - before) as f64 > (best - before).max(0) as f64 * self.hardly;
        let raised = before.iter().zip(sample(nodes)).filter(counts).count();
        self.rest = if raised * 10 < before.len() { self.rests } else { 0 };
    }

    fn needs(&self) -> &[Property] {
        &[Property::EarlierIsNoWorse, Property::CostsGoByFlight]
    }

    fn is_audited(&self) -> bool {
        false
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
    /// By flight.
    unhindered: Vec<Unhindered>,
    /// By flight, then by term: its cost at that time.
    unhindered_costs: Vec<i64>,
    /// By first flight, then by term: a bound on the flights from there on.
    ahead: Vec<i64>,
    /// By first flight: the same for the first term, with what a decomposition has proven. Empty if that is nothing.
    informed: Vec<i64>,
}

/// A flight that no take-off holds up. Most of those up to the next lull are such, and are the same for every node.
#[derive(Clone, Copy)]
struct Unhindered {
    time: Seconds,
    deadline: Seconds,
    /// Of the flights from this one on.
    first_opening: Seconds,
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
    fn new(task: &Task, look_ahead: usize) -> Self {
        let details = task.details();
        let (terms, gap, runways) = (details.terms().len(), details.least_runway_gap(), task.runways());
        let growth = details.terms().map(|term| match task.combine(term) {
            Combine::Sum => {
                Growth::PerSecond(task.flights().map(|flight| details.least_slope(term, flight)).min().unwrap_or(0))
            }
            Combine::Greatest if details.costs_are_alike(term) => Growth::ByLast,
            _ => Growth::Unknown,
        });
        let time = |flight: FlightIndex| details.first_open(task.opens(flight));
        let unhindered = task.flights().map(|flight| Unhindered {
            time: time(flight),
            deadline: task.deadline(flight),
            first_opening: details.first_opening(flight.get()),
        });
        let costs = |flight: FlightIndex| details.terms().map(move |term| task.cost(term, flight, time(flight)));
        let mut outlook = Self {
            unhindered: unhindered.collect(),
            unhindered_costs: task.flights().flat_map(costs).collect(),
            gap,
            runways,
            pace: gap / runways as Seconds,
            growth: growth.collect(),
            ahead: vec![0; (task.len() + 1) * terms],
            informed: Vec::new(),
        };
        let mut informed = vec![0; task.len() + 1];
        for flight in task.flights().rev() {
            let (mut near, first) = (Near::new(task, &outlook), flight.get());
            near.add(flight, time(flight), task.deadline(flight));
            near.add_until_lull(first + 1, first + look_ahead);
            let (beyond, mut until_lull) = (near.beyond, SmallVec::<[i64; 4]>::from_elem(0, terms));
            near.finish(|term, own| until_lull[term.get()] = own);
            let best_split = |term: Term, after_lull: i64, after_first: i64| {
                let (combine, alone) = (task.combine(term), task.cost(term, flight, task.opens(flight)));
                combine.of(until_lull[term.get()], after_lull).max(combine.of(alone, after_first))
            };
            for term in details.terms() {
                outlook.ahead[first * terms + term.get()] =
                    best_split(term, outlook.ahead(beyond, term), outlook.ahead(first + 1, term));
            }
            informed[first] =
                best_split(Term::FIRST, informed[beyond], informed[first + 1]).max(details.known_ahead(first));
        }
        if (0..task.len()).any(|first| informed[first] > outlook.ahead(first, Term::FIRST)) {
            outlook.informed = informed;
        }
        outlook
    }

    #[inline]
    fn ahead(&self, first: usize, term: Term) -> i64 {
        self.ahead[first * self.growth.len() + term.get()]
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
        let (times, costs) = (SmallVec::new(), SmallVec::from_elem(0, outlook.growth.len()));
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
        let (unhindered, all_clear) = (&self.outlook.unhindered[..], node.all_clear());
        self.busy_until = node.takeoff() + self.outlook.pace;
        for flight in node.overtaken() {
            self.add(flight, node.earliest(flight), unhindered[flight.get()].deadline);
        }
        self.busy_until = self.busy_until.max(all_clear);
        let mut next = node.front();
        while let Some(flight) = unhindered.get(next).filter(|flight| next < end && flight.first_opening < all_clear) {
            self.add(FlightIndex::new(next), node.earliest(FlightIndex::new(next)), flight.deadline);
            next += 1;
        }
        self.add_until_lull(next, end);
    }

    /// None of the flights from `first` on may be held up.
    #[inline]
    fn add_until_lull(&mut self, first: usize, end: usize) {
        let Outlook { unhindered, unhindered_costs, .. } = self.outlook;
        self.beyond = first;
        for flight in unhindered.iter().take(end).skip(first) {
            if flight.first_opening >= self.busy_until {
                break;
            }
            self.add_time(flight.time, flight.deadline);
            self.beyond += 1;
        }
        let terms = self.costs.len();
        for (term, cost) in self.costs.iter_mut().enumerate() {
            let combine = self.task.combine(Term::new(term));
            let own = (first..self.beyond).map(|flight| unhindered_costs[flight * terms + term]);
            *cost = own.fold(*cost, |all, own| combine.of(all, own));
        }
    }

    #[inline(always)]
    fn add(&mut self, flight: FlightIndex, time: Seconds, deadline: Seconds) {
        let task = self.task;
        self.add_time(time, deadline);
        for (term, cost) in (0..).map(Term::new).zip(&mut self.costs) {
            *cost = task.combine(term).of(*cost, task.cost(term, flight, time));
        }
    }

    #[inline(always)]
    fn add_time(&mut self, time: Seconds, deadline: Seconds) {
        self.is_stranded |= time > deadline;
        self.last_deadline = self.last_deadline.max(deadline);
        self.busy_until = self.busy_until.max(time) + self.outlook.pace;
        self.times.push(time);
    }

    /// Returns the last time, and the seconds by which the least gap puts the flights off in all.
    #[inline]
    fn space_out(&mut self) -> (Seconds, Seconds) {
        let (task, &Outlook { gap, runways, .. }, times) = (self.task, self.outlook, &mut self.times[..]);
        times.sort_unstable();
        let (has_closures, mut last, mut put_off) = (!task.details().closures().is_empty(), Seconds::MIN, 0);
        if runways == 1 && !has_closures {
            for time in times {
                last = (*time).max(last + gap);
                put_off += last - std::mem::replace(time, last);
            }
            return (last, put_off);
        }
        for index in 0..times.len() {
            // Of any flights that are one more than the runways, two share one.
            let time = times[index];
            last = index.checked_sub(runways).map_or(time, |sharer| time.max(times[sharer] + gap));
            last = if has_closures { task.details().first_open(last) } else { last };
            (times[index], put_off) = (last, put_off + last - time);
        }
        (last, put_off)
    }

    /// Once they are spaced out: the last time at which the first could go without their cost rising by more than `slack`.
    #[inline]
    fn last_start(&self, term: Term, slack: i64) -> Option<Seconds> {
        let (Growth::PerSecond(rate @ 1..), 1, 0..) = (self.outlook.growth[term.get()], self.outlook.runways, slack)
        else {
            return None;
        };
        // A flight is put off once the first goes after its own time less the gaps in front of it.
        let mut thresholds = self.times.iter().zip(0..).map(|(time, in_front)| time - in_front * self.outlook.gap);
        let (mut start, mut held_up, mut seconds) = (thresholds.next()?, 1, slack / rate);
        for next in thresholds {
            if (next - start) * held_up > seconds {
                break;
            }
            (start, held_up, seconds) = (next, held_up + 1, seconds - (next - start) * held_up);
        }
        Some(start.saturating_add(seconds / held_up))
    }

    /// Reports each term's bound on these flights, the last first. Returns whether their deadlines can be kept.
    #[inline]
    fn finish(&mut self, mut report: impl FnMut(Term, i64)) -> bool {
        let (task, &Outlook { gap, runways, .. }) = (self.task, self.outlook);
        let (last, put_off) = self.space_out();
        for (objective, &own) in self.costs.iter().enumerate().rev() {
            let spaced = match self.outlook.growth[objective] {
                Growth::PerSecond(rate) => own + rate * put_off,
                Growth::ByLast if !self.times.is_empty() => {
                    let (first, count) = (
                        self.times[0].min(task.details().first_opening(self.beyond)),
                        self.times.len() + task.len() - self.beyond,
                    );
                    task.cost(
                        Term::new(objective),
                        FlightIndex::new(0),
                        last.max(first + gap * ((count - 1) / runways) as Seconds),
                    )
                }
                _ => own,
            };
            report(Term::new(objective), spaced);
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
        assert_eq!([status(119), status(120)], [Status::Infeasible, Status::Optimal]);
    }
}
