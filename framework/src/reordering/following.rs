//! Times a whole order from the outset. Where the layout or a constraint holds a flight back, the next that can go does.

use std::collections::VecDeque;

use super::walk::{self, Care};
use crate::area::{AreaState, Detail};
use crate::ground::FlightIndex;
use crate::growing::WayFinder;
use crate::nodes::{PathEnd, Schedule, Step, Store, Trail};
use crate::task::Tables;

/// A second look in full detail is given up once its states have stood for so many placements.
const MOST_PLACEMENTS: u64 = 50_000;
/// Under a work limit, all the looks of a walk get one placement for so many nodes, since an overrun is discarded.
const NODES_PER_PLACEMENT: u64 = 64;
/// A single take-off can pass through several states at their caps, so no look starts with less.
const FEWEST_PLACEMENTS: u64 = 4096;

/// The best schedule with this order.
pub(crate) fn follow(task: &Tables, order: Vec<FlightIndex>) -> Option<Schedule> {
    follow_without_choices(task, &order).or_else(|| Follower::new(Care::FULL, task, order).finish(0))
}

/// A good schedule with this order. Where many taxiways merge, the best can take longer to find than a whole search.
pub(crate) fn follow_quickly(task: &Tables, order: Vec<FlightIndex>) -> Option<Schedule> {
    if !task.has_large_layout() {
        return follow(task, order);
    }
    // Where ways merge, one take-off in full detail can take millions of nodes.
    let may_look_again = task.automaton().shape.merges == 0;
    let placements = if may_look_again { task.budget().overrun_at / NODES_PER_PLACEMENT } else { 0 };
    Follower::new(Care::LITTLE, task, order).finish(placements)
}

/// Where nothing is in a flight's way, each has one way to go and none gains by waiting, an order need only be timed.
fn follow_without_choices(task: &Tables, order: &[FlightIndex]) -> Option<Schedule> {
    let kind_of = |flight: FlightIndex| task.flight(flight).only_exit.map(|exit| exit.kind);
    let is_free = task.is_open() && !task.has_targets && !task.roster.ordering.has_limits();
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

    fn change_detail(&mut self, task: &Tables, detail: Detail) {
        let area = if self.gone == 0 { task.first_area(detail) } else { AreaState::empty(detail) };
        for index in 0..self.layer.made() as u32 {
            let head = self.layer.head_mut(index);
            (head.area, head.step.detail) = (area, detail);
        }
    }

    fn placements(&self, task: &Tables) -> u64 {
        self.layer.living().map(|node| task.automaton().breadth(node.head().area) as u64).sum()
    }
}

struct Follower<'a> {
    care: Care,
    task: &'a Tables,
    /// Those that are gone stand in the order in which they went.
    order: Vec<FlightIndex>,
    finder: WayFinder,
    trail: Trail,
    spare: Progress,
}

impl<'a> Follower<'a> {
    fn new(care: Care, task: &'a Tables, order: Vec<FlightIndex>) -> Self {
        let (mut trail, spare) = (Trail::default(), Progress { layer: Store::new(task), ends: Vec::new(), gone: 0 });
        trail.start_over();
        Self { care, task, order, finder: WayFinder::default(), trail, spare }
    }

    /// Narrow states may lose the only placement from which the order goes on. While it has `placements` to spare, a flight
    /// that is held back after such a loss sends the walk back to when the area was last clear, and on in full detail.
    fn finish(mut self, mut placements: u64) -> Option<Schedule> {
        let mut now = Progress { layer: Store::root(self.task), ends: vec![PathEnd::START], gone: 0 };
        let (mut last_clear, mut has_lost) = (None, false);
        while now.gone < self.order.len() {
            if placements >= FEWEST_PLACEMENTS && now.is_clear() {
                (last_clear, has_lost) = (Some(now.clone()), false);
            }
            let has_gone = self.try_next(&mut now, 0);
            has_lost |= self.finder.effort.is_lossy;
            if !has_gone {
                let clear = last_clear.take().filter(|_| has_lost);
                match clear.and_then(|clear| self.in_full_detail(clear, &mut placements)) {
                    Some(further) => now = further,
                    None => self.send_first_that_can_go(&mut now)?,
                }
            }
            if (now.gone.is_multiple_of(256) || now.layer.alive.len() > 1) && self.task.budget().is_overdue() {
                return None;
            }
        }
        let best = now.layer.first();
        Some(Schedule::new(self.task, self.trail.steps_to(now.ends[best.index() as usize]), best.cost()))
    }

    /// Walks until the area is clear again, unless that takes too long.
    fn in_full_detail(&mut self, mut now: Progress, placements: &mut u64) -> Option<Progress> {
        let (task, order_before, least) = (self.task, self.order.clone(), placements.saturating_sub(MOST_PLACEMENTS));
        now.change_detail(task, Detail::FULL);
        while *placements > least && !task.budget().is_spent() && self.send_first_that_can_go(&mut now).is_some() {
            if now.gone == self.order.len() {
                return Some(now);
            }
            if now.is_clear() {
                now.change_detail(task, Detail::NARROW);
                return Some(now);
            }
            *placements = placements.saturating_sub(now.placements(task));
        }
        self.order = order_before;
        None
    }

    fn send_first_that_can_go(&mut self, now: &mut Progress) -> Option<()> {
        for skipped in 0..self.order.len() - now.gone {
            if self.try_next(now, skipped) {
                return Some(());
            }
            if skipped % 16 == 15 && self.task.budget().is_overdue() {
                break;
            }
        }
        None
    }

    /// Sends the flight that stands behind so many others that are left, if it can go.
    fn try_next(&mut self, now: &mut Progress, skipped: usize) -> bool {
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

/// The order of arrival as far as standing flights allow, each flight by the way and at the time that cost it least, and else first. It may miss deadlines.
pub(crate) fn first_come_first_served(task: &Tables) -> Option<Schedule> {
    let mut arrivals: Vec<FlightIndex> = task.roster.indexes().collect();
    arrivals.sort_by_key(|&flight| task.flight(flight).arrival);
    let (mut layer, mut choices) = (Store::root(task), Store::new(task));
    let (mut finder, mut steps) = (WayFinder::default(), Vec::with_capacity(arrivals.len()));
    let mut waiting = VecDeque::from(arrivals);
    while !waiting.is_empty() {
        let going = waiting.iter().position(|&flight| {
            walk::branch(Care::FULL, task, &mut finder, &layer, flight, &mut choices);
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
        let schedule = follow(&example.tables(), order.iter().copied().map(FlightIndex::new).collect()).unwrap();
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
        let task = Example::new((0..16).map(medium)).layout(&pad).tables();
        let (mut random, mut lost) = (task.budget().random(&[]), 0);
        for _ in 0..100 {
            let order = order_on_a_pad(&mut random);
            lost += usize::from(follow(&task, order.clone()).unwrap().order_in(&task) != order);
            assert_eq!(follow_quickly(&task, order.clone()).unwrap().order_in(&task), order);
        }
        assert!(lost > 0, "narrow states sufficed");
    }
}
