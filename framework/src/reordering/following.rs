//! Times a whole order from the outset. Where the layout or a constraint holds a flight back, the next that can go does.

use std::collections::VecDeque;

use super::walk::{self, Care};
use crate::area::{AreaState, Detail};
use crate::ground::FlightIndex;
use crate::growing::PassageFinder;
use crate::nodes::{PathEnd, Schedule, Step, Store, Trail};
use crate::task::Context;

/// A walk reports its work and passes the checkpoint after so many nodes.
const WORK_BETWEEN_CHECKS: u64 = 256;

/// The best schedule with this order.
pub(crate) fn follow(task: &Context, order: Vec<FlightIndex>) -> Option<Schedule> {
    follow_without_choices(task, &order).or_else(|| Follower::new(Care::full(task), task, order).finish(false))
}

/// A good schedule with this order. Where many taxiways merge, the best can take longer to find than a whole search.
pub(crate) fn follow_quickly(task: &Context, order: Vec<FlightIndex>) -> Option<Schedule> {
    if !task.has_large_layout() {
        return follow(task, order);
    }
    // Where ways merge, one take-off in full detail can take millions of nodes.
    Follower::new(Care::rough(task), task, order).finish(!task.outline().has_merges)
}

/// Where nothing is in a flight's way, each has one way to go and none gains by waiting, an order need only be timed.
fn follow_without_choices(task: &Context, order: &[FlightIndex]) -> Option<Schedule> {
    let kind_of = |flight: FlightIndex| task.flight(flight).only_exit.map(|exit| exit.kind);
    let is_free = task.has_no_layout() && !task.has_targets && !task.roster.ordering.has_limits();
    (is_free && order.iter().all(|&flight| kind_of(flight).is_some())).then(|| {
        let steps = order.iter().filter_map(|&flight| Some(Step { flight, kind: kind_of(flight)?, ..Step::default() }));
        Schedule::timed(task, steps)
    })
}

/// How far a walk has come.
#[derive(Clone)]
struct Progress {
    layer: Store,
    /// For each node that was made.
    ends: Vec<PathEnd>,
    gone: usize,
}

impl Progress {
    /// Whether nobody has moved into the area, so that the detail can change.
    fn is_clear(&self) -> bool {
        self.gone == 0 || self.layer.living().all(|node| node.head().area == AreaState::empty(node.head().step.detail))
    }

    fn change_detail(&mut self, task: &Context, detail: Detail) {
        let area = if self.gone == 0 { task.first_area(detail) } else { AreaState::empty(detail) };
        for index in 0..self.layer.made() as u32 {
            let head = self.layer.head_mut(index);
            (head.area, head.step.detail) = (area, detail);
        }
    }

    fn placements(&self, task: &Context) -> u64 {
        self.layer.living().map(|node| task.automaton.breadth(node.head().area) as u64).sum()
    }
}

struct Follower<'a> {
    care: Care,
    task: &'a Context,
    /// Those that are gone stand in the order in which they went.
    order: Vec<FlightIndex>,
    finder: PassageFinder,
    trail: Trail,
    spare: Progress,
}

impl<'a> Follower<'a> {
    fn new(care: Care, task: &'a Context, order: Vec<FlightIndex>) -> Self {
        let (mut trail, spare) = (Trail::default(), Progress { layer: Store::new(task), ends: Vec::new(), gone: 0 });
        trail.start_over();
        Self { care, task, order, finder: PassageFinder::default(), trail, spare }
    }

    /// Narrow states may lose the only placement from which the order goes on. If it `may_look_again`, a flight
    /// that is held back after such a loss sends the walk back to when the area was last clear, and on in full detail.
    fn finish(mut self, may_look_again: bool) -> Option<Schedule> {
        let mut now = Progress { layer: Store::root(self.task), ends: vec![PathEnd::START], gone: 0 };
        let (mut last_clear, mut has_lost) = (None, false);
        while now.gone < self.order.len() {
            if may_look_again && now.is_clear() {
                (last_clear, has_lost) = (Some(now.clone()), false);
            }
            let has_gone = self.try_next(&mut now, 0);
            has_lost |= self.finder.effort.is_lossy;
            if !has_gone {
                let clear = last_clear.take().filter(|_| has_lost);
                match clear.and_then(|clear| self.in_full_detail(clear)) {
                    Some(further) => now = further,
                    None => self.send_first_that_can_go(&mut now, 1)?,
                }
            }
        }
        self.task.run.charge(self.finder.work);
        let best = now.layer.first();
        Some(Schedule::new(self.task, self.trail.steps_to(now.ends[best.index() as usize]), best.cost()))
    }

    /// Walks until the area is clear again, unless that takes too long.
    fn in_full_detail(&mut self, mut now: Progress) -> Option<Progress> {
        let (task, order_before, mut placements) = (self.task, self.order.clone(), 0);
        task.run.note("second look");
        now.change_detail(task, Detail::FULL);
        while placements < task.tuning.second_look && self.send_first_that_can_go(&mut now, 0).is_some() {
            if now.gone == self.order.len() {
                return Some(now);
            }
            if now.is_clear() {
                now.change_detail(task, Detail::NARROW);
                return Some(now);
            }
            placements += now.placements(task);
        }
        self.order = order_before;
        None
    }

    /// Of the flights that are left, the first `tried` cannot.
    fn send_first_that_can_go(&mut self, now: &mut Progress, tried: usize) -> Option<()> {
        let task = self.task;
        let mut others = (tried..self.order.len() - now.gone).take_while(|_| !task.run.is_stopped());
        others.any(|skipped| self.try_next(now, skipped)).then_some(())
    }

    /// Sends the flight that stands behind so many others that are left, if it can go.
    fn try_next(&mut self, now: &mut Progress, skipped: usize) -> bool {
        self.finder.work += now.layer.alive.len() as u64;
        if self.finder.work > WORK_BETWEEN_CHECKS {
            self.task.run.charge(std::mem::take(&mut self.finder.work));
            if self.task.must_stop() {
                return false;
            }
        }
        let (waiting, next) = (&mut self.order[now.gone..=now.gone + skipped], &mut self.spare);
        if !walk::extend(self.care, self.task, &mut self.finder, &now.layer, waiting[skipped], &mut next.layer) {
            return false;
        }
        waiting.rotate_right(1);
        next.ends.clear();
        for head in (0..next.layer.made() as u32).map(|index| next.layer.node(index).head()) {
            next.ends.push(self.trail.push(now.ends[head.parent as usize], head.step));
        }
        next.gone = now.gone + 1;
        std::mem::swap(now, next);
        true
    }
}

/// This order as far as standing flights allow, each flight by the way and at the time that cost it least, and else
/// first. It may miss deadlines and break constraints.
pub(crate) fn greedily(task: &Context, order: Vec<FlightIndex>) -> Option<Schedule> {
    let (mut layer, mut choices) = (Store::root(task), Store::new(task));
    let (mut finder, mut steps) = (PassageFinder::default(), Vec::with_capacity(order.len()));
    let mut waiting = VecDeque::from(order);
    while !waiting.is_empty() {
        let going = waiting.iter().take_while(|_| !task.run.is_stopped()).position(|&flight| {
            walk::branch(Care::full(task), task, &mut finder, &layer, flight, &mut choices);
            task.run.charge(std::mem::take(&mut finder.work));
            !choices.alive.is_empty()
        });
        waiting.remove(going?);
        let soonest = choices.living().min_by_key(|node| (node.cost(), node.head().step.time))?;
        steps.push(soonest.head().step);
        layer.hold_only(soonest);
    }
    Some(Schedule::new(task, steps, layer.first().cost()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::limits::Random;
    use crate::task::fixture::{BAY, Example, heavy, medium};

    fn take_offs(example: Example, order: &[usize]) -> Vec<(usize, i32)> {
        let schedule = follow(&example.context(), order.iter().copied().map(FlightIndex::new).collect()).unwrap();
        schedule.steps.iter().map(|step| (step.flight.get(), step.time)).collect()
    }

    #[test]
    fn each_flight_leaves_as_early_as_the_order_allows() {
        let example = Example::new([heavy(0), medium(10), medium(500)]);
        assert_eq!(take_offs(example, &[0, 1, 2]), [(0, 0), (1, 120), (2, 500)]);
    }

    #[test]
    fn a_flight_that_the_layout_holds_back_goes_as_soon_as_it_can() {
        // One bay cannot hold both 0 and 1, so 1 goes before 2.
        let example = Example::new([medium(0), medium(1), medium(2)]).layout(BAY);
        assert_eq!(take_offs(example, &[2, 1, 0]), [(1, 1), (2, 61), (0, 121)]);
    }

    /// Sixteen flights pass through six lanes, each by a random one that has room.
    fn order_on_a_pad(random: &mut Random) -> Vec<FlightIndex> {
        let (mut lanes, mut order, mut entered) = (vec![VecDeque::new(); 6], Vec::new(), 0);
        while order.len() < 16 {
            let lane = &mut lanes[random.below(6)];
            if entered < 16 && entered - order.len() < 9 && lane.len() < 2 {
                lane.push_back(FlightIndex::new(entered));
                entered += 1;
            } else {
                order.extend(lane.pop_front());
            }
        }
        order
    }

    #[test]
    fn an_order_that_narrow_states_lose_is_kept_in_full_detail() {
        let lanes = (1..=6).map(|lane| format!("positions.L{lane} = {{ capacity = 2, next = ['E'] }}\n"));
        let pad = format!(
            "queues.Q.next = ['L1', 'L2', 'L3', 'L4', 'L5', 'L6']\nentrances.E = {{}}\n{}",
            String::from_iter(lanes)
        );
        let task = Example::new((0..16).map(medium)).layout(&pad).context();
        let (mut random, mut lost) = (task.run.random(&[]), 0);
        for _ in 0..100 {
            let order = order_on_a_pad(&mut random);
            lost += usize::from(follow(&task, order.clone()).unwrap().order_in(&task) != order);
            assert_eq!(follow_quickly(&task, order.clone()).unwrap().order_in(&task), order);
        }
        assert!(lost > 0, "narrow states sufficed");
    }
}
